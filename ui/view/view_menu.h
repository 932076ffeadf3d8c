#pragma once
#include "ui/view/job_scene.h"
#include "ui/view/measuring.h"

namespace burin::ui {

/// From now on a right-click in the view offers what can be done with the finding, path, hole or face that is there.
void offerViewMenu(Session& session, ViewArea& view, JobScene& scene, Snaps& snaps, Measuring& measuring);

}  // namespace burin::ui

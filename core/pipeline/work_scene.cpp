#include "core/pipeline/work_scene.h"

#include "core/document/job_settings.h"

namespace burin {

void describeWork(const Job& job, const Workpiece&, VerifyScene& scene) { scene.accepted = acceptedOf(job); }

}  // namespace burin

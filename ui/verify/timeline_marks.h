#pragma once
#include <QSlider>

#include "ui/window/session.h"

namespace burin::ui {

/// The colour of an operation on the timeline and on the simulated stock.
render::Rgb operationColour(std::size_t operation);

/// Draws under the slider's groove each operation's stretch, and over it the tool changes and the findings, for the
/// moves on show.
void markTimeline(Session& session, QSlider* slider);

}  // namespace burin::ui

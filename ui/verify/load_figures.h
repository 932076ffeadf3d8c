#pragma once
#include <QWidget>

#include "ui/window/session.h"

namespace burin::ui {

// Those who work in inches get pounds, horsepower and ksi.
QString forceText(double newtons, LengthUnit unit);
QString powerText(double kilowatts, LengthUnit unit);
QString stressText(double megapascals, LengthUnit unit);
QString feedText(double feed, LengthUnit unit);

/// The load of one move on a line; empty when it cuts nothing.
QString loadText(const Load& load, LengthUnit unit);

/// The peak load of the tool `node`, or of each tool when `node` is the program. It hides while none is known.
QWidget* peakLoads(Session& session, const Node& node);

}  // namespace burin::ui

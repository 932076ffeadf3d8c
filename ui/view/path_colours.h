// The path coloured by load, feed or time.
#pragma once
#include "render/path_bands.h"
#include "ui/view/legend.h"
#include "ui/window/session.h"

namespace burin::ui {

/// None when the colours are those of the moves' kinds, or the load is not known. Any thread may call.
std::optional<render::PathBands> bandsOf(const Computed& computed, const render::PathFilter& filter,
                                         Colouring colouring, const Context& context);

/// Adds the lines of each band that has any, and its range to the legend.
void addBands(const render::PathBands& bands, const Session& session, std::vector<render::Drawable>& lines,
              std::vector<LegendEntry>& legend);

QWidget* colouringChooser(Session& session);

}  // namespace burin::ui

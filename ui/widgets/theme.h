// The window's colours, fonts and icons, light and dark.
#pragma once
#include <QColor>
#include <QFont>
#include <QIcon>

#include "core/toolpath/move.h"
#include "render/shape.h"
#include "ui/window/notices.h"

namespace burin::ui {

using render::Rgb;

struct Theme {
    bool dark;
    Rgb window, panel, field, border, text, muted, accent, button, good, warning, bad;
    Rgb skyTop, skyBottom, grid, part, edge, stock;
};

/// The palette of Okabe and Ito, whose colours stay apart for every common kind of colour blindness.
namespace hue {
inline constexpr Rgb kBlue = 0x0072b2, kOrange = 0xe69f00, kVermilion = 0xd55e00, kGreen = 0x009e73;
inline constexpr Rgb kPurple = 0xcc79a7, kSky = 0x56b4e9, kYellow = 0xf0e442;
}  // namespace hue

const Theme& theme();

/// Styles the whole application.
void applyTheme(bool dark);
Signal& themeChanged();

QColor colourOf(Tone tone);
Rgb colourOf(MoveKind kind);
QString labelOf(MoveKind kind);
/// The colour of the X, Y or Z axis.
Rgb axisColour(int axis);
/// `share` of `over` on `under`.
QColor mix(const QColor& under, const QColor& over, double share);

/// One of resources/icons, in the colours of whichever theme is current when it is painted.
QIcon icon(const QString& name, Tone tone = Tone::Plain);
QIcon iconOf(Tone tone);

QFont uiFont(int pixels, QFont::Weight weight = QFont::Normal);
QFont codeFont();

}  // namespace burin::ui

#pragma once
#include "core/blend/canvas.h"
#include "ui/view/viewport.h"
#include "ui/window/session.h"

namespace burin::ui {

/// Turns the pointer on the part into strokes of paint. A drag that begins beside the part still turns the view.
class PartBrush : public QObject {
public:
    enum class Mode { Off, Faces, Brush };

    /// Strokes are in work coordinates, and erase while Ctrl is held. `lifted` follows the last of a click or a drag.
    PartBrush(Session& session, Viewport& view, std::function<void(const PaintStroke&)> stroked,
              std::function<void()> lifted = {});

    Mode mode() const { return mode_; }
    void setMode(Mode mode);

    /// A labelled slider for the brush's size.
    QWidget* sizeControl();

private:
    bool eventFilter(QObject* watched, QEvent* event) override;
    bool dab(const Vec2& pixel, bool erases);
    void showCursor();

    Session& session_;
    Viewport& view_;
    std::function<void(const PaintStroke&)> stroked_;
    std::function<void()> lifted_;
    Mode mode_ = Mode::Off;
    int pixels_ = 20;  ///< The brush's radius.
    bool controlHeld_ = false;
    std::optional<Vec2> last_;  ///< The last dab of the drag under way.
};

}  // namespace burin::ui

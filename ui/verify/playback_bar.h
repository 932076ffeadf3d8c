#pragma once
#include <QElapsedTimer>
#include <QTimer>

#include "ui/widgets/widgets.h"
#include "ui/window/session.h"

namespace burin::ui {

/// Plays the moves on show in machining time, steps through them, and picks one level of an operation.
class PlaybackBar : public QFrame {
public:
    explicit PlaybackBar(Session& session);

    void togglePlaying();

private:
    /// The seconds of the program at which the moves on show begin and end.
    struct Stretch {
        render::PathPlace first, last;
        double from = 0, to = 0;
    };

    QWidget* makeLevelControls();
    std::optional<Stretch> stretch() const;
    double now() const;
    void seek(double seconds);
    void step(int blocks);
    void tick();
    void refresh();
    void refreshLevels();

    Session& session_;
    QTimer timer_;
    QElapsedTimer sinceTick_;
    QWidget* transport_ = new QWidget;
    QToolButton* play_;
    QSlider* position_;
    QComboBox* speed_ = comboBox();
    QLabel* clock_ = label("", "figure");
    QWidget* levelControls_ = nullptr;
    QSlider* level_ = nullptr;
    QLabel* levelText_ = label("", "figure");
};

}  // namespace burin::ui

#pragma once
#include <QAbstractScrollArea>

#include "ui/window/session.h"

namespace burin::ui {

/// The NC program, with the cursor's line marked. Only the lines in sight are ever laid out.
class ProgramText : public QAbstractScrollArea {
public:
    explicit ProgramText(Session& session);

private:
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

    void refresh();
    void followCursor();
    int linesInSight() const;

    Session& session_;
    std::map<int, Tone> markedLines_;  ///< Each with its gravest finding's tone.
};

}  // namespace burin::ui

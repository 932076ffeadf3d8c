#pragma once
#include <QApplication>

#include "tests/bench/run_main.h"
#include "ui/view/viewport.h"

namespace burin::bench {

/// As `runMain`, inside an application that can show the real window.
template <class Run>
int runWindowMain(int count, char** words, Run run) {
    ui::Viewport::chooseSurfaceFormat();
    const QApplication application(count, words);
    return runMain(count, words, run);
}

}  // namespace burin::bench

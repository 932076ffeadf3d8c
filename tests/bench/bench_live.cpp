// How soon a change of stepover shows a new path in the window, against computing the whole planned job.
//
//     xvfb-run -s "-screen 0 1366x768x24" bench_live PART…
#include <fmt/format.h>

#include <QApplication>
#include <QElapsedTimer>
#include <QTemporaryDir>
#include <QThread>

#include "core/base/error.h"
#include "core/document/job_settings.h"
#include "core/operations/registry.h"
#include "tests/bench/window_main.h"
#include "ui/view/view_area.h"
#include "ui/window/main_window.h"

namespace burin::bench {
namespace {

double secondsOf(const std::function<void()>& work) {
    QElapsedTimer clock;
    clock.start();
    work();
    return double(clock.nsecsElapsed()) / 1e9;
}

void waitWhile(const std::function<bool()>& busy) {
    for (QApplication::processEvents(); busy(); QApplication::processEvents()) QThread::msleep(1);
}

void measure(const std::filesystem::path& part) {
    ui::Session session;
    ui::MainWindow window(session);
    const auto rest = [&] {
        for (int i = 0; i < 20; ++i) waitWhile([&] { return session.background.progress().has_value(); });
    };
    window.show();
    window.files().open(part);
    rest();
    window.findChild<QAction*>("plan")->trigger();
    rest();
    ensure(session.document.state() == ui::State::Proven, "the plan is proven");
    const double whole = secondsOf([&] { computeJob(session.job(), session.workpiece()); });

    const std::vector<Operation> operations = session.job().operations;
    for (std::size_t i = 0; i < operations.size(); ++i) {
        if (!operations[i].parameters.declares("stepover")) continue;
        const ui::Node node{ui::Node::Operation, i};
        const double diameter = toolNumbered(session.job(), toolNumberOf(operations[i])).diameter;
        const double stepover = operations[i].parameters.numberOr("stepover", diameter / 12);
        session.select(node);
        rest();
        std::array<double, 3> times{};
        session.document.beginGesture();
        for (std::size_t run = 0; run < times.size(); ++run)
            times[run] = secondsOf([&] {
                const double changed = stepover * (0.91 + 0.03 * double(run));
                session.document.edit(withValue(session.job(), node, "stepover", changed), "Change stepover");
                waitWhile([&] { return session.background.busy(ui::Task::Draft); });
                window.view().grabFramebuffer();
            });
        session.document.endGesture();
        session.document.undo();
        rest();
        const double later = std::max(times[1], times[2]);
        fmt::print(
            "{:<14} {:<7} Ø{:<3g} first {:.3f} s, then {:.3f} s: {:.2f} and {:.2f} of the whole job's {:.2f} s\n",
            part.stem().string(), operations[i].kind, diameter, times[0], later, times[0] / whole, later / whole,
            whole);
    }
}

void run(const std::vector<std::string>& parts) {
    const QTemporaryDir scratch;
    for (const char* const name : {"XDG_CONFIG_HOME", "XDG_DATA_HOME"}) qputenv(name, scratch.path().toUtf8());
    ui::prepareApplication();
    for (const std::string& part : parts) measure(part);
}

}  // namespace
}  // namespace burin::bench

int main(int count, char** words) { return burin::bench::runWindowMain(count, words, burin::bench::run); }

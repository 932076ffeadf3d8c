// The longest that the window keeps a user waiting, with a part of 1,000,000 triangles and a program of 2,000,000
// moves.
//
//     xvfb-run -s "-screen 0 1366x768x24" bench_window [FOLDER]
//
// With a FOLDER, a picture of the window is left there after each step.
#include <fmt/format.h>

#include <QApplication>
#include <QElapsedTimer>
#include <QTemporaryDir>
#include <QThread>

#include "core/base/error.h"
#include "core/base/file.h"
#include "core/document/job_file.h"
#include "core/pipeline/imported_program.h"
#include "tests/bench/mould.h"
#include "tests/bench/window_main.h"
#include "ui/view/view_area.h"
#include "ui/window/main_window.h"

namespace burin::bench {
namespace {

/// Passes that follow the mould a little above it.
std::string rasterProgram() {
    std::string text = "G21 G90 G17\nT1 M6\nS9000 M3\nG0 Z30\nG0 X0 Y0\nG1 F2000\n";
    for (int row = 0; row < 1000; ++row) {
        for (int i = 0; i < 2000; ++i) {
            const Vec2 at(0.05 * (row % 2 == 0 ? i : 1999 - i), 0.1 * row);
            text += fmt::format("X{:.2f} Y{:.1f} Z{:.4f}\n", at.x(), at.y(), mouldHeight(at) + 1.5);
        }
    }
    return text + "G0 Z30\nM30\n";
}

class Stopwatch {
public:
    Stopwatch(ui::Session& session, ui::MainWindow& window, std::string pictures)
        : session_(session), window_(window), pictures_(std::move(pictures)) {}

    /// Does `act` so many times, with the events that follow each, and then waits for the window to come to rest.
    void step(const std::string& name, int times, const std::function<void()>& act) const {
        double acting = 0, resting = 0;
        for (int i = 0; i < times; ++i) acting = std::max(acting, turn(act));
        for (int quiet = 0; quiet < 100; quiet = session_.background.progress() ? 0 : quiet + 1) {
            QThread::msleep(5);
            resting = std::max(resting, turn([] {}));
        }
        fmt::print("{:<10} answers within {:.2f} s; afterwards busy for at most {:.2f} s at a time\n", name, acting,
                   resting);
        if (!pictures_.empty()) window_.grab().save(QString::fromStdString(pictures_ + "/" + name + ".png"));
    }

private:
    static double turn(const std::function<void()>& act) {
        QElapsedTimer clock;
        clock.start();
        act();
        QApplication::processEvents();
        return double(clock.elapsed()) / 1000;
    }

    ui::Session& session_;
    ui::MainWindow& window_;
    std::string pictures_;
};

void run(const std::vector<std::string>& words) {
    const QTemporaryDir scratch;
    const std::filesystem::path folder = scratch.path().toStdString();
    for (const char* const name : {"XDG_CONFIG_HOME", "XDG_DATA_HOME"}) qputenv(name, folder.c_str());
    writeSheet(folder / "mould.stl", 1e6, mouldHeight);
    writeFileAtomically(folder / "mould.nc", rasterProgram());
    Job job;
    job.part.set("file", (folder / "mould.stl").string());
    addTool(job, parseTool("ball:1"));
    saveJob(withImported(job, folder / "mould.nc"), folder / "mould.burin");

    ui::prepareApplication();
    ui::Session session;
    ui::MainWindow window(session);
    window.show();
    ui::ViewArea& view = window.view();
    const Stopwatch watch(session, window, words.empty() ? "" : words[0]);
    watch.step("start", 1, [] {});
    watch.step("open", 1, [&] { window.files().open(folder / "mould.burin"); });
    ensure(session.document.state() == ui::State::Proven, "the program is proven");
    watch.step("orbit", 10, [&] { view.orbit({9, 1}); });
    int line = 500'000;
    watch.step("line", 10, [&] { session.moveCursorToLine(line += 100'000); });
    watch.step("zoom", 1, [&] { view.flyTo(Box3(Vec3(35, 25, 0), Vec3(50, 40, 12)), view.camera().towardEye()); });
    watch.step("part", 1, [&] { session.select({ui::Node::Part}); });
    watch.step("fit", 1, [&] { view.fit(); });
    watch.step("slices", 1, [&] { session.select({ui::Node::Slices}); });
    watch.step("reach", 1, [&] { session.select({ui::Node::Reach}); });
    watch.step("edit", 1, [&] {
        Job changed = session.job();
        changed.output.set("tolerance", 0.02);
        session.document.edit(changed, "Change tolerance");
        session.document.compute();
        session.document.cancel();
    });
}

}  // namespace
}  // namespace burin::bench

int main(int count, char** words) { return burin::bench::runWindowMain(count, words, burin::bench::run); }

#include <QApplication>
#include <QMessageBox>
#include <csignal>
#include <cstdio>
#include <string_view>

#include "ui/view/viewport.h"
#include "ui/window/graphics_check.h"
#include "ui/window/main_window.h"

int main(int argc, char** argv) {
    const std::string_view first = argc > 1 ? argv[1] : "";
    if (first == "--version" || first == "--help" || first == "-h") {  // These need no display.
        std::puts("Burin " BURIN_VERSION);
        if (first != "--version") std::puts("Usage: burin [FILE]\nFILE is a mesh, a drawing or a .burin job.");
        return 0;
    }
    std::signal(SIGXFSZ, SIG_IGN);  // A file that outgrows its limit must not take the open job with it.
    burin::ui::Viewport::chooseSurfaceFormat();
    const QApplication application(argc, argv);
    if (argc > 2) {
        std::fputs("burin: give one file at most; see burin --help\n", stderr);
        return 2;
    }
    burin::ui::prepareApplication();
    if (const QString problem = burin::ui::graphicsProblem(); !problem.isEmpty()) {
        std::fprintf(stderr, "burin: %s\n", problem.toUtf8().constData());
        QMessageBox(QMessageBox::NoIcon, "Burin", problem, QMessageBox::Close).exec();
        return 2;
    }
    burin::ui::Session session;
    burin::ui::MainWindow window(session);
    window.show();
    if (argc == 2) window.files().open(argv[1]);
    return QApplication::exec();
}

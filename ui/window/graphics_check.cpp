#include "ui/window/graphics_check.h"

#include <QOpenGLContext>

namespace burin::ui {

QString graphicsProblem() {
    QOpenGLContext context;
    const bool made = context.create();
    const QSurfaceFormat format = context.format();
    if (made && !context.isOpenGLES() && format.version() >= qMakePair(3, 2)) return {};
    const QString offered = made ? QString("only OpenGL%1 %2.%3")
                                       .arg(context.isOpenGLES() ? " ES" : "")
                                       .arg(format.majorVersion())
                                       .arg(format.minorVersion())
                                 : "none that will do";
    return "Burin's window needs OpenGL 3.2, and this display offers " + offered +
           ".\n\nMesa's software renderer is enough: install libgl1-mesa-dri, and start Burin with\n\n"
           "    LIBGL_ALWAYS_SOFTWARE=1 burin\n\nburin-cli needs no graphics.";
}

}  // namespace burin::ui

#include "tests/ui/window_driver.h"

#include <qtestkeyboard.h>
#include <qtestmouse.h>
#include <qtestsupport_widgets.h>

#include <QDeadlineTimer>
#include <QFileDialog>
#include <QSettings>
#include <QTimer>

namespace burin::ui {
namespace {

bool hasHueOf(const QColor& pixel, const QColor& colour) {
    return pixel.hsvSaturation() > 0.55 * colour.hsvSaturation() && pixel.value() > 70 &&
           std::abs(std::remainder(pixel.hsvHue() - colour.hsvHue(), 360)) < 6;
}

/// Runs `cause`, and `reply` on the modal dialog that it opens.
void replyToDialog(const Callback& cause, const std::function<void(QWidget*)>& reply) {
    QTimer watch;
    bool replied = false;
    QObject::connect(&watch, &QTimer::timeout, [&] {
        QWidget* dialog = QApplication::activeModalWidget();
        if (!dialog) return;
        if (std::exchange(replied, true))
            dialog->close();  // Still open, or another: fail rather than hang.
        else
            reply(dialog);
    });
    watch.start(20);
    cause();
    if (!replied) throw std::runtime_error("no dialog opened");
}

}  // namespace

std::filesystem::path examplePath(std::string_view name) { return test::projectPath("resources/examples") / name; }

void Window::SetUp() {
    QSettings().clear();
    session.setUnit(LengthUnit::Millimetre);
    if (theme().dark) applyTheme(false);
    window = std::make_unique<MainWindow>(session);
    window->show();
    window->activateWindow();
    ASSERT_TRUE(QTest::qWaitForWindowActive(window.get()));
}

void Window::waitUntil(const std::function<bool()>& done) {
    const QDeadlineTimer deadline(60'000);
    do {
        if (deadline.hasExpired()) throw std::runtime_error("the window did not get there in a minute");
        QTest::qWait(5);
    } while (!done());
}

void Window::settle() {
    waitUntil([this] { return !session.background.progress(); });
    QTest::qWait(1);
}

bool Window::shows(const QString& name) {
    return std::ranges::any_of(window->findChildren<QWidget*>(name), &QWidget::isVisible);
}

QWidget& Window::visible(const QString& name) {
    if (!shows(name)) QTest::qWait(1);  // A new page is shown by an event.
    for (QWidget* widget : window->findChildren<QWidget*>(name))
        if (widget->isVisible()) return *widget;
    throw std::runtime_error("the window shows no " + name.toStdString());
}

void Window::trigger(const QString& action) {
    auto* found = window->findChild<QAction*>(action);
    if (!found || !found->isEnabled()) throw std::runtime_error("the window does not offer " + action.toStdString());
    found->trigger();
}

void Window::press(const QString& button) {
    QTest::mouseClick(find(button), Qt::LeftButton, {}, QPoint(8, find(button)->height() / 2));
}

void Window::enter(const QString& field, const QString& text) {
    auto* edit = find<QLineEdit>(field);
    edit->setFocus();
    edit->selectAll();
    QTest::keyClick(edit, Qt::Key_Backspace);
    QTest::keyClicks(edit, text);
    QTest::keyClick(edit, Qt::Key_Return);
}

void Window::choose(const QString& comboBox, const QString& text) {
    auto* box = find<QComboBox>(comboBox);
    const int wanted = box->findText(text, Qt::MatchStartsWith);
    if (wanted < 0) throw std::runtime_error("there is no choice " + text.toStdString());
    box->setCurrentIndex(wanted);
    Q_EMIT box->activated(wanted);
}

void Window::clickRow(QTreeWidget* list, QTreeWidgetItem* item) {
    list->scrollToItem(item);
    QTest::mouseClick(list->viewport(), Qt::LeftButton, {}, list->visualItemRect(item).center());
    settle();
}

QTreeWidgetItem* Window::node(const QString& title) {
    for (QTreeWidgetItem* item :
         find<QTreeWidget>("jobTree")->findItems(title, Qt::MatchStartsWith | Qt::MatchRecursive))
        if (item->parent()) return item;
    throw std::runtime_error("the job tree has no " + title.toStdString());
}

void Window::selectNode(const QString& title) { clickRow(find<QTreeWidget>("jobTree"), node(title)); }

QString Window::stateShownFor(const QString& title) {
    return node(title)->data(0, Qt::AccessibleDescriptionRole).toString();
}

QPoint Window::pixelOf(const Vec3& point) {
    const Vec2 pixel = window->view().camera().project(point);
    return QPointF(pixel.x(), pixel.y()).toPoint();
}

void Window::clickInView(const Vec3& point) {
    settle();
    QTest::mouseClick(&window->view(), Qt::LeftButton, {}, pixelOf(point));
    settle();
}

void Window::movePointer(QWidget* widget, const QPoint& place, Qt::MouseButtons held) {
    QMouseEvent event(QEvent::MouseMove, place, widget->mapToGlobal(place), Qt::NoButton, held, Qt::NoModifier);
    QApplication::sendEvent(widget, &event);
}

void Window::drag(QWidget* widget, const QPoint& from, const QPoint& to) {
    QTest::mousePress(widget, Qt::LeftButton, {}, from);
    movePointer(widget, to, Qt::LeftButton);
    QTest::mouseRelease(widget, Qt::LeftButton, {}, to);
}

void Window::answerWith(const std::filesystem::path& path, const Callback& cause) {
    replyToDialog(cause, [&path](QWidget* dialog) {
        auto* name = dialog->findChild<QLineEdit*>("fileNameEdit");
        if (!name) return;
        dialog->findChild<QAbstractItemView*>("listView")->clearSelection();  // As typing does.
        name->setText(qPath(path));
        static_cast<QDialog*>(dialog)->accept();
    });
    window->activateWindow();
    settle();
}

void Window::answerWith(QMessageBox::StandardButton button, const Callback& cause) {
    replyToDialog(cause, [button](QWidget* dialog) {
        if (auto* box = qobject_cast<QMessageBox*>(dialog)) box->button(button)->click();
    });
}

void Window::open(const std::filesystem::path& path) {
    window->files().open(path);
    settle();
}

void Window::finishMould() {
    open(examplePath("mould.ply"));
    trigger("add-parallel");
    enter("stepover", "4");
    trigger("verify");
    settle();
}

QString Window::noticeText() {
    QTest::qWait(1);
    QStringList texts;
    for (const QLabel* notice : window->findChildren<QLabel*>("notice"))
        if (notice->isVisible()) texts << notice->text();
    return texts.join('\n');
}

int Window::pixelsOf(Rgb colour) {
    const QImage image = window->view().grabFramebuffer().convertToFormat(QImage::Format_RGB32);
    int count = 0;
    for (const QRgb pixel : std::span(reinterpret_cast<const QRgb*>(image.constBits()), image.width() * image.height()))
        count += std::abs(qRed(pixel) - qBlue(pixel)) > 20 && hasHueOf(pixel, colour) ? 1 : 0;
    return count;
}

bool Window::drawnAt(const Vec3& point, Rgb colour, int reach) {
    const QImage image = window->view().grabFramebuffer();
    for (int y = -reach; y <= reach; ++y)
        for (int x = -reach; x <= reach; ++x)
            if (hasHueOf(image.pixelColor(pixelOf(point) + QPoint(x, y)), colour)) return true;
    return false;
}

}  // namespace burin::ui

int main(int argc, char** argv) {
    ::testing::InitGoogleMock(&argc, argv);
    const burin::test::Scratch home;  // The user's own settings and files stay as they are.
    for (const char* variable : {"XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_RUNTIME_DIR"})
        qputenv(variable, home.path().c_str());
    qputenv("QT_QPA_PLATFORM", "xcb");
    QApplication::setAttribute(Qt::AA_DontUseNativeDialogs);
    QApplication::setAttribute(Qt::AA_Use96Dpi);
    burin::ui::Viewport::chooseSurfaceFormat();
    const QApplication application(argc, argv);
    burin::ui::prepareApplication();
    return RUN_ALL_TESTS();
}

// Works the real window as a user would: by its controls, the keyboard and the mouse.
#pragma once
#include <QAction>
#include <QMessageBox>

#include "tests/support/files.h"
#include "ui/view/view_area.h"
#include "ui/window/main_window.h"

inline void PrintTo(const QString& text, std::ostream* out) { *out << '"' << text.toStdString() << '"'; }

namespace burin::ui {

class Window : public ::testing::Test {
protected:
    void SetUp() override;

    /// Handles events until no background work is left.
    void settle();
    /// Handles events until `done`; throws after a minute.
    static void waitUntil(const std::function<bool()>& done);

    /// The visible widget of that object name; throws when there is none.
    template <class Widget = QWidget>
    Widget* find(const QString& name) {
        return &dynamic_cast<Widget&>(visible(name));
    }
    bool shows(const QString& name);

    void trigger(const QString& action);
    void press(const QString& button);
    /// Replaces a field's text and presses Return.
    void enter(const QString& field, const QString& text);
    void choose(const QString& comboBox, const QString& text);
    void clickRow(QTreeWidget* list, QTreeWidgetItem* item);
    /// Clicks the row of the job tree that begins with `title`.
    void selectNode(const QString& title);
    void clickInView(const Vec3& point);
    static void movePointer(QWidget* widget, const QPoint& place, Qt::MouseButtons held = Qt::NoButton);
    static void drag(QWidget* widget, const QPoint& from, const QPoint& to);

    /// Gives `path` to the file dialog that `cause` opens.
    void answerWith(const std::filesystem::path& path, const Callback& cause);
    /// Presses a button of the message box that `cause` opens.
    static void answerWith(QMessageBox::StandardButton button, const Callback& cause);

    void open(const std::filesystem::path& path);
    /// Opens the mould example's mesh and finishes it coarsely with a 6 mm ball.
    void finishMould();

    QTreeWidgetItem* node(const QString& title);
    QString stateShownFor(const QString& title);
    QString noticeText();
    /// The number of the view's pixels that have about that hue.
    int pixelsOf(Rgb colour);
    /// Whether one of the pixels within `reach` of the place where `point` is drawn has about that hue.
    bool drawnAt(const Vec3& point, Rgb colour, int reach = 3);
    QPoint pixelOf(const Vec3& point);

    test::Scratch scratch;
    Session session;
    std::unique_ptr<MainWindow> window;

private:
    QWidget& visible(const QString& name);
};

std::filesystem::path examplePath(std::string_view name);

}  // namespace burin::ui

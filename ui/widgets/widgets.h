// The small pieces that panels are made of. All text is shown as it is, never as mark-up: much of it is the user's.
#pragma once
#include <QBoxLayout>
#include <QComboBox>
#include <QGridLayout>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>
#include <QSlider>
#include <QToolButton>
#include <QTreeWidget>

#include "ui/widgets/quantities.h"
#include "ui/widgets/theme.h"
#include "ui/window/document.h"

namespace burin::ui {

using Callback = std::function<void()>;

/// Chooses the widget's rule in resources/style.qss.
void setRole(QWidget* widget, const char* role);
/// The role of a frame that carries news of that tone.
const char* roleOf(Tone tone);

QString plainTip(const QString& text);
/// For buttons and menus, where an ampersand would mark a shortcut.
QString plainCaption(QString text);
/// With a capital, as the engine's messages do not always have one.
QString sentence(QString text);

QLabel* label(const QString& text, const char* role = "");
/// A label that wraps, and never widens its panel.
QLabel* paragraph(const QString& text, const char* role = "muted");
QLabel* heading(const QString& text);
QLabel* iconLabel(const QIcon& picture, int size);
QFrame* frame(const char* role);
QPushButton* button(const QString& text, const Callback& clicked, const char* role = "");
QToolButton* iconButton(const QString& iconName, const QString& tip, const Callback& clicked);
/// It ignores the wheel, which would change values while the panel is being scrolled.
QComboBox* comboBox();
/// A horizontal slider that jumps to a click. `moved` hears only of what the user does.
QSlider* slider(int most, const std::function<void(int)>& moved);
/// A list with columns; the first takes the spare width.
QTreeWidget* table(const QStringList& columns);

QVBoxLayout* column(QWidget* owner, int margin, int spacing);
/// A null widget is a stretch.
QHBoxLayout* row(std::initializer_list<QWidget*> widgets, int spacing = 6);
/// Hides the layout's widgets now and deletes them later, so one of them may be the caller.
void clearLayout(QLayout* layout);

/// Takes in what has been typed but not entered, before a command acts on the job. False if that is refused:
/// the command must then wait, or it would act on another value than the one on the screen.
bool finishTyping();

QString labelOf(State state);
Tone toneOf(State state);

/// A field for one quantity, with its unit inside.
class QuantityField : public QLineEdit {
public:
    /// `entered` gets nothing for an empty field. It is not called for text that is not a quantity; `refused` is.
    QuantityField(ParameterType type, std::function<void(std::optional<double>)> entered,
                  std::function<void(const QString&)> refused = {});

    void display(std::optional<double> value, LengthUnit unit);
    /// In place of the unit.
    void setTag(const QString& tag);

private:
    void showTag(const QString& tag);

    ParameterType type_;
    LengthUnit unit_ = LengthUnit::Millimetre;
    QLabel* tag_;
    bool tagged_ = false;
};

using FactList = std::vector<std::pair<QString, QString>>;

/// Names on the left and figures on the right.
class Facts : public QWidget {
public:
    Facts();
    void display(const FactList& facts);

private:
    QGridLayout* grid_;
    FactList shown_;
};

}  // namespace burin::ui

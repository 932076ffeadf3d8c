#include "ui/widgets/widgets.h"

#include <QApplication>
#include <QHeaderView>
#include <QMouseEvent>
#include <QStyle>
#include <QStyledItemDelegate>

namespace burin::ui {
namespace {

class SteadyComboBox : public QComboBox {
    void wheelEvent(QWheelEvent* event) override { event->ignore(); }
};

class JumpingSlider : public QSlider {
    void mousePressEvent(QMouseEvent* event) override {
        setSliderDown(event->button() == Qt::LeftButton);
        mouseMoveEvent(event);
    }
    void mouseReleaseEvent(QMouseEvent* /*event*/) override { setSliderDown(false); }
    void mouseMoveEvent(QMouseEvent* event) override {
        constexpr int kHandle = 14;
        if (!(event->buttons() & Qt::LeftButton)) return;
        const int along = event->pos().x() - kHandle / 2;
        setSliderPosition(QStyle::sliderValueFromPosition(minimum(), maximum(), along, width() - kHandle));
    }
};

}  // namespace

void setRole(QWidget* widget, const char* role) {
    if (widget->property("role").toString() == role) return;
    widget->setProperty("role", role);
    if (!widget->testAttribute(Qt::WA_WState_Polished)) return;
    widget->style()->unpolish(widget);
    widget->style()->polish(widget);
    widget->update();
}

const char* roleOf(Tone tone) {
    constexpr std::array kRoles{"plain", "note", "good", "caution", "bad"};
    return kRoles[std::size_t(tone)];
}

QString plainTip(const QString& text) { return text.isEmpty() ? text : "<qt>" + text.toHtmlEscaped() + "</qt>"; }
QString plainCaption(QString text) { return text.replace("&", "&&"); }

QString sentence(QString text) {
    const QString firstWord = text.section(' ', 0, 0);
    const bool namesFile = firstWord.contains('.') || firstWord.contains('/');
    if (!text.isEmpty() && !namesFile) text[0] = text[0].toUpper();
    return text;
}

QLabel* label(const QString& text, const char* role) {
    auto* made = new QLabel;
    made->setTextFormat(Qt::PlainText);
    made->setText(text);
    setRole(made, role);
    return made;
}

QLabel* paragraph(const QString& text, const char* role) {
    QLabel* made = label(text, role);
    made->setWordWrap(true);
    made->setMinimumWidth(40);
    return made;
}

QLabel* heading(const QString& text) { return label(text.toUpper(), "heading"); }

QLabel* iconLabel(const QIcon& picture, int size) {
    auto* made = new QLabel;
    made->setFixedSize(size, size);
    follow(made, {&themeChanged()},
           [=] { made->setPixmap(picture.pixmap(QSize(size, size), qApp->devicePixelRatio())); });
    return made;
}

QFrame* frame(const char* role) {
    auto* made = new QFrame;
    setRole(made, role);
    return made;
}

QPushButton* button(const QString& text, const Callback& clicked, const char* role) {
    auto* made = new QPushButton(plainCaption(text));
    setRole(made, role);
    made->setFocusPolicy(Qt::TabFocus);
    QObject::connect(made, &QPushButton::clicked, made, [clicked] {
        if (finishTyping()) clicked();
    });
    return made;
}

QToolButton* iconButton(const QString& iconName, const QString& tip, const Callback& clicked) {
    auto* made = new QToolButton;
    made->setObjectName(iconName);
    made->setIcon(icon(iconName));
    made->setIconSize({18, 18});
    made->setToolTip(plainTip(tip));
    made->setAccessibleName(tip);
    QObject::connect(made, &QToolButton::clicked, made, [clicked] {
        if (finishTyping()) clicked();
    });
    return made;
}

QComboBox* comboBox() {
    auto* made = new SteadyComboBox;
    made->setItemDelegate(new QStyledItemDelegate(made));
    made->setFocusPolicy(Qt::StrongFocus);
    made->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    made->setMinimumContentsLength(3);
    return made;
}

QSlider* slider(int most, const std::function<void(int)>& moved) {
    auto* made = new JumpingSlider;
    made->setOrientation(Qt::Horizontal);
    made->setRange(0, most);
    made->setSingleStep(std::max(1, most / 200));
    made->setPageStep(std::max(1, most / 20));
    QObject::connect(made, &QSlider::actionTriggered, made, [made, moved] { moved(made->sliderPosition()); });
    return made;
}

QTreeWidget* table(const QStringList& columns) {
    auto* made = new QTreeWidget;
    setRole(made, "list");
    made->setHeaderLabels(columns);
    made->setRootIsDecorated(false);
    made->setUniformRowHeights(true);
    made->setIconSize({16, 16});
    made->header()->setStretchLastSection(false);
    made->header()->setResizeContentsPrecision(50);
    made->header()->setSectionResizeMode(QHeaderView::ResizeToContents);
    made->header()->setSectionResizeMode(0, QHeaderView::Stretch);
    for (int i = 1; i < columns.size(); ++i) made->headerItem()->setTextAlignment(i, Qt::AlignRight | Qt::AlignVCenter);
    return made;
}

QVBoxLayout* column(QWidget* owner, int margin, int spacing) {
    auto* layout = new QVBoxLayout(owner);
    layout->setContentsMargins(margin, margin, margin, margin);
    layout->setSpacing(spacing);
    return layout;
}

QHBoxLayout* row(std::initializer_list<QWidget*> widgets, int spacing) {
    auto* layout = new QHBoxLayout;
    layout->setContentsMargins(0, 0, 0, 0);
    layout->setSpacing(spacing);
    for (QWidget* widget : widgets) {
        if (widget)
            layout->addWidget(widget);
        else
            layout->addStretch(1);
    }
    return layout;
}

void clearLayout(QLayout* layout) {
    while (QLayoutItem* item = layout->takeAt(0)) {
        if (QWidget* widget = item->widget()) {
            widget->hide();
            widget->deleteLater();
        }
        if (item->layout()) clearLayout(item->layout());
        delete item;
    }
}

bool finishTyping() {
    auto* field = qobject_cast<QLineEdit*>(QApplication::focusWidget());
    if (!field || !field->isModified()) return true;
    Q_EMIT field->editingFinished();
    return field->property("role") != "refused";
}

QString labelOf(State state) {
    constexpr std::array kLabels{"", "Off", "Stale", "Computing", "Unproven", "Proven", "Unsafe"};
    return kLabels[std::size_t(state)];
}

Tone toneOf(State state) {
    using enum Tone;
    constexpr std::array kTones{Plain, Plain, Warning, Note, Warning, Good, Bad};
    return kTones[std::size_t(state)];
}

QuantityField::QuantityField(ParameterType type, std::function<void(std::optional<double>)> entered,
                             std::function<void(const QString&)> refused)
    : type_(type), tag_(label("", "muted")) {
    setLayout(row({nullptr, tag_}));
    layout()->setContentsMargins(0, 0, 7, 0);
    setMinimumWidth(50);
    tag_->setAttribute(Qt::WA_TransparentForMouseEvents);
    connect(this, &QLineEdit::editingFinished, this,
            [this, entered = std::move(entered), refused = std::move(refused)] {
                if (!isModified()) return;  // What is shown is rounded; reading it back would change the value.
                setModified(false);
                const std::optional<double> value = readQuantity(text(), type_, unit_);
                setRole(this, "refused");  // Until the value comes back through `display`.
                if (value || text().trimmed().isEmpty())
                    entered(value);
                else if (refused)
                    refused("“" + text().left(20) + "” is not a number.");
            });
}

void QuantityField::display(std::optional<double> value, LengthUnit unit) {
    if (isModified() && hasFocus() && unit == unit_) return;
    unit_ = unit;
    const QString figure = value ? numberText(*value, type_, unit) : "";
    if (figure != text()) {
        setText(figure);
        setCursorPosition(0);
    }
    setRole(this, "");
    if (!tagged_) showTag(value || placeholderText().size() < 10 ? unitText(type_, unit) : "");
}

void QuantityField::setTag(const QString& tag) {
    tagged_ = true;
    showTag(tag);
}

void QuantityField::showTag(const QString& tag) {
    tag_->setText(tag);
    setTextMargins(0, 0, QFontMetrics(uiFont(12)).horizontalAdvance(tag), 0);
}

Facts::Facts() : grid_(new QGridLayout(this)) {
    grid_->setContentsMargins(0, 0, 0, 0);
    grid_->setVerticalSpacing(4);
    grid_->setColumnStretch(1, 1);
}

void Facts::display(const FactList& facts) {
    setHidden(facts.empty());
    if (facts == shown_) return;
    if (std::exchange(shown_, facts).size() == facts.size()) {  // Figures that follow the pointer must not flicker.
        for (int i = 0; i < 2 * int(facts.size()); ++i)
            static_cast<QLabel*>(grid_->itemAt(i)->widget())
                ->setText(i % 2 == 0 ? facts[i / 2].first : facts[i / 2].second);
        return;
    }
    clearLayout(grid_);
    for (int i = 0; const auto& [name, figure] : facts) {
        grid_->addWidget(label(name, "muted"), i, 0);
        grid_->addWidget(label(figure, "figure"), i++, 1, Qt::AlignRight);
    }
}

}  // namespace burin::ui

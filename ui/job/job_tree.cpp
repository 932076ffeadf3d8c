#include "ui/job/job_tree.h"

#include <QPainter>
#include <QStyledItemDelegate>

#include <QMouseEvent>
#include "core/base/error.h"
#include "core/document/setups.h"
#include "core/io/mesh/compound_file.h"
#include "core/operations/registry.h"
#include "ui/analyse/reach.h"
#include "ui/job/machine_page.h"
#include "ui/verify/verdict.h"
#include "ui/widgets/widgets.h"

namespace burin::ui {
namespace {

/// Paints the state at the right end of `room`, and returns the width that it took.
int paintState(QPainter& painter, const QRect& room, State state, Tone tone) {
    const QString text = labelOf(state);
    if (text.isEmpty()) return 0;
    const QColor ink = state == State::Off ? QColor(theme().muted) : colourOf(tone);
    painter.setFont(uiFont(10, QFont::DemiBold));
    QRect pill(0, 0, painter.fontMetrics().horizontalAdvance(text) + 14, 17);
    pill.moveCenter(room.center());
    pill.moveRight(room.right());
    painter.setPen(Qt::NoPen);
    painter.setBrush(state == State::Unsafe ? ink : mix(theme().panel, ink, 0.14));
    painter.drawRoundedRect(pill, 8.5, 8.5);
    painter.setPen(state == State::Unsafe ? QColor(theme().panel) : ink);
    painter.drawText(pill, Qt::AlignCenter, text);
    return pill.width() + 4;
}

void paintLine(QPainter& painter, const QRect& room, const QString& text, const QFont& font, Rgb colour) {
    painter.setFont(font);
    painter.setPen(colour);
    painter.drawText(room, Qt::AlignVCenter | Qt::TextSingleLine,
                     painter.fontMetrics().elidedText(text, Qt::ElideRight, room.width()));
}

class NodeDelegate : public QStyledItemDelegate {
public:
    using QStyledItemDelegate::QStyledItemDelegate;

    QSize sizeHint(const QStyleOptionViewItem& /*option*/, const QModelIndex& index) const override {
        return {100, index.data(JobTree::kDetailRole).toString().isEmpty() ? 27 : 38};
    }

    void paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const override {
        const QRect box = option.rect.adjusted(index.data(JobTree::kIndentRole).toBool() ? 24 : 6, 1, -6, -1);
        painter->save();
        painter->setRenderHint(QPainter::Antialiasing);
        painter->fillRect(option.rect, theme().panel);
        if (index.data(JobTree::kIndentRole).toBool())
            painter->fillRect(option.rect.left() + 20, option.rect.top(), 1, option.rect.height(), theme().border);
        if (index.parent().isValid())
            paintNode(*painter, box, option.state, index);
        else
            paintLine(*painter, box.adjusted(8, 6, 0, 0), index.data().toString().toUpper(),
                      uiFont(11, QFont::DemiBold), theme().muted);
        painter->restore();
    }

private:
    static void paintNode(QPainter& painter, const QRect& box, QStyle::State look, const QModelIndex& index) {
        const bool chosen = look.testFlag(QStyle::State_Selected);
        if (chosen || look.testFlag(QStyle::State_MouseOver)) {
            painter.setPen(Qt::NoPen);
            painter.setBrush(chosen ? mix(theme().panel, theme().accent, 0.16)
                                    : mix(theme().panel, theme().text, 0.06));
            painter.drawRoundedRect(box, 6, 6);
        }
        const auto state = State(index.data(JobTree::kStateRole).toInt());
        const QString detail = index.data(JobTree::kDetailRole).toString();
        index.data(Qt::DecorationRole).value<QIcon>().paint(&painter, {box.left() + 8, box.center().y() - 9, 20, 20});
        const QRect text = box.adjusted(36, 1, -6, -1);
        const QRect first = detail.isEmpty() ? text : text.adjusted(0, 0, 0, -15);
        const auto tone = Tone(index.data(JobTree::kToneRole).toInt());
        paintLine(painter, first.adjusted(0, 0, -paintState(painter, first, state, tone), 0), index.data().toString(),
                  uiFont(13, QFont::Medium), state == State::Off ? theme().muted : theme().text);
        paintLine(painter, text.adjusted(0, 18, 0, 0), detail, uiFont(11), theme().muted);
    }
};

Node nodeOf(const QTreeWidgetItem* item) {
    return {Node::Kind(item->data(0, JobTree::kKindRole).toInt()), item->data(0, JobTree::kIndexRole).toUInt()};
}

std::vector<Node> nodesOf(Node::Kind kind, std::size_t count) {
    std::vector<Node> nodes(count);
    for (std::size_t i = 0; i < count; ++i) nodes[i] = {kind, i};
    return nodes;
}

/// In the order of cutting, each run of operations under its set-up. Set-ups without any come last.
std::vector<Node> operationsUnderSetups(const Job& job) {
    std::vector<Node> nodes;
    std::optional<std::size_t> before;
    for (std::size_t i = 0; i < job.operations.size(); ++i) {
        const std::optional<std::size_t> setup = setupIndexOf(job, i);
        if (std::exchange(before, setup) != setup && setup) nodes.push_back({Node::FurtherSetup, *setup});
        nodes.push_back({Node::Operation, i});
    }
    for (const Node& setup : nodesOf(Node::FurtherSetup, job.setups.size()))
        if (std::ranges::count(nodes, setup) == 0) nodes.push_back(setup);
    return nodes;
}

/// The worst state of the set-up's operations.
State stateOfSetup(const Document& document, std::size_t setup) {
    using enum State;
    std::vector<State> states;
    for (const std::size_t operation : operationsIn(document.job(), setup))
        states.push_back(document.stateOf(operation));
    for (const State state : {Unsafe, Computing, Stale, Unproven, Proven, Off})
        if (std::ranges::count(states, state) > 0) return state;
    return Empty;
}

QString upText(const Vec3& up) {
    for (int axis = 0; axis < 3; ++axis)
        if (std::abs(up[axis]) == up.norm()) return QString(up[axis] > 0 ? "+" : "−") + QChar('X' + axis) + " up";
    return "Tilted";
}

QString toolDetail(const Parameters& entry, LengthUnit unit) {
    try {
        const Tool tool = toolOf(entry);
        const QString stickout = " · " + numberText(tool.stickout, ParameterType::Length, unit) + " out";
        return "Ø" + lengthText(tool.diameter, unit) + (tool.stickout > 0 ? stickout : "");
    } catch (const InputError&) {
        return "Its sizes do not agree";
    }
}

}  // namespace

JobTree::JobTree(Session& session, QMenu* addTool, QMenu* addOperation, QMenu* addFixture)
    : session_(session),
      workpiece_(addGroup("Job", addFixture)),
      tools_(addGroup("Tools", addTool)),
      operations_(addGroup("Operations", addOperation)),
      output_(addGroup("Output")),
      analyses_(addGroup("Analyse")) {
    setObjectName("jobTree");
    setRole(this, "list");
    setMinimumWidth(200);
    setHeaderHidden(true);
    setIndentation(0);
    setItemsExpandable(false);
    setMouseTracking(true);
    setVerticalScrollMode(ScrollPerPixel);
    setItemDelegate(new NodeDelegate(this));
    dropLine_->setObjectName("dropLine");
    dropLine_->hide();
    setContextMenuPolicy(Qt::ActionsContextMenu);
    connect(this, &QTreeWidget::currentItemChanged, this, [this](const QTreeWidgetItem* item) {
        if (item && item->parent()) session_.select(nodeOf(item));
    });
    Document& document = session.document;
    follow(this,
           {&document.jobChanged, &document.partChanged, &document.resultChanged, &session.background.changed,
            &session.selectionChanged, &session.unitChanged},
           [this] { refresh(); });
}

QTreeWidgetItem* JobTree::addGroup(const QString& title, QMenu* menu) {
    auto* group = new QTreeWidgetItem(this, {title});
    group->setFlags(Qt::ItemIsEnabled);
    group->setExpanded(true);
    if (!menu) return group;
    QToolButton* add = iconButton("add", menu->title(), [] {});
    add->setIconSize({14, 14});
    add->setMenu(menu);
    add->setPopupMode(QToolButton::InstantPopup);
    auto* holder = new QWidget;
    holder->setLayout(row({nullptr, add}));
    holder->layout()->setContentsMargins(0, 6, 8, 0);
    setItemWidget(group, 0, holder);
    return group;
}

QString JobTree::detailOf(const Node& node) const {
    const Job& job = session_.job();
    switch (node.kind) {
        case Node::Part: {
            const std::filesystem::path file = textOf(job.part.get("file"));
            return file.empty() ? "None" : qPath(file.filename());
        }
        case Node::Setup:
            return upText(job.setup.vector("up")) + " · " + chosenLabel(job.setup, "origin");
        case Node::FurtherSetup:
            if (machineOf(job) == Machine::ThreeAxis && job.setups[node.index].text("origin") != "shared")
                return chosenLabel(job.setups[node.index], "origin");
            return "From " + directionText(job.setups[node.index].vector("direction"));
        case Node::Plan:
            return qText(job.plan.text("material"));
        case Node::Fixture:
            return job.fixtures[node.index].flag("enabled") ? chosenLabel(job.fixtures[node.index], "shape")
                                                            : "Not in use";
        case Node::Stock:
            return chosenLabel(job.stock, "shape") +
                   (job.output.isSet("material") ? " · " + qText(job.output.text("material")) : "");
        case Node::Tool:
            return toolDetail(job.tools[node.index], session_.unit());
        case Node::Operation: {
            const Operation& operation = job.operations[node.index];
            const OperationResult* result = session_.document.resultOf(node.index);
            const QString kind = qText(operationKind(operation.kind).label);
            return "T" + qText(textOf(operation.parameters.get("tool"))) + " · " +
                   (result                         ? durationText(result->minutes)
                    : nodeTitle(job, node) == kind ? "not computed"
                                                   : kind);
        }
        case Node::Machine:
            return machineDetail(job);
        case Node::Output:
            if (const QString reservations = reservationsText(session_.document); !reservations.isEmpty())
                return reservations;
            return chosenLabel(job.output, "post") + " · " + chosenLabel(job.output, "nc_units");
        default:
            return {};
    }
}

// Rows are rewritten, not made anew: this also runs in the middle of a click on one of them.
void JobTree::fill(QTreeWidgetItem* group, const std::vector<Node>& nodes) {
    const Document& document = session_.document;
    while (group->childCount() > int(nodes.size())) delete group->child(group->childCount() - 1);
    for (int i = 0; const Node& node : nodes) {
        QTreeWidgetItem* item = i < group->childCount() ? group->child(i) : new QTreeWidgetItem(group);
        ++i;
        auto state = node.kind == Node::Output ? document.state() : ui::State::Empty;
        if (node.kind == Node::Operation) state = document.stateOf(node.index);
        if (node.kind == Node::FurtherSetup) state = stateOfSetup(document, node.index);
        item->setData(0, kIndentRole, node.kind == Node::Operation && setupIndexOf(session_.job(), node.index));
        item->setText(0, nodeTitle(session_.job(), node));
        item->setToolTip(0, plainTip(nodeHelp(node)));
        item->setIcon(0, icon(nodeIcon(session_.job(), node)));
        item->setData(0, kDetailRole, detailOf(node));
        item->setData(0, kStateRole, int(state));
        item->setData(0, kToneRole, int(verdictTone(document, state)));
        item->setData(0, Qt::AccessibleDescriptionRole, labelOf(state));
        item->setData(0, kKindRole, int(node.kind));
        item->setData(0, kIndexRole, uint(node.index));
        if (node == session_.selection() && !item->isSelected()) setCurrentItem(item);
    }
}

void JobTree::refresh() {
    const QSignalBlocker quiet(this);
    std::vector<Node> held = nodesOf(Node::Fixture, session_.job().fixtures.size());
    held.insert(held.begin(), {{Node::Part}, {Node::Setup}, {Node::Stock}});
    if (session_.job().part.isSet("file")) held.push_back({Node::Plan});
    fill(workpiece_, held);
    std::vector<Node> analyses{{Node::Faces}, {Node::Shading}, {Node::Features},  {Node::Slices},
                               {Node::Reach}, {Node::Offset},  {Node::Simulation}};
    for (const Node node : {Node{Node::Compound}, Node{Node::Interference}})
        if (isCompoundFile(textOf(session_.job().part.get("file"))) || session_.selection() == node)
            analyses.push_back(node);
    fill(analyses_, analyses);
    fill(tools_, nodesOf(Node::Tool, session_.job().tools.size()));
    fill(operations_, operationsUnderSetups(session_.job()));
    fill(output_, {{Node::Machine}, {Node::Output}});
    doItemsLayout();  // A row may have another height now, and the headings' buttons must follow.
}

void JobTree::mousePressEvent(QMouseEvent* event) {
    const QTreeWidgetItem* const item = itemAt(pressed_ = event->pos());
    const bool operation = item != nullptr && item->parent() == operations_ && nodeOf(item).kind == Node::Operation;
    dragged_ = operation && event->button() == Qt::LeftButton ? std::optional(nodeOf(item).index) : std::nullopt;
    QTreeWidget::mousePressEvent(event);
}

void JobTree::mouseMoveEvent(QMouseEvent* event) {
    if (!dragged_) return QTreeWidget::mouseMoveEvent(event);
    const QTreeWidgetItem* const item = itemAt(event->pos());
    dropLine_->setVisible(item != nullptr && item->parent() == operations_ &&
                          (event->pos() - pressed_).manhattanLength() > 8);
    if (dropLine_->isHidden()) return;
    const QRect box = visualItemRect(item);
    const bool below = event->pos().y() > box.center().y() || nodeOf(item).kind == Node::FurtherSetup;
    dropLine_->setGeometry(box.left() + 8, below ? box.bottom() : box.top() - 1, box.width() - 16, 2);
}

void JobTree::mouseReleaseEvent(QMouseEvent* event) {
    const std::optional<std::size_t> from = std::exchange(dragged_, std::nullopt);
    const QTreeWidgetItem* const item = itemAt(event->pos());
    if (!from || dropLine_->isHidden() || item == nullptr) return QTreeWidget::mouseReleaseEvent(event);
    dropLine_->hide();
    Job job = session_.job();
    const std::size_t place =
        moveBeside(job, *from, nodeOf(item), event->pos().y() > visualItemRect(item).center().y());
    session_.document.edit(std::move(job), "Move operation");
    session_.select({Node::Operation, place});
}

}  // namespace burin::ui

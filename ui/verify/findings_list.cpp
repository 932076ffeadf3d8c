#include "ui/verify/findings_list.h"

#include <QHeaderView>
#include <QStyledItemDelegate>

#include <QPainter>
#include "core/document/job_settings.h"
#include "core/pipeline/job_stock.h"
#include "ui/verify/remedies.h"
#include "ui/verify/verdict.h"
#include "ui/widgets/engine_text.h"
#include "ui/widgets/widgets.h"

namespace burin::ui {
namespace {

constexpr std::size_t kMostListedFindings = 200;
constexpr int kRemedyWidth = 96;
/// The index of a row's finding, and the tone that says which of the proof's lists it is in.
constexpr int kFindingRole = Qt::UserRole, kToneRole = Qt::UserRole + 1;
constexpr int kPlaceRole = Qt::UserRole + 2;  ///< Of a warning, as three numbers.

/// An icon and wrapped text, in a row as tall as that needs.
class WrappingDelegate : public QStyledItemDelegate {
public:
    explicit WrappingDelegate(QTreeWidget* list) : QStyledItemDelegate(list), list_(list) {}

    QSize sizeHint(const QStyleOptionViewItem& option, const QModelIndex& index) const override {
        const bool spans = list_->isFirstColumnSpanned(index.row(), index.parent());
        const QRect room(0, 0, list_->columnWidth(0) + (spans ? kRemedyWidth : 0) - textStartOf(index) - 4, 0);
        return {0, option.fontMetrics.boundingRect(room, Qt::TextWordWrap, index.data().toString()).height() + 9};
    }

    void paint(QPainter* painter, const QStyleOptionViewItem& option, const QModelIndex& index) const override {
        const bool chosen = option.state.testFlag(QStyle::State_Selected);
        painter->fillRect(option.rect, chosen ? mix(theme().panel, theme().accent, 0.16) : QColor(theme().panel));
        if (index.column() > 0) return;
        const QRect text = option.rect.adjusted(textStartOf(index), 4, -4, 0);
        index.data(Qt::DecorationRole).value<QIcon>().paint(painter, {text.left() - 23, text.top(), 16, 16});
        painter->setPen(theme().text);
        painter->setFont(option.font);
        painter->drawText(text, Qt::TextWordWrap, index.data().toString());
    }

private:
    static int textStartOf(const QModelIndex& index) { return index.parent().isValid() ? 46 : 28; }

    QTreeWidget* list_;
};

QTreeWidgetItem* addEntry(QTreeWidget* list, Tone tone, const QString& text, const Remedy& remedy = {}) {
    auto* item = new QTreeWidgetItem(list, {text});
    item->setIcon(0, iconOf(tone));
    item->setToolTip(0, plainTip(text));
    item->setData(0, kToneRole, int(tone));
    item->setFirstColumnSpanned(remedy.label.isEmpty());
    if (remedy.label.isEmpty()) return item;
    QPushButton* offer = button(remedy.label, remedy.apply, "remedy");
    offer->setToolTip(plainTip(remedy.tip));
    list->setItemWidget(item, 1, offer);
    return item;
}

const std::vector<Finding>& findingsOfTone(const Proof& proof, Tone tone) {
    return tone == Tone::Bad ? proof.findings : tone == Tone::Warning ? proof.cautions : proof.accepted;
}

/// Those of one kind and one tool are one entry, told by the worst. It opens on the others when it is chosen.
void listPlaced(QTreeWidget* list, Session& session, const Proof& proof, Tone tone) {
    const std::vector<Finding>& findings = findingsOfTone(proof, tone);
    const std::vector<Block>& blocks = session.document.computed()->result.program.blocks;
    const bool accepted = &findings == &proof.accepted;
    std::map<std::pair<FindingKind, int>, QTreeWidgetItem*> groups;
    for (std::size_t i = 0; i < std::min(findings.size(), kMostListedFindings); ++i) {
        const Finding& finding = findings[i];
        const QString tool = isAcceptable(finding.kind) ? QString(", T%1").arg(finding.tool) : "";
        QString text = findingText(finding, session.unit()) + tool + QString(", line %1").arg(finding.line);
        QTreeWidgetItem*& group = groups[{finding.kind, blocks[finding.block].tool}];
        QTreeWidgetItem* item = nullptr;
        if (group == nullptr) {
            const Remedy remedy = remedyFor(session, finding, accepted);
            if (finding.kind == FindingKind::Holder && remedy.apply) text += ". " + remedy.tip;
            item = group = addEntry(list, tone, accepted ? "Accepted: " + text : text, remedy);
        } else {
            item = new QTreeWidgetItem(group, {text});
            item->setFirstColumnSpanned(true);
            item->setData(0, kToneRole, int(tone));
        }
        item->setToolTip(0, pointText(finding.position, session.unit()));
        item->setData(0, kFindingRole, uint(i));
    }
    for (const auto& [key, group] : groups)
        if (group->childCount() > 0)
            group->setText(0, group->text(0) + QString(" (and %1 more)").arg(group->childCount()));
    if (findings.size() > kMostListedFindings)
        addEntry(list, tone, "And " + countText(findings.size() - kMostListedFindings, "lesser finding"));
}

bool isOfLoad(const Finding& finding) {
    return finding.kind >= FindingKind::Breaks && finding.kind <= FindingKind::Bends;
}

/// The two that nearly every new job has are put briefly.
QString omissionText(const Omission& omission, const Job& job) {
    if (omission.kind == Omission::Kind::Stock && !hasStock(job))
        return "The part counts as already roughed, so no stock was checked.";
    if (const std::optional<int> tool = toolNamedIn(omission); tool && omission.kind == Omission::Kind::Holder)
        return QString("T%1 has no holder, so none was checked.").arg(*tool);
    return qText(omission.text);
}

void listProof(QTreeWidget* list, Session& session) {
    const auto computed = session.document.computed();
    const Proof& proof = computed->result.proof;
    const QString moves = countText(computed->movesIn(0, computed->result.program.blocks.size()), "move");
    if (proof.complete())
        addEntry(list, Tone::Good,
                 "Nothing " + QString(proof.accepted.empty() ? "" : "else ") + "unsafe in " + moves +
                     ", checked as written.");
    listPlaced(list, session, proof, Tone::Bad);
    listPlaced(list, session, proof, Tone::Warning);
    if (!session.job().output.isSet("material") && std::ranges::any_of(proof.cautions, isOfLoad))
        addEntry(list, Tone::Note, "No material is stated, so the load is judged as for aluminium, and only warned of.",
                 goingTo(session, {Node::Stock}));
    const auto holders = std::ranges::count(proof.unchecked, Omission::Kind::Holder, &Omission::kind);
    for (bool holdersTold = false; const Omission& omission : proof.unchecked) {
        const bool oneOfMany = omission.kind == Omission::Kind::Holder && holders > 2;
        if (oneOfMany && std::exchange(holdersTold, true)) continue;
        QTreeWidgetItem* item =
            addEntry(list, Tone::Warning,
                     oneOfMany ? QString("%1 tools have no holder, so those were not checked.").arg(holders)
                               : forDisplay(omissionText(omission, session.job()), session.unit()),
                     remedyFor(session, omission));
        item->setIcon(0, icon("unchecked", Tone::Warning));
    }
    listPlaced(list, session, proof, Tone::Note);
    for (const std::string& warning : computed->result.warnings)
        addEntry(list, Tone::Warning, sentence(forDisplay(qText(warning), session.unit())));
}

void listWarnings(QTreeWidget* list, Session& session) {
    const auto computed = session.document.resultIsCurrent() ? session.document.computed() : nullptr;
    for (const OperationWarning& warning : standingWarnings(session)) {
        const auto told = [&](const Omission& omission) { return omission.text == warning.text; };
        if (computed && std::ranges::any_of(computed->result.proof.unchecked, told)) continue;
        QString text = forDisplay(qText(warning.text), session.unit());
        const int tool = toolNumberOf(session.job().operations[warning.operation]);
        const Remedy remedy = asksForStickout(warning.text) ? lengthening(session, tool) : Remedy();
        if (remedy.apply) text.replace("A longer stick-out would reach more.", remedy.tip);
        QTreeWidgetItem* item = addEntry(
            list, Tone::Warning, nodeTitle(session.job(), {Node::Operation, warning.operation}) + ": " + text, remedy);
        if (warning.place)
            item->setData(0, kPlaceRole, QVariantList{warning.place->x(), warning.place->y(), warning.place->z()});
    }
}

void listFindings(QTreeWidget* list, Session& session) {
    const QSignalBlocker quiet(list);
    list->clear();
    const Document& document = session.document;
    if (document.resultIsCurrent())
        listProof(list, session);
    else if (document.state() == State::Empty)
        addEntry(list, Tone::Note, "Press Plan, or add an operation with Toolpaths.");
    else
        addEntry(list, Tone::Note, "The job as it stands has not been verified.");
    listWarnings(list, session);
    for (const std::string& warning : session.workpiece().warnings)
        addEntry(list, Tone::Warning, sentence(forDisplay(qText(warning), session.unit())));
    const Parameters& output = session.job().output;
    if (document.resultIsCurrent() && !output.isSet("travel_x") && !output.isSet("travel_y") &&
        !output.isSet("travel_z"))
        addEntry(list, Tone::Note, "The machine's travels are not given, so they were not checked.",
                 goingTo(session, {Node::Machine}));
}

/// The result must be current.
const Finding* findingOf(const QTreeWidgetItem* item, const Session& session) {
    if (!item || !item->data(0, kFindingRole).isValid()) return nullptr;
    const auto tone = Tone(item->data(0, kToneRole).toInt());
    return &findingsOfTone(session.document.computed()->result.proof, tone)[item->data(0, kFindingRole).toUInt()];
}

void markFindingAtCursor(QTreeWidget* list, const Session& session) {
    const bool mayMatch = session.cursor() && session.document.resultIsCurrent();
    const auto isAtCursor = [&session, mayMatch](const QTreeWidgetItem* item) {
        const Finding* finding = mayMatch ? findingOf(item, session) : nullptr;
        return finding && finding->line == session.cursor()->line;
    };
    if (isAtCursor(list->currentItem())) return;
    const QSignalBlocker quiet(list);
    QTreeWidgetItem* match = nullptr;
    for (QTreeWidgetItemIterator each(list); *each && !match; ++each)
        if (isAtCursor(*each)) match = *each;
    list->setCurrentItem(match);
}

}  // namespace

QWidget* findingsList(Session& session, ViewArea& view) {
    QTreeWidget* list = table({"Finding", "Remedy"});
    list->setObjectName("findings");
    list->setHeaderHidden(true);
    list->setIndentation(0);
    list->header()->setSectionResizeMode(1, QHeaderView::Fixed);
    list->setColumnWidth(1, kRemedyWidth);
    list->setUniformRowHeights(false);
    list->setWordWrap(true);
    list->setItemDelegate(new WrappingDelegate(list));
    list->setVerticalScrollMode(QAbstractItemView::ScrollPerPixel);
    QObject::connect(list->header(), &QHeaderView::sectionResized, list, &QTreeView::doItemsLayout,
                     Qt::QueuedConnection);
    QObject::connect(list, &QTreeWidget::itemSelectionChanged, list, [list, &session, &view] {
        QTreeWidgetItem* const item = list->selectedItems().value(0);
        if (item == nullptr) return;
        item->setExpanded(true);
        if (const QVariantList numbers = item->data(0, kPlaceRole).toList(); !numbers.isEmpty()) {
            const Vec3 place(numbers[0].toDouble(), numbers[1].toDouble(), numbers[2].toDouble());
            const Vec3 reach = Vec3::Constant(view.bounds().sizes().maxCoeff() / 8);
            view.flyTo(Box3(place - reach, place + reach), view.camera().towardEye());
        }
        if (!session.document.resultIsCurrent()) return;
        if (const Finding* finding = findingOf(item, session)) session.moveCursorToFinding(*finding);
    });
    follow(
        list,
        {&session.document.resultChanged, &session.document.jobChanged, &session.unitChanged, &session.pockets.changed},
        [list, &session] { listFindings(list, session); });
    session.cursorChanged.listen(list, [list, &session] { markFindingAtCursor(list, session); });
    return list;
}

}  // namespace burin::ui

#include "ui/verify/findings_list.h"

#include <QHeaderView>
#include <QStyledItemDelegate>

#include "core/pipeline/job_stock.h"
#include "ui/verify/remedies.h"
#include "ui/verify/verdict.h"
#include "ui/widgets/widgets.h"

namespace burin::ui {
namespace {

constexpr std::size_t kMostListedFindings = 200;
constexpr int kRemedyWidth = 92;
/// The index of a row's finding, and the tone that says which of the proof's lists it is in.
constexpr int kFindingRole = Qt::UserRole, kToneRole = Qt::UserRole + 1;

/// Makes a row as tall as its wrapped text.
class WrappingDelegate : public QStyledItemDelegate {
public:
    explicit WrappingDelegate(QTreeWidget* list) : QStyledItemDelegate(list), list_(list) {}

    QSize sizeHint(const QStyleOptionViewItem& option, const QModelIndex& index) const override {
        constexpr int kIconAndPadding = 36;
        const bool spans = list_->isFirstColumnSpanned(index.row(), {});
        const QRect room(0, 0, list_->columnWidth(0) + (spans ? kRemedyWidth : 0) - kIconAndPadding, 0);
        return {0, option.fontMetrics.boundingRect(room, Qt::TextWordWrap, index.data().toString()).height() + 9};
    }

private:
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

void listPlaced(QTreeWidget* list, Session& session, const Proof& proof, Tone tone) {
    const std::vector<Finding>& findings = findingsOfTone(proof, tone);
    const bool accepted = &findings == &proof.accepted;
    for (std::size_t i = 0; i < std::min(findings.size(), kMostListedFindings); ++i) {
        const Finding& finding = findings[i];
        const QString tool = isAcceptable(finding.kind) ? QString(", T%1").arg(finding.tool) : "";
        const QString text = findingText(finding, session.unit()) + tool + QString(", line %1").arg(finding.line);
        QTreeWidgetItem* item =
            addEntry(list, tone, accepted ? "Accepted: " + text : text, remedyFor(session, finding, accepted));
        item->setToolTip(0, pointText(finding.position, session.unit()));
        item->setData(0, kFindingRole, uint(i));
    }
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
    const QString moves = countText(computed->result.program.blocks.size(), "move");
    if (proof.complete())
        addEntry(list, Tone::Good,
                 "Nothing " + QString(proof.accepted.empty() ? "" : "else ") + "unsafe in " + moves +
                     ", checked as written.");
    listPlaced(list, session, proof, Tone::Bad);
    listPlaced(list, session, proof, Tone::Warning);
    if (!session.job().output.isSet("material") && std::ranges::any_of(proof.cautions, isOfLoad))
        addEntry(list, Tone::Note, "No material is stated, so the load is judged as for aluminium, and only warned of.",
                 goingTo(session, {Node::Stock}));
    for (const Omission& omission : proof.unchecked) {
        QTreeWidgetItem* item =
            addEntry(list, Tone::Warning, omissionText(omission, session.job()), remedyFor(session, omission));
        item->setIcon(0, icon("unchecked", Tone::Warning));
        item->setToolTip(0, plainTip(qText(omission.text)));
    }
    listPlaced(list, session, proof, Tone::Note);
    for (const std::string& warning : computed->result.warnings)
        addEntry(list, Tone::Warning, sentence(qText(warning)));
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
    for (std::size_t i = 0; i < session.job().operations.size(); ++i) {
        const OperationResult* result = document.resultOf(i);
        const auto pocket = session.pockets.of(i);
        if (!result && !pocket) continue;
        for (const std::string& warning : result ? result->warnings : pocket->shape.warnings)
            addEntry(list, Tone::Warning, nodeTitle(session.job(), {Node::Operation, i}) + ": " + qText(warning));
    }
    for (const std::string& warning : session.workpiece().warnings)
        addEntry(list, Tone::Warning, sentence(qText(warning)));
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
    for (int i = 0; i < list->topLevelItemCount() && !match; ++i)
        if (isAtCursor(list->topLevelItem(i))) match = list->topLevelItem(i);
    list->setCurrentItem(match);
}

}  // namespace

QWidget* findingsList(Session& session) {
    QTreeWidget* list = table({"Finding", "Remedy"});
    list->setObjectName("findings");
    list->setHeaderHidden(true);
    list->header()->setSectionResizeMode(1, QHeaderView::Fixed);
    list->setColumnWidth(1, kRemedyWidth);
    list->setUniformRowHeights(false);
    list->setWordWrap(true);
    list->setItemDelegate(new WrappingDelegate(list));
    list->setVerticalScrollMode(QAbstractItemView::ScrollPerPixel);
    QObject::connect(list->header(), &QHeaderView::sectionResized, list, &QTreeView::doItemsLayout,
                     Qt::QueuedConnection);
    QObject::connect(list, &QTreeWidget::itemSelectionChanged, list, [list, &session] {
        if (!session.document.resultIsCurrent()) return;
        if (const Finding* finding = findingOf(list->selectedItems().value(0), session))
            session.moveCursorToFinding(*finding);
    });
    follow(
        list,
        {&session.document.resultChanged, &session.document.jobChanged, &session.unitChanged, &session.pockets.changed},
        [list, &session] { listFindings(list, session); });
    session.cursorChanged.listen(list, [list, &session] { markFindingAtCursor(list, session); });
    return list;
}

}  // namespace burin::ui

#include "ui/verify/findings_list.h"

#include <QHeaderView>
#include <QStyledItemDelegate>

#include "core/document/keys.h"
#include "core/pipeline/job_stock.h"
#include "ui/widgets/widgets.h"

namespace burin::ui {
namespace {

constexpr std::size_t kMostListedFindings = 200;
constexpr int kFindingRole = Qt::UserRole;

/// Makes a row as tall as its wrapped text.
class WrappingDelegate : public QStyledItemDelegate {
public:
    explicit WrappingDelegate(QTreeWidget* list) : QStyledItemDelegate(list), list_(list) {}

    QSize sizeHint(const QStyleOptionViewItem& option, const QModelIndex& index) const override {
        constexpr int kIconAndPadding = 36;
        const QRect room(0, 0, list_->columnWidth(0) - kIconAndPadding, 0);
        return {0, option.fontMetrics.boundingRect(room, Qt::TextWordWrap, index.data().toString()).height() + 8};
    }

private:
    QTreeWidget* list_;
};

QTreeWidgetItem* addEntry(QTreeWidget* list, Tone tone, const QString& text) {
    auto* item = new QTreeWidgetItem(list, {text});
    item->setIcon(0, iconOf(tone));
    item->setToolTip(0, plainTip(text));
    return item;
}

void listProof(QTreeWidget* list, const Session& session) {
    const auto computed = session.document.computed();
    const std::vector<Finding>& findings = computed->result.proof.findings;
    if (findings.empty()) {
        addEntry(
            list, Tone::Good,
            "Nothing unsafe in " + countText(computed->result.program.blocks.size(), "move") + ", checked as written.");
    }
    for (std::size_t i = 0; i < std::min(findings.size(), kMostListedFindings); ++i) {
        const Finding& finding = findings[i];
        const QString depth = finding.depth > 0 ? " by " + lengthText(finding.depth, session.unit()) : "";
        QTreeWidgetItem* item =
            addEntry(list, Tone::Bad, qText(titleOf(finding.kind)) + depth + QString(", line %1").arg(finding.line));
        item->setToolTip(0, pointText(finding.position, session.unit()));
        item->setData(0, kFindingRole, uint(i));
    }
    if (findings.size() > kMostListedFindings)
        addEntry(list, Tone::Bad, "And " + countText(findings.size() - kMostListedFindings, "lesser finding"));
}

/// What the job leaves unsaid, and the proof therefore could not check.
void listUnchecked(QTreeWidget* list, const Job& job) {
    if (!hasStock(job)) addEntry(list, Tone::Note, "The part counts as already roughed, so no stock was checked.");
    for (const Parameters& tool : job.tools) {
        const bool used = std::ranges::any_of(job.operations, [&tool](const Operation& operation) {
            return operation.parameters.flag("enabled") && operation.parameters.get("tool") == tool.get("number");
        });
        if (used && !tool.isSet("holder_diameter"))
            addEntry(list, Tone::Note,
                     "T" + qText(textOf(tool.get("number"))) + " has no holder, so none was checked.");
    }
    if (!job.output.isSet("travel_x") && !job.output.isSet("travel_y") && !job.output.isSet("travel_z"))
        addEntry(list, Tone::Note, "The machine's travels are not given, so they were not checked.");
}

void listFindings(QTreeWidget* list, const Session& session) {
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
    if (document.resultIsCurrent()) listUnchecked(list, session.job());
}

/// The result must be current.
const Finding* findingOf(const QTreeWidgetItem* item, const Session& session) {
    if (!item || !item->data(0, kFindingRole).isValid()) return nullptr;
    return &session.document.computed()->result.proof.findings[item->data(0, kFindingRole).toUInt()];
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
    QTreeWidget* list = table({"Finding"});
    list->setObjectName("findings");
    list->setHeaderHidden(true);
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

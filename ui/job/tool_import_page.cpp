#include "ui/job/tool_import_page.h"

#include <QHeaderView>

#include "core/base/file.h"
#include "ui/widgets/tool_table.h"

namespace burin::ui {

ToolImportPage::ToolImportPage(std::function<void(const std::vector<LibraryTool>&)> done)
    : list_(toolTable()), take_(button("", [this, done] { done(ticked()); }, "primary")) {
    list_->setObjectName("offeredTools");
    leftOut_->setObjectName("leftOutTools");
    leftOut_->setSelectionMode(QAbstractItemView::NoSelection);
    leftOut_->headerItem()->setTextAlignment(1, Qt::AlignLeft | Qt::AlignVCenter);
    leftOut_->header()->setSectionResizeMode(1, QHeaderView::Stretch);
    take_->setObjectName("takeTools");
    shape_->setObjectName("tableShape");
    shape_->addItems({"Flat", "Ball"});
    shape_->setPlaceholderText("Shape");
    tableUnit_->setObjectName("tableUnit");
    tableUnit_->addItems({"Millimetres", "Inches"});
    tableUnit_->setPlaceholderText("Unit");
    QHBoxLayout* asking = row({});
    asking->setContentsMargins(10, 6, 8, 6);
    asking->addWidget(paragraph("A LinuxCNC table gives neither shapes nor its unit. Choose them, then tick the tools "
                                "that have that shape.",
                                ""),
                      1);
    for (QComboBox* box : {shape_, tableUnit_}) {
        box->setFixedWidth(120);
        asking->addWidget(box);
        connect(box, &QComboBox::activated, this, [this] { fill(); });
    }
    question_->setLayout(asking);
    const auto tickAll = [this](Qt::CheckState state) {
        {
            const QSignalBlocker quiet(list_);
            for (int i = 0; i < list_->topLevelItemCount(); ++i) list_->topLevelItem(i)->setCheckState(0, state);
        }
        countTicked();
    };
    QPushButton* all = button("Tick all", [tickAll] { tickAll(Qt::Checked); });
    all->setObjectName("tickAllTools");

    QVBoxLayout* layout = column(this, 0, 10);
    layout->addWidget(title_);
    layout->addWidget(question_);
    layout->addWidget(list_, 3);
    layout->addWidget(leftOut_, 2);
    layout->addLayout(row({all, button("Tick none", [tickAll] { tickAll(Qt::Unchecked); }), nullptr,
                           button("Back", [done] { done({}); }), take_}));
    connect(list_, &QTreeWidget::itemChanged, this, [this] { countTicked(); });
}

void ToolImportPage::display(const std::filesystem::path& path, LengthUnit unit) {
    path_ = path;
    bytes_ = readFile(path);
    unit_ = unit;
    for (QComboBox* box : {shape_, tableUnit_}) box->setCurrentIndex(-1);
    title_->setText("Import from " + qPath(path.filename()));
    question_->setHidden(!isToolTable(path));
    fill();
}

void ToolImportPage::fill() {
    ToolTableFacts facts;
    if (shape_->currentIndex() >= 0) facts.shape = shape_->currentIndex() == 0 ? ToolShape::Flat : ToolShape::Ball;
    if (tableUnit_->currentIndex() >= 0)
        facts.unit = tableUnit_->currentIndex() == 0 ? LengthUnit::Millimetre : LengthUnit::Inch;
    const std::vector<ImportedTool> entries = parseTools(bytes_, path_, facts);
    offered_.clear();
    list_->clear();
    leftOut_->clear();
    QList<QTreeWidgetItem*> usable, unusable;
    for (const ImportedTool& entry : entries) {
        const QString note = sentence(qText(entry.note));
        auto* item = new QTreeWidgetItem({qText(entry.name), note});
        item->setToolTip(0, plainTip(qText(entry.name)));
        item->setToolTip(1, plainTip(note));
        (entry.tool ? usable : unusable) << item;
        if (!entry.tool) continue;
        offered_.push_back(*entry.tool);
        showToolInRow(*item, *entry.tool, unit_);
        item->setCheckState(0, isToolTable(path_) ? Qt::Unchecked : Qt::Checked);
        if (note.isEmpty()) continue;
        item->setIcon(0, iconOf(Tone::Note));
        item->setToolTip(0, plainTip(qText(entry.name) + ". " + note + "."));
    }
    list_->addTopLevelItems(usable);
    leftOut_->addTopLevelItems(unusable);
    leftOut_->headerItem()->setText(0, QString("Left out: %1").arg(unusable.size()));
    list_->setHidden(usable.isEmpty());
    leftOut_->setHidden(unusable.isEmpty());
    countTicked();
}

std::vector<LibraryTool> ToolImportPage::ticked() const {
    std::vector<LibraryTool> tools;
    for (int i = 0; i < list_->topLevelItemCount(); ++i)
        if (list_->topLevelItem(i)->checkState(0) == Qt::Checked) tools.push_back(offered_[std::size_t(i)]);
    return tools;
}

void ToolImportPage::countTicked() {
    const std::size_t count = ticked().size();
    take_->setText("Import " + countText(count, "tool"));
    take_->setEnabled(count > 0);
}

}  // namespace burin::ui

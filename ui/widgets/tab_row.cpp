#include "ui/widgets/tab_row.h"

namespace burin::ui {

TabRow::TabRow(const std::vector<Tab>& tabs, const std::function<void(int)>& chosen) {
    setRole(this, "plain");
    setLayout(row({}, 2));
    layout()->setContentsMargins(2, 2, 2, 2);
    for (int index = 0; const Tab& tab : tabs) {
        QPushButton* made = button(tab.text, [chosen, index] { chosen(index); }, "tab");
        made->setObjectName(tab.name);
        made->setToolTip(plainTip(tab.tip));
        made->setCheckable(true);
        group_->addButton(made, index++);
        layout()->addWidget(made);
    }
    display(0);
}

}  // namespace burin::ui

#pragma once
#include <QButtonGroup>

#include "ui/widgets/widgets.h"

namespace burin::ui {

/// Buttons side by side, of which one is down.
class TabRow : public QFrame {
public:
    struct Tab {
        QString name;  ///< The button's object name.
        QString text, tip;
    };

    /// `chosen` hears only of what the user does.
    TabRow(const std::vector<Tab>& tabs, const std::function<void(int)>& chosen);

    int current() const { return group_->checkedId(); }
    void display(int index) { group_->button(index)->setChecked(true); }

private:
    QButtonGroup* group_ = new QButtonGroup(this);
};

}  // namespace burin::ui

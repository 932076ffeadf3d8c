#include "ui/window/inspector.h"

#include <QAction>

#include "ui/job/job_pages.h"

namespace burin::ui {

Inspector::Inspector(Session& session, const QList<QAction*>& commands) : session_(session) {
    setObjectName("inspector");
    setRole(this, "panel");
    setMinimumWidth(316);
    title_->setMinimumWidth(40);
    title_->setMinimumHeight(28);
    QHBoxLayout* header = row({icon_}, 0);
    header->setContentsMargins(14, 8, 8, 4);
    header->addSpacing(8);
    header->addWidget(title_, 1);
    for (QAction* command : commands) {
        auto* shortcut = new QToolButton;
        shortcut->setDefaultAction(command);
        header->addWidget(shortcut);
        shortcut->setVisible(command->isEnabled());
        connect(command, &QAction::enabledChanged, shortcut, &QWidget::setVisible);
    }
    scroller_->setWidgetResizable(true);
    scroller_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    pages_->addWidget(scroller_);
    QVBoxLayout* layout = column(this, 0, 0);
    layout->addLayout(header);
    layout->addWidget(pages_, 1);
    session.document.opened.listen(this, [this] { form_ = nullptr; });
    follow(this, {&session.selectionChanged, &session.document.jobChanged, &themeChanged()}, [this] { refresh(); });
}

void Inspector::addAnalysisPage(Node::Kind kind, QWidget* page) {
    analysisPages_[kind] = page;
    pages_->addWidget(page);
}

void Inspector::addHeader(QWidget* header) { static_cast<QVBoxLayout*>(layout())->insertWidget(1, header); }

void Inspector::refresh() {
    const Node node = session_.selection();
    icon_->setPixmap(icon(nodeIcon(session_.job(), node)).pixmap(20));
    title_->setText(nodeTitle(session_.job(), node));
    const bool ownPage = analysisPages_.contains(node.kind);
    if (!ownPage && (!form_ || node != formNode_ || !form_->fits())) makePage(node);
    pages_->setCurrentWidget(ownPage ? analysisPages_.at(node.kind) : scroller_);
}

void Inspector::makePage(const Node& node) {
    formNode_ = node;
    form_ = new ParameterForm(session_, node);
    QFrame* page = frame("panel");
    QVBoxLayout* layout = column(page, 14, 12);
    layout->setContentsMargins(14, 4, 14, 14);
    layout->addWidget(summaryOf(session_, node));
    for (const auto& [kind, make] : leads_)
        if (QWidget* const lead = kind == node.kind ? make(node) : nullptr) layout->addWidget(lead);
    layout->addWidget(form_);
    for (const auto& [kind, make] : sections_)
        if (kind == node.kind) layout->addWidget(make(node));
    layout->addStretch(1);
    if (QWidget* old = scroller_->takeWidget()) old->deleteLater();  // One of its editors may be the caller.
    scroller_->setWidget(page);
}

}  // namespace burin::ui

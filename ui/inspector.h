#pragma once
#include <QScrollArea>
#include <QStackedWidget>

#include "ui/parameter_form.h"

namespace burin::ui {

/// The right-hand panel: the selected node's summary and parameters, or the page of an analysis.
class Inspector : public QFrame {
public:
    /// `commands` are shown beside the title while they are enabled.
    Inspector(Session& session, const QList<QAction*>& commands);

    void addAnalysisPage(Node::Kind kind, QWidget* page);

private:
    void refresh();
    void makePage(const Node& node);

    Session& session_;
    QLabel* icon_ = new QLabel;
    QLabel* title_ = label("", "title");
    QStackedWidget* pages_ = new QStackedWidget;
    QScrollArea* scroller_ = new QScrollArea;
    std::map<Node::Kind, QWidget*> analysisPages_;
    ParameterForm* form_ = nullptr;
    Node formNode_;
};

}  // namespace burin::ui

#pragma once
#include <QScrollArea>
#include <QStackedWidget>

#include "ui/widgets/parameter_form.h"

namespace burin::ui {

/// The right-hand panel: the selected node's summary and parameters, or the page of an analysis.
class Inspector : public QFrame {
public:
    /// `commands` are shown beside the title while they are enabled.
    Inspector(Session& session, const QList<QAction*>& commands);

    /// What `make` gives is shown below the parameters of each node of that kind.
    void addSection(Node::Kind kind, std::function<QWidget*(const Node&)> make) {
        sections_.emplace(kind, std::move(make));
    }
    /// The same between the summary and the parameters.
    void addLead(Node::Kind kind, std::function<QWidget*(const Node&)> make) { leads_.emplace(kind, std::move(make)); }
    void addAnalysisPage(Node::Kind kind, QWidget* page);
    /// Between the title and the page. It shows and hides itself.
    void addHeader(QWidget* header);

private:
    void refresh();
    void makePage(const Node& node);

    Session& session_;
    QLabel* icon_ = new QLabel;
    QLabel* title_ = label("", "title");
    QStackedWidget* pages_ = new QStackedWidget;
    QScrollArea* scroller_ = new QScrollArea;
    std::map<Node::Kind, QWidget*> analysisPages_;
    std::multimap<Node::Kind, std::function<QWidget*(const Node&)>> leads_, sections_;
    ParameterForm* form_ = nullptr;
    Node formNode_;
};

}  // namespace burin::ui

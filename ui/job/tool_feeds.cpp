#include "ui/job/tool_feeds.h"

#include "core/document/job_settings.h"
#include "ui/widgets/widgets.h"

namespace burin::ui {
namespace {

Job withToolsFeeds(Job job, std::size_t tool) {
    const Parameters& entry = job.tools[tool];
    for (Operation& operation : job.operations)
        for (const char* const key : {"feed", "plunge_feed", "speed"})
            if (toolNumberOf(operation) == numberOf(entry) && entry.isSet(key) && operation.parameters.declares(key))
                operation.parameters.set(key, entry.get(key));
    return job;
}

}  // namespace

QWidget* toolFeedsHint(Session& session, const Node& node) {
    QFrame* card = frame("caution");
    QLabel* text = paragraph("", "");
    QPushButton* take = button("Use the tool's feeds", [&session, node] {
        if (finishTyping()) session.document.edit(withToolsFeeds(session.job(), node.index), "Use the tool's feeds");
    });
    take->setObjectName("useToolFeeds");
    QVBoxLayout* layout = column(card, 10, 6);
    layout->addWidget(text);
    layout->addWidget(take);
    follow(card, {&session.document.jobChanged}, [&session, node, card, text] {
        if (!parametersOf(session.job(), node)) return;
        const Job fed = withToolsFeeds(session.job(), node.index);
        std::size_t count = 0;
        for (std::size_t i = 0; i < fed.operations.size(); ++i)
            count += fed.operations[i] != session.job().operations[i] ? 1 : 0;
        text->setText(countText(count, "operation has", "operations have") +
                      " other feeds or another speed than this tool.");
        if (count == 0 || card->parent()) card->setHidden(count == 0);
    });
    return card;
}

}  // namespace burin::ui

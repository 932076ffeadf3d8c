#pragma once
#include <QString>
#include <map>

#include "ui/widgets/signal.h"

namespace burin::ui {

/// How good or bad a piece of news is.
enum class Tone { Plain, Note, Good, Warning, Bad };

/// A message over the view. It never blocks the window.
struct Notice {
    Tone tone = Tone::Note;
    QString text;
    QString offer;  ///< The label of a button that calls `accept`; none when empty.
    std::function<void()> accept;
    QString refusal;  ///< The same for a lesser button, and `decline`.
    std::function<void()> decline;
};

/// The notices on show: at most one of each topic.
class Notices {
public:
    enum Topic { Pick, Outcome, Load, Unit, Recovery };

    void post(Topic topic, Notice notice) {
        all_[topic] = std::move(notice);
        changed.send();
    }
    void problem(const QString& text) { post(Outcome, {Tone::Bad, text}); }
    void dismiss(Topic topic) {
        if (all_.erase(topic) > 0) changed.send();
    }
    const std::map<Topic, Notice>& all() const { return all_; }

    Signal changed;

private:
    std::map<Topic, Notice> all_;
};

}  // namespace burin::ui

#pragma once
#include <QObject>
#include <QPointer>
#include <functional>
#include <vector>

namespace burin::ui {

/// News that something changed, for whoever listens. It does a Qt signal's work without generated code.
class Signal {
public:
    /// Calls `listener` at each `send`, for as long as `owner` lives.
    void listen(QObject* owner, std::function<void()> listener) {
        std::erase_if(listeners_, [](const Listener& old) { return old.owner.isNull(); });
        listeners_.push_back({owner, std::move(listener)});
    }

    void send() const {
        const std::vector<Listener> present = listeners_;  // A listener may add others.
        for (const Listener& listener : present)
            if (listener.owner) listener.call();
    }

private:
    struct Listener {
        QPointer<QObject> owner;
        std::function<void()> call;
    };
    std::vector<Listener> listeners_;
};

/// Calls `refresh` now, and whenever one of `sources` is sent.
inline void follow(QObject* owner, std::initializer_list<Signal*> sources, const std::function<void()>& refresh) {
    for (Signal* source : sources) source->listen(owner, refresh);
    refresh();
}

}  // namespace burin::ui

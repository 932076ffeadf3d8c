#pragma once
#include <atomic>
#include <functional>
#include <memory>
#include <string>
#include <string_view>

namespace burin {

/// Carries progress out of long work and cancellation into it. Copies share the cancellation; any thread may call.
class Context {
public:
    /// Told the share of the whole work that is done, and the stage's name. Called from worker threads.
    using Listener = std::function<void(double done, std::string_view stage)>;

    Context() : Context(Listener()) {}
    explicit Context(Listener listener);

    void cancel() const { shared_->cancelled = true; }
    bool cancelled() const { return shared_->cancelled; }

    /// Throws Cancelled after `cancel`. Cheap enough for an inner loop.
    void checkpoint() const;

    /// A checkpoint that also says how much of this context's work, 0 to 1, is done.
    void report(double done) const;

    /// The context for the stretch `from` to `to` of this one's work. An empty name keeps the stage's name.
    Context stage(double from, double to, std::string_view name = {}) const;

private:
    struct Shared {
        Listener listener;
        std::atomic<bool> cancelled = false;
    };
    std::shared_ptr<Shared> shared_;
    double from_ = 0;
    double span_ = 1;
    std::string name_;
};

}  // namespace burin

#include "ui/window/background.h"

#include <algorithm>
#include <array>
#include <mutex>
#include <thread>

namespace burin::ui {
namespace {

constexpr std::array kWritingTasks{Task::Export, Task::Sheet, Task::ContourFile};

}  // namespace

struct Background::Run {
    Task task;
    Context context;
    std::thread thread;
    std::mutex mutex;
    Progress progress;

    Run(Task kind, const QString& title)
        : task(kind),
          context([this](double done, std::string_view stage) {
              const std::lock_guard lock(mutex);
              progress.done = std::max(progress.done, done);  // Work side by side reports out of turn.
              if (!stage.empty()) progress.stage = QString::fromUtf8(stage.data(), qsizetype(stage.size()));
          }),
          progress{0, title} {}
};

Background::Background() = default;

Background::~Background() {
    for (const auto& run : runs_) run->context.cancel();
    for (const auto& run : runs_) run->thread.join();
}

void Background::start(Task task, const QString& title, Work work, Failure failed) {
    for (const auto& run : runs_)
        if (run->task == task) run->context.cancel();
    Run* run = runs_.emplace_back(std::make_unique<Run>(task, title)).get();
    run->thread = std::thread([this, run, work = std::move(work), failed = std::move(failed)] {
        Finish finish;
        try {
            finish = work(run->context);
        } catch (const std::bad_alloc&) {
            finish = [failed] { failed("There is not enough memory for this."); };
        } catch (const std::exception& error) {
            finish = [failed, message = QString::fromUtf8(error.what())] { failed(message); };
        }
        QMetaObject::invokeMethod(&mailbox_, [this, run, finish] { conclude(run, finish); }, Qt::QueuedConnection);
    });
    changed.send();
}

void Background::conclude(Run* run, const Finish& finish) {
    run->thread.join();
    const bool wanted = !run->context.cancelled();
    runs_.remove_if([run](const auto& other) { return other.get() == run; });
    if (!wanted) return;
    if (finish) finish();
    changed.send();
}

void Background::cancel(Task task) {
    if (!busy(task)) return;
    for (const auto& run : runs_)
        if (run->task == task) run->context.cancel();
    changed.send();
}

void Background::cancelAll(std::optional<Task> spared) {
    for (const auto& run : runs_)
        if (run->task != spared) run->context.cancel();
    changed.send();
}

bool Background::busy(Task task) const {
    return std::ranges::any_of(runs_,
                               [task](const auto& run) { return run->task == task && !run->context.cancelled(); });
}

bool Background::writing() const {
    return std::ranges::any_of(kWritingTasks, [this](Task task) { return busy(task); });
}

void Background::stopWriting() {
    for (const Task task : kWritingTasks) cancel(task);
}

std::optional<Background::Progress> Background::progress() const {
    for (const auto& run : runs_) {
        if (run->context.cancelled()) continue;
        const std::lock_guard lock(run->mutex);
        return run->progress;
    }
    return std::nullopt;
}

}  // namespace burin::ui

#pragma once
#include <QString>
#include <list>
#include <memory>
#include <optional>

#include "core/base/context.h"
#include "ui/widgets/signal.h"

namespace burin::ui {

/// The kinds of long work. At most one of each is wanted at a time.
enum class Task {
    Open,
    Load,
    Compute,
    Features,
    Contours,
    Unreached,
    ContourFile,
    Sheet,
    Path,
    Plane,
    Regions,
    OffsetSubject,
    Offset,
    Interference,
    Simulate,
    ReachSubject,
    AreaMap,
    Colouring,
    Blend,
    Canvas,
    Plan,
    Fixtures,
    Export,
    Faces,
    Area,
    Shading,
    Machine,
    AxisCone,
    Draft,
    Holes,
};

/// Runs long work off the window's thread. The work owns copies of its inputs, so the job may change meanwhile.
class Background {
public:
    /// What the work leaves to be done on the window's thread.
    using Finish = std::function<void()>;
    using Work = std::function<Finish(const Context&)>;
    using Failure = std::function<void(const QString& message)>;

    struct Progress {
        double done = 0;
        QString stage;
    };

    Background();
    /// Cancels all work and waits for it.
    ~Background();

    /// Cancels the task's earlier work. Of work that was cancelled, nothing more is heard.
    void start(Task task, const QString& title, Work work, Failure failed);
    void cancel(Task task);
    void cancelAll(std::optional<Task> spared = std::nullopt);

    bool busy(Task task) const;
    /// Whether a file that the user asked for is under way.
    bool writing() const;
    void stopWriting();
    /// Of the oldest work that is still wanted; nothing when there is none.
    std::optional<Progress> progress() const;

    Signal changed;  ///< Work began, ended or was cancelled.

private:
    struct Run;
    void conclude(Run* run, const Finish& finish);

    QObject mailbox_;
    std::list<std::unique_ptr<Run>> runs_;
};

}  // namespace burin::ui

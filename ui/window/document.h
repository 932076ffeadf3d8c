#pragma once
#include <filesystem>
#include <memory>

#include "core/document/history.h"
#include "core/pipeline/compute.h"
#include "core/pipeline/coverage.h"
#include "render/part_shape.h"
#include "render/timeline.h"
#include "ui/window/background.h"
#include "ui/window/notices.h"

namespace burin::ui {

struct LoadedPart {
    Workpiece workpiece;
    render::PartShape shape;
};

/// Reads, places and shades the job's part. Any thread may call.
std::shared_ptr<const LoadedPart> loadPart(const Job& job, const Context& context,
                                           const LoadedPart* previous = nullptr);

/// A result, with what the window needs to find its way in it.
struct Computed {
    Job job;  ///< As it was when computed.
    std::string placementKey;
    JobResult result;
    render::Timeline timeline;
    std::vector<std::size_t> lineStarts;  ///< In the program's text; one more than it has lines.
    std::map<int, Tool> withHeads;        ///< The program's tools, as `toolOnMachine` gives them.
    std::optional<Coverage> coverage;
    std::map<int, double> stickouts;  ///< What would free each tool that its holder hinders, by its number.

    std::size_t lines() const { return lineStarts.size() - 1; }
    /// The lines that make those blocks: a cycle or a tilted arc is one move, however many blocks it takes.
    std::size_t movesIn(std::size_t firstBlock, std::size_t endBlock) const;
    /// Lines count from 1.
    std::string_view line(std::size_t number) const;
};

/// `Unproven` is an operation whose toolpath still holds in a program that has changed around it.
enum class State { Empty, Off, Stale, Computing, Unproven, Proven, Unsafe };

/// The open job, and what is derived from it in the background.
class Document {
public:
    Document(Background& background, Notices& notices) : background_(background), notices_(notices) {}

    bool isOpen() const { return open_; }
    const Job& job() const { return history_.job(); }
    const History& history() const { return history_; }
    /// Empty until the job is saved.
    const std::filesystem::path& file() const { return file_; }

    /// Starts afresh with `job`. A saved job comes without its part; it is loaded and computed at once.
    void open(Job job, std::filesystem::path file, std::shared_ptr<const LoadedPart> part = nullptr);
    void close();
    /// Throws InputError.
    void save(const std::filesystem::path& file);
    void markUnsaved();

    /// One step that can be undone. Computing that is under way starts again if the edit concerns it.
    void edit(Job job, const QString& label);
    void undo();
    void redo();

    /// Until `endGesture`, all edits make one step. The job is then computed again, if it had been.
    void beginGesture();
    void endGesture();
    bool inGesture() const { return gesture_.has_value(); }

    /// Follows files of the job that another program has written since the last look.
    void noticeChangedFiles();

    /// Computes what is stale and proves the program, once the part is loaded.
    void compute();
    /// Stops the background work.
    void cancel();
    void setAutomatic(bool computeAfterEveryEdit);

    /// Never null. It lags behind the job while the part is loading.
    const std::shared_ptr<const LoadedPart>& part() const { return part_; }
    /// The latest result, stale or not; null when there is none for the part as it lies now.
    std::shared_ptr<const Computed> computed() const;
    /// The operation's result, if that is not stale.
    const OperationResult* resultOf(std::size_t operation) const;
    bool resultIsCurrent() const;
    State state() const;
    State stateOf(std::size_t operation) const;

    Signal opened;  ///< Another job, or none, took the place of the last.
    Signal jobChanged, partChanged, resultChanged;

private:
    void afterEdit();
    void afterChange();
    void advance();
    void startLoading();
    void startComputing();
    void setPart(std::shared_ptr<const LoadedPart> part);
    void suggestUnit();
    bool hasWork() const;

    Background& background_;
    Notices& notices_;
    History history_;
    std::filesystem::path file_;
    std::shared_ptr<const LoadedPart> part_ = std::make_shared<LoadedPart>();
    std::shared_ptr<const Computed> computed_;
    std::string computingKey_, seenKey_;
    std::optional<Job> gesture_;  ///< The job as the gesture found it.
    bool open_ = false;
    bool automatic_ = false;
    bool wanted_ = false;  ///< A result has been asked for and has not come yet.
};

}  // namespace burin::ui

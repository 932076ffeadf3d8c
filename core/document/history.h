#pragma once
#include <string>
#include <vector>

#include "core/document/job.h"

namespace burin {

/// A job with undo and redo, by snapshots of its inputs.
class History {
public:
    explicit History(Job job = {});

    const Job& job() const { return steps_[current_].job; }

    /// Makes `job` current as one step named `label`, and forgets what could be redone. An equal job is no step.
    void commit(Job job, std::string label);

    /// As `commit`, in place of the current step: for a gesture that is still going on.
    void amend(Job job, std::string label);

    bool canUndo() const { return current_ > 0; }
    bool canRedo() const { return current_ + 1 < steps_.size(); }
    /// The label of the step that `undo` would take back; empty when there is none.
    std::string undoLabel() const { return canUndo() ? steps_[current_].label : ""; }
    std::string redoLabel() const { return canRedo() ? steps_[current_ + 1].label : ""; }
    void undo() { current_ -= canUndo() ? 1 : 0; }
    void redo() { current_ += canRedo() ? 1 : 0; }

    void markSaved() { saved_ = job(); }
    /// For a job that holds changes which no file has.
    void markUnsaved() { saved_ = Job(); }
    bool modified() const { return job() != saved_; }

private:
    struct Step {
        Job job;
        std::string label;
    };
    std::vector<Step> steps_;
    std::size_t current_ = 0;
    Job saved_;
};

}  // namespace burin

#include "core/document/history.h"

namespace burin {

History::History(Job job) : steps_{{job, ""}}, saved_(std::move(job)) {}

void History::commit(Job job, std::string label) {
    if (job == this->job()) return;
    steps_.erase(steps_.begin() + std::ptrdiff_t(current_) + 1, steps_.end());
    steps_.push_back({std::move(job), std::move(label)});
    ++current_;
}

void History::amend(Job job, std::string label) {
    undo();
    commit(std::move(job), std::move(label));
    steps_.resize(current_ + 1);
}

}  // namespace burin

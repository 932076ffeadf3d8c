#include "core/nc/read/line_walk.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "core/base/error.h"

namespace burin {

void LineWalk::run(const std::function<bool(std::string_view)>& take, const Context& context) {
    std::size_t taken = 0;
    try {
        for (bool goesOn = true; goesOn && next_ < lines_.size();) {
            here_ = next_++;
            if (taken++ % 16384 == 0) context.report(double(taken - repeated_ - 1) / double(lines_.size()));
            if (runs_[here_] > 0 && ++repeated_ > kMostRepeatedLines)
                throw InputError("its loops and calls repeat over two million lines, so it may never end");
            runs_[here_] = runs_[here_] == 0 ? 1 : 2;
            goesOn = take(lines_[here_]);
        }
    } catch (const InputError& error) {
        throw InputError(fmt::format("line {}: {}", here_ + 1, error.what()));
    }
}

const std::vector<std::size_t>& LineWalk::linesWith(const std::string& label) {
    if (const Labeller labeller = std::exchange(labeller_, nullptr))
        for (std::size_t i = 0; i < lines_.size(); ++i)
            for (std::string& each : labeller(lines_[i])) labelled_[std::move(each)].push_back(i);
    return labelled_[label];
}

std::optional<std::size_t> LineWalk::first(const std::string& label) {
    const std::vector<std::size_t>& found = linesWith(label);
    return found.empty() ? std::nullopt : std::optional(found[0]);
}

std::optional<std::size_t> LineWalk::after(const std::string& label, std::size_t line) {
    const std::vector<std::size_t>& found = linesWith(label);
    const auto next = std::ranges::upper_bound(found, line);
    return next == found.end() ? std::nullopt : std::optional(*next);
}

std::optional<std::size_t> LineWalk::before(const std::string& label, std::size_t line) {
    const std::vector<std::size_t>& found = linesWith(label);
    const auto next = std::ranges::lower_bound(found, line);
    return next == found.begin() ? std::nullopt : std::optional(*(next - 1));
}

void LineWalk::call(std::size_t line, double times) {
    if (calls_.size() == kDeepestCalls)
        throw InputError(fmt::format("its calls are nested more than {} deep", kDeepestCalls));
    calls_.push_back({line, next_, times});
    next_ = line;
}

bool LineWalk::leave() {
    Call& call = calls_.back();
    const bool last = --call.times < 1;
    next_ = last ? call.back : call.start;
    counts_.erase(counts_.lower_bound({depth(), 0}), counts_.end());
    if (last) calls_.pop_back();
    return last;
}

bool LineWalk::again(double times) {
    if (counts_.try_emplace({depth(), here_}, times).first->second-- >= 1) return true;
    forgetCount(here_);
    return false;
}

void LineWalk::markRepeated(ProgramReading& reading) const {
    for (std::size_t i = 0; repeated_ > 0 && i < reading.sources.size(); ++i)
        if (runs_[std::size_t(reading.program.blocks[i].line - 1)] > 1)
            reading.sources[i].plain = reading.sources[i].restatable = false;
}

}  // namespace burin

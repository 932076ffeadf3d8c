// The order in which a control takes a program's lines, in any language. For the readers alone.
#pragma once
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/base/context.h"
#include "core/nc/read/program_reading.h"

namespace burin {

inline constexpr std::size_t kDeepestCalls = 20;
inline constexpr std::size_t kMostRepeatedLines = 2'000'000;

/// Lines are counted from 0. Going past a limit throws InputError with the cause alone.
class LineWalk {
public:
    /// The labels by which a line can be found. It is asked only once a program jumps.
    using Labeller = std::function<std::vector<std::string>(std::string_view line)>;

    /// `text` must outlive this.
    explicit LineWalk(std::string_view text) : lines_(linesOf(text)), runs_(lines_.size()) {}

    const std::vector<std::string_view>& lines() const { return lines_; }
    void labelWith(Labeller labeller) { labeller_ = std::move(labeller); }

    /// Gives each line in turn to `take`, until that returns false. An InputError gets the line's number.
    void run(const std::function<bool(std::string_view line)>& take, const Context& context);

    /// The line that is being run.
    std::size_t here() const { return here_; }
    void goTo(std::size_t line) { next_ = line; }

    std::optional<std::size_t> first(const std::string& label);
    std::optional<std::size_t> after(const std::string& label, std::size_t line);
    std::optional<std::size_t> before(const std::string& label, std::size_t line);

    /// Runs from `line` until `leave`, so many times, and then goes on after this line.
    void call(std::size_t line, double times = 1);
    /// True when the call has run for the last time. There must be one.
    bool leave();
    std::size_t caller() const { return calls_.back().back - 1; }
    std::size_t depth() const { return calls_.size(); }

    /// True the first `times` times that this line asks, and then false once, after which it counts afresh.
    bool again(double times);
    void forgetCount(std::size_t line) { counts_.erase({depth(), line}); }

    /// A line that ran twice stands for several moves, so no one of them can be rewritten.
    void markRepeated(ProgramReading& reading) const;

private:
    struct Call {
        std::size_t start, back;
        double times;
    };

    const std::vector<std::size_t>& linesWith(const std::string& label);

    std::vector<std::string_view> lines_;
    std::vector<std::uint8_t> runs_;  ///< How often each has run, up to twice.
    std::size_t here_ = 0, next_ = 0, repeated_ = 0;
    std::vector<Call> calls_;
    std::map<std::pair<std::size_t, std::size_t>, double> counts_;
    Labeller labeller_;
    std::map<std::string, std::vector<std::size_t>> labelled_;
};

}  // namespace burin

// Runs G-code with its calls, loops and branches. For the readers alone.
#pragma once
#include "core/nc/read/gcode_machine.h"
#include "core/nc/read/gcode_statement.h"
#include "core/nc/read/line_walk.h"

namespace burin {

/// Errors are InputErrors with the cause alone.
class GcodeFlow {
public:
    /// The arguments must outlive this.
    GcodeFlow(LineWalk& walk, GcodeMachine& machine, const GcodeOptions& options);
    GcodeFlow(const GcodeFlow&) = delete;
    GcodeFlow& operator=(const GcodeFlow&) = delete;

    void take(std::string_view line);

private:
    /// A call by M97, M98, G65 or G66.
    struct NumberedCall {
        double program = 0, times = 1;
        bool bySequence = false;
        std::optional<GcodeVariables::Values> arguments;  ///< With them it has variables of its own.
    };

    /// A call that is running.
    struct Running {
        std::optional<GcodeVariables::Values> arguments;
        bool modal = false;  ///< G66 made it, and does not act within it.
    };

    bool takeSendersLine(std::string_view line);
    void follow(const GcodeStatement& statement);
    bool followLoop(const GcodeStatement& statement);
    void branch(const GcodeStatement& statement);
    void callSubroutine(const GcodeStatement& statement);
    void takeWords(const GcodeWords& words);
    void callNumbered(NumberedCall call, bool modal);
    void enter(std::size_t line, double times, Running running);
    void leave();
    std::size_t nextOf(std::initializer_list<std::string_view> keywords, const std::string& label, std::size_t line);
    std::size_t lineNumbered(double sequence, std::size_t from);

    LineWalk& walk_;
    GcodeMachine& machine_;
    const GcodeOptions& options_;
    GcodeScanner scanner_;
    std::vector<Running> running_;
    std::optional<NumberedCall> afterEachMove_;
};

}  // namespace burin

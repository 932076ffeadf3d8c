// The labels, jumps, repeats and subprograms of a Sinumerik. For the readers alone.
#pragma once
#include "core/nc/read/formula.h"

namespace burin {

class SiemensFlow {
public:
    /// The arguments must outlive this.
    SiemensFlow(LineWalk& walk, GcodeMachine& machine, Formulas& formulas);

    /// Takes the number and the label with which a line starts.
    void beginLine(DialectScanner& in);
    /// Whether `name`, which has been taken from `in`, steers the program. Its statement is then taken whole.
    bool follow(const std::string& name, DialectScanner& in);
    /// False when the file has no subprogram of that name.
    bool call(const std::string& name, DialectScanner& in);
    /// At M17 or RET. False in the main program.
    bool leave();
    void endLine();

private:
    std::size_t target(const std::string& jump, DialectScanner& in);
    void repeat(DialectScanner& in);
    std::size_t closingOf(const std::string& opening, const std::string& closing, const std::string& between);

    LineWalk& walk_;
    GcodeMachine& machine_;
    Formulas& formulas_;
    std::string label_;
    std::vector<std::string> ends_;  ///< For each call, the label that ends it; empty for a subprogram.
    std::vector<std::size_t> loops_;
};

}  // namespace burin

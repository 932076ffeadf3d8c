// Heidenhain's labels, repeats, jumps and Q parameters. For the readers alone.
#pragma once
#include "core/nc/read/formula.h"

namespace burin {

class KlartextFlow {
public:
    /// The arguments must outlive this.
    KlartextFlow(LineWalk& walk, GcodeMachine& machine, Formulas& formulas);

    /// Whether the block, past its number, steers the program or sets a parameter. It is then taken whole.
    bool follow(DialectScanner& in);

private:
    std::size_t lineOfLabel(DialectScanner& in);
    void callFunction(DialectScanner& in);
    void assign(DialectScanner& in);

    LineWalk& walk_;
    GcodeMachine& machine_;
    Formulas& formulas_;
};

}  // namespace burin

// Heidenhain's cycles: holes and their patterns, and those that shift, turn and scale. For the readers alone.
#pragma once
#include "core/nc/read/formula.h"

namespace burin {

class KlartextCycles {
public:
    /// The arguments must outlive this.
    KlartextCycles(GcodeMachine& machine, Formulas& formulas) : machine_(machine), formulas_(formulas) {}

    /// After CYCL DEF.
    void define(DialectScanner& in);
    /// Runs the last one that machines, where the tool stands.
    void call();

    /// In an inch program a feed counts tenths of an inch.
    double feedOf(double written) const { return machine_.unit() == 1 ? written : written / 10; }

    double speed = 0, feed = 0;  ///< Those in force.

private:
    using Values = std::map<int, double>;

    Values parametersIn(DialectScanner& in);
    bool changeFrame(int code, DialectScanner& in);
    void drillPattern(bool circle, Values given);

    GcodeMachine& machine_;
    Formulas& formulas_;
    int number_ = 0;
    Values cycle_;
    double turn_ = 0;
};

}  // namespace burin

#pragma once

namespace burin {

/// One step of a bisection between a value for which `holds` is true and one for which it is false, in either order:
/// the end that agrees with the middle moves there.
template <class Value, class Test>
void bisect(Value& holding, Value& failing, Test holds) {
    const Value middle = (holding + failing) / 2;
    if (holds(middle))
        holding = middle;
    else
        failing = middle;
}

}  // namespace burin

#pragma once
#include "core/operations/operation_kind.h"

namespace burin {

/// The path of a finishing operation on which the table turns. Throws InputError for a machine that has none.
StrategyResult planWithFiveAxes(const OperationSettings& settings, const Machining& machining,
                                const OperationInputs& inputs, const Context& context);

}  // namespace burin

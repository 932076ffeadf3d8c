#include "core/verify/work_check.h"

namespace burin {

std::vector<Finding> WorkCheck::run(const UprightFrame& frame, StockField& stock, const Context& context) {
    return faultsInStock(frame, scene_, stock, context);
}

void WorkCheck::finish(Proof&, const Context&) {}

}  // namespace burin

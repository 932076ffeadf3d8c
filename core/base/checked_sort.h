#pragma once
#include <algorithm>
#include <cstddef>
#include <functional>

#include "core/base/context.h"

namespace burin {

/// `less` with a checkpoint now and then, for a sort or a selection that is long enough to want cancelling.
/// `calls` counts for all the copies that the algorithm makes.
template <class Less>
auto withCheckpoints(Less less, std::size_t& calls, const Context& context) {
    return [less, &calls, &context](const auto& a, const auto& b) {
        if (++calls % 65536 == 0) context.checkpoint();
        return less(a, b);
    };
}

/// A cancel leaves the items unspecified.
template <class Range>
void checkedSort(Range& items, const Context& context) {
    std::size_t calls = 0;
    std::sort(items.begin(), items.end(), withCheckpoints(std::less(), calls, context));
}

}  // namespace burin

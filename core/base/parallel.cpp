#include "core/base/parallel.h"

#include <tbb/global_control.h>
#include <tbb/parallel_for.h>

#include <algorithm>

namespace burin {

void limitThreads(int count) {
    static std::unique_ptr<tbb::global_control> limit;
    limit.reset();
    if (count > 0) limit = std::make_unique<tbb::global_control>(tbb::global_control::max_allowed_parallelism, count);
}

void parallelFor(std::size_t count, const Context& context, const std::function<void(std::size_t)>& work) {
    const std::size_t reportEvery = std::max<std::size_t>(1, count / 200);
    std::atomic<std::size_t> done = 0;
    tbb::parallel_for(std::size_t{0}, count, [&](std::size_t i) {
        context.checkpoint();
        work(i);
        if (const std::size_t now = ++done; now % reportEvery == 0) context.report(double(now) / double(count));
    });
}

void parallelRuns(std::size_t count, std::size_t size, const Context& context,
                  const std::function<void(std::size_t, std::size_t)>& work) {
    parallelFor((count + size - 1) / size, context,
                [&](std::size_t run) { work(run * size, std::min(count, (run + 1) * size)); });
}

}  // namespace burin

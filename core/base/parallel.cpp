#include "core/base/parallel.h"

#include <tbb/global_control.h>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <future>

namespace burin {
namespace {

#ifdef BURIN_PLAIN_THREADS
/// ThreadSanitizer cannot see how TBB's library orders its tasks, so a build that looks for races uses this instead.
template <class Work>
void forEachIndex(std::size_t count, const Work& work) {
    std::atomic<std::size_t> next = 0;
    const auto take = [&] {
        for (std::size_t i = next++; i < count; i = next++) work(i);
    };
    if (tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism) == 1) return take();
    std::future<void> other = std::async(std::launch::async, take);
    take();
    other.get();
}
#else
template <class Work>
void forEachIndex(std::size_t count, const Work& work) {
    // A loop inside a cancelled one would otherwise return as if done, with items left out.
    tbb::task_group_context own(tbb::task_group_context::isolated);
    tbb::parallel_for(std::size_t{0}, count, work, own);
}
#endif

}  // namespace

void limitThreads(int count) {
    static std::unique_ptr<tbb::global_control> limit;
    limit.reset();
    if (count > 0) limit = std::make_unique<tbb::global_control>(tbb::global_control::max_allowed_parallelism, count);
}

void parallelFor(std::size_t count, const Context& context, const std::function<void(std::size_t)>& work) {
    const std::size_t reportEvery = std::max<std::size_t>(1, count / 200);
    std::atomic<std::size_t> done = 0;
    forEachIndex(count, [&](std::size_t i) {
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

void sideBySide(const std::function<void()>& first, const std::function<void()>& second) {
    forEachIndex(2, [&](std::size_t i) { (i == 0 ? first : second)(); });
}

}  // namespace burin

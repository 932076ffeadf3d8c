#include "core/pipeline/accuracy.h"

#include <fmt/format.h>

#include "core/base/number.h"
#include "core/document/job_post.h"
#include "core/toolpath/budget.h"

namespace burin {
namespace {

constexpr double kCoarsestSmoothing = 0.2;  ///< In mm, which is the most that controls' makers advise.

}  // namespace

Accuracy accuracyOf(const Job& job, const Operation& operation) {
    using namespace budget;
    const std::unique_ptr<const OperationSettings> own = settingsOf(operation);
    const OperationKind& kind = operationKind(operation.kind);
    const double tolerance = own->tolerance.value_or(toleranceOf(job));
    const double left = std::max(0.0, own->allowance);
    const bool roughs = kind.startsFromStock && !kind.drillsEntries;
    Accuracy accuracy{.tolerance = tolerance, .forPaths = tolerance, .smoothing = kBlending * tolerance};
    if (own->tolerance) accuracy.forPaths = planningToleranceOf(withTolerance(job, tolerance), *postOf(job));

    // Rounded corners come nearer to the holder's and the fixtures' clearances too.
    const double clearance =
        std::min(own->holderClearance, job.fixtures.empty() ? kInfinity : setupSettingsOf(job).fixtureClearance);
    const double fine = accuracy.smoothing;
    const double most = fine + kSpareStock * std::min(left, clearance);
    if (roughs) accuracy.smoothing = std::clamp(std::min(kRoughBlending * left, kCoarsestSmoothing), fine, most);
    accuracy.smoothing = own->smoothing.value_or(accuracy.smoothing);
    if (accuracy.smoothing > most + 1e-9)
        throw InputError(fmt::format(
            "a smoothing of {} mm is more than the {} mm that its tolerance, stock to leave and clearances allow",
            formatNumber(accuracy.smoothing, 4), formatNumber(most, 4)));
    accuracy.rough = roughs && accuracy.smoothing > fine;
    return accuracy;
}

}  // namespace burin

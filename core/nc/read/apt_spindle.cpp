#include "core/nc/read/apt_spindle.h"

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/base/vec.h"

namespace burin {
namespace {

/// The first number that does not belong to a word such as RANGE.
std::optional<double> rateIn(const AptRecord& record) {
    for (std::size_t i = 0; i < record.items.size(); ++i) {
        const bool owned = i > 0 && (record.items[i - 1] == "RANGE" || record.items[i - 1] == "MAXRPM");
        if (const std::optional<double> number = parseNumber(record.items[i]); number && !owned) return number;
    }
    return std::nullopt;
}

}  // namespace

void AptSpindle::apply(const AptRecord& record) {
    constexpr double kFoot = 304.8, kMetre = 1000;
    stated_ = fresh_ = true;
    turning_ = !record.has("OFF") && !record.has("ORIENT") && !record.has("LOCK") && !record.has("NEUTRL");
    if (!turning_) return;
    if (record.has("CLW") || record.has("CCLW")) reversed_ = record.has("CCLW");
    const std::optional<double> rate = rateIn(record);
    if (!rate) return;
    if (*rate < 0 || *rate > 1e8) throw InputError("the spindle's speed is not understood");
    atEdge_ = record.has("SFM") || record.has("SMM");
    rate_ = *rate * (record.has("SFM") ? kFoot : record.has("SMM") ? kMetre : 1);
}

double AptSpindle::speedFor(double diameter) const {
    if (!atEdge_) return rate_.value_or(0);
    return diameter > 0 ? rate_.value_or(0) / (kPi * diameter) : 0;
}

}  // namespace burin

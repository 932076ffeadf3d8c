#include "core/stock/tilted_cut.h"

namespace burin {
namespace {

/// The map sorts most of a ray into swept and clear. The probe is asked only where the map is in doubt, and at the
/// ends.
class TiltedCut {
public:
    TiltedCut(const DexelStock& stock, const TiltedSweep& sweep, int axis, int sheet)
        : stock_(stock),
          sweep_(sweep),
          probe_(sweep.probe),
          axis_(axis),
          sheet_(sheet),
          cell_(float(stock.pitch()[axis])),
          precision_(cell_ / (1 << kWallHalvings)),
          mapStep_(sweep.map.stepOf(sweep.mirror.col(axis))) {}

    void cutRay(int ray, float low, float high) {
        const std::span<const float> ends = stock_.ends(axis_, sheet_, ray);
        std::swap(crossingsBefore_, crossings_);
        crossings_.clear();
        if (ends.empty()) return;
        ray_ = ray;
        start_ = sweep_.mirror * stock_.pointOn(axis_, sheet_, ray, 0);
        mapStart_ = sweep_.map.placeOf(start_);
        for (std::size_t i = 0; i < ends.size(); i += 2) {
            const float from = std::max(low, ends[i]), to = std::min(high, ends[i + 1]);
            if (from >= to) continue;
            samples_.assign(1, {from, Side::Unknown});
            sortOut(from, to);
            takeSwept();
        }
    }

    std::vector<RayCut> cuts;

private:
    enum class Side { Clear, Swept, Unknown };
    struct Sample {
        float place;
        Side side;
    };
    /// Where a ray passes the sweep's surface, and how far that has moved from the ray before.
    struct Crossing {
        float place, shift;
        bool enters;
    };

    SweepMap::Place onMap(float place) const { return mapStart_ + mapStep_ * place; }
    bool isSwept(float place) { return probe_.hits(start_ + sweep_.mirror.col(axis_) * place); }

    Side sideByMap(float place) const {
        const SweepMap::Place at = onMap(place);
        const auto [low, high] = sweep_.map.rangeOver(at, at);
        if (at.z() < low || at.z() > high) return at.z() < low ? Side::Swept : Side::Clear;
        const auto [depth, doubt] = sweep_.map.estimateAt(at);
        return depth > doubt ? Side::Swept : depth < -doubt ? Side::Clear : Side::Unknown;
    }

    /// Appends samples after `from` up to `to`. Two that are more than a cell apart have nothing else between them.
    void sortOut(float from, float to) {
        const SweepMap::Place a = onMap(from), b = onMap(to);
        const auto [low, high] = sweep_.map.rangeOver(a, b);
        const bool swept = std::max(a.z(), b.z()) < low;
        if (swept || std::min(a.z(), b.z()) > high) {
            samples_.back().side = swept ? Side::Swept : Side::Clear;
            samples_.push_back({to, samples_.back().side});
        } else if (to - from <= cell_) {
            if (samples_.size() == 1) samples_[0].side = sideByMap(from);
            samples_.push_back({to, sideByMap(to)});
        } else {
            sortOut(from, (from + to) / 2);
            sortOut((from + to) / 2, to);
        }
    }

    void settle(Sample& sample) {
        if (sample.side == Side::Unknown) sample.side = isSwept(sample.place) ? Side::Swept : Side::Clear;
    }

    /// The sample to go on to from `index`. A short stretch of doubt between the two sides holds just the crossing.
    std::size_t after(std::size_t index) {
        constexpr float kOneCrossing = 2.5;
        const Sample& here = samples_[index];
        std::size_t next = index + 1;
        const auto near = [&](std::size_t i) { return samples_[i].place - here.place <= kOneCrossing * cell_; };
        while (samples_[next].side == Side::Unknown && next + 1 < samples_.size() && near(next + 1)) ++next;
        if (samples_[next].side != Side::Unknown && samples_[next].side != here.side) return next;
        settle(samples_[index + 1]);
        return index + 1;
    }

    void takeSwept() {
        settle(samples_[0]);
        float entered = samples_[0].place;
        for (std::size_t i = 0; i + 1 < samples_.size();) {
            const Sample a = samples_[i];
            i = after(i);
            const Sample b = samples_[i];
            if (a.side == b.side) continue;
            if (b.side == Side::Swept)
                entered = crossingBetween(b.place, a.place);
            else
                take(entered, crossingBetween(a.place, b.place));
        }
        if (samples_.back().side == Side::Swept) take(entered, samples_.back().place);
    }

    void take(float from, float to) {
        if (from < to) cuts.push_back({ray_, from, to});
    }

    float crossingBetween(float swept, float clear) {
        const bool enters = clear < swept;
        const Crossing* before = nullptr;
        for (const Crossing& other : crossingsBefore_)
            if (other.enters == enters &&
                (before == nullptr || std::abs(other.place - swept) < std::abs(before->place - swept)))
                before = &other;
        const std::optional<float> smooth = crossingWhereSmooth(swept, clear);
        const float place =
            smooth ? *smooth : searchFrom(before != nullptr ? before->place + before->shift : swept, swept, clear);
        crossings_.push_back({place, before != nullptr ? place - before->place : 0, enters});
        return place;
    }

    /// Where the map is nearly straight it gives the place, a hair inside the sweep, and the probe confirms it.
    std::optional<float> crossingWhereSmooth(float swept, float clear) {
        const SweepMap::Estimate in = sweep_.map.estimateAt(onMap(swept)), out = sweep_.map.estimateAt(onMap(clear));
        if (8 * std::max(in.doubt, out.doubt) > cell_ || in.depth <= 0 || out.depth >= 0) return std::nullopt;
        for (const float aim : {0.005F, 0.02F}) {  // In cells.
            const float share = std::max(0.0F, (in.depth - aim * cell_) / (in.depth - out.depth));
            if (const float place = swept + (clear - swept) * share; isSwept(place)) return place;
        }
        return std::nullopt;
    }

    /// By growing steps from a guess, which on a wall is nearly right, and then by halving.
    float searchFrom(float guess, float swept, float clear) {
        const auto isBetween = [&](float place) { return (place - swept) * (clear - place) > 0; };
        const auto test = [&](float place) {
            const bool inside = isSwept(place);
            (inside ? swept : clear) = place;
            return inside;
        };
        float step = std::copysign(0.99F * precision_, clear - swept);
        for (float place = guess; isBetween(place); step *= 4) place += test(place) ? step : -step;
        while (std::abs(clear - swept) > precision_ && isBetween((swept + clear) / 2)) test((swept + clear) / 2);
        return swept;
    }

    const DexelStock& stock_;
    const TiltedSweep& sweep_;
    Probe probe_;
    int axis_, sheet_, ray_ = 0;
    float cell_, precision_;
    Vec3 start_ = Vec3::Zero();  ///< Of the ray, mirrored.
    SweepMap::Place mapStep_, mapStart_ = SweepMap::Place::Zero();
    std::vector<Sample> samples_;
    std::vector<Crossing> crossings_, crossingsBefore_;
};

}  // namespace

void cutTiltedSheet(DexelStock& stock, const TiltedSweep& sweep, int axis, int sheet, int firstRay, int endRay,
                    float low, float high) {
    TiltedCut cut(stock, sweep, axis, sheet);
    for (int ray = firstRay; ray < endRay; ++ray) cut.cutRay(ray, low, high);
    stock.remove(axis, sheet, cut.cuts);
}

}  // namespace burin

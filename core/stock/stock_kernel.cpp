#include "core/stock/stock_kernel.h"

#include <algorithm>
#include <cmath>

#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_SSE4 | HWY_AVX3_DL | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128)
#define HWY_TARGET_INCLUDE "core/stock/stock_kernel.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace burin::kernel::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using CellTag = hn::CappedTag<float, kTileCells>;
using Cells = hn::Vec<CellTag>;

HWY_INLINE Cells all(double value) { return hn::Set(CellTag(), float(value)); }
HWY_INLINE Cells rootOf(Cells value) { return hn::Sqrt(hn::Max(value, all(0))); }

HWY_INLINE Cells riseAt(const Profile& body, Cells distance2) {
    const Cells corner = all(body.corner);
    if (!body.hasFlank() && body.corner == 0) return all(0);
    if (!body.hasFlank() && body.flat == 0) return corner - rootOf(corner * corner - distance2);
    const Cells out = hn::Max(hn::Sqrt(distance2) - all(body.flat), all(0));
    const Cells round = hn::Min(out, all(body.corner * body.sinFlank));
    return corner - rootOf(corner * corner - round * round) + (out - round) * all(body.tanFlank());
}

struct Centres {
    Cells x, y;
};

/// Of the cells from `first` on, in the tile that starts at `x0`.
template <class Row>
HWY_INLINE Centres centresOf(int first, double x0, const Row& row) {
    const hn::RebindToSigned<CellTag> whole;
    const auto index = hn::Iota(whole, first);
    return {hn::ConvertTo(CellTag(), hn::And(index, hn::Set(whole, kTile - 1))) * all(row.cell) + all(x0),
            hn::ConvertTo(CellTag(), hn::ShiftRight<3>(index)) * all(row.cell) + all(row.y)};
}

/// On a stroke that climbs with `sine`, how far down from a cell's nearest point the flank cuts the cell deepest. On a
/// stroke steeper than the flank, that is just within the rim.
HWY_INLINE Cells flankLead(const Profile& cutter, Cells aside2, double sine) {
    const Cells toRim = rootOf(all(cutter.radius * cutter.radius) - aside2) * all(0.999);
    const double margin = cutter.tanFlank() * cutter.tanFlank() * (1 - sine * sine) - sine * sine;
    return margin > 0 ? hn::Min(toRim, rootOf(aside2 * all(sine * sine / margin))) : toRim;
}

struct NoGauge {
    HWY_INLINE void take(std::ptrdiff_t, Cells, Cells, Cells, Cells) {}
};

class RowGauge {
public:
    explicit RowGauge(const Gauge& gauge) : gauge_(gauge) {}

    HWY_INLINE void take(std::ptrdiff_t first, Cells before, Cells after, Cells tip, Cells aside2) {
        const CellTag tag;
        if (hn::AllFalse(tag, after < before)) return;
        const Cells floor =
            gauge_.undersides != nullptr ? hn::LoadU(tag, gauge_.undersides + first) : all(gauge_.bottom);
        const Cells upper = hn::Max(before, floor), lower = hn::Max(after, floor);
        const Cells taken = hn::IfThenElseZero(aside2 <= all(gauge_.halfWidth * gauge_.halfWidth), upper - lower);
        const Cells middle = (upper + lower) * all(0.5) - tip;
        sum_ += taken;
        first_ += taken * middle;
        second_ += taken * (middle * middle + taken * taken * all(1.0 / 12));
        if (gauge_.partedAt == nullptr) return;
        const auto parted = hn::And(upper - floor >= all(gauge_.thinnest), lower - floor < all(gauge_.thinnest));
        if (hn::AllFalse(tag, parted)) return;
        hn::BlendedStore(all(gauge_.time), parted, tag, gauge_.partedAt + first);
        hn::BlendedStore(upper - floor, parted, tag, gauge_.lastThickness + first);
    }

    HWY_INLINE void addTo(Gauge& sums) const {
        const CellTag tag;
        if (hn::AllFalse(tag, sum_ > all(0))) return;
        sums.sum += hn::GetLane(hn::SumOfLanes(tag, sum_));
        sums.first += hn::GetLane(hn::SumOfLanes(tag, first_));
        sums.second += hn::GetLane(hn::SumOfLanes(tag, second_));
    }

private:
    Cells sum_ = all(0), first_ = all(0), second_ = all(0);
    Gauge gauge_;
};

/// Returns the tile's new top.
template <class AnyGauge>
HWY_INLINE float cutTile(int tile, double x0, const TileRow& row, const Profile& cutter, const Stroke& stroke,
                         double inverse, double sine, AnyGauge& gauge) {
    const std::ptrdiff_t first = std::ptrdiff_t(tile) * kTileCells;
    float* const heights = row.heights + first;
    const CellTag tag;
    Cells top = all(-3e38);
    for (int i = 0; i < kTileCells; i += int(hn::Lanes(tag))) {
        const auto [x, y] = centresOf(i, x0, row);
        const Cells along = (x * all(stroke.x) + y * all(stroke.y)) * all(inverse);
        const Cells across = x * all(stroke.y) - y * all(stroke.x);
        const Cells aside2 = across * across * all(inverse);
        const Cells before = hn::LoadU(tag, heights + i);
        Cells height = before;
        Cells t = along;
        for (int attempt = 0;; ++attempt) {
            t = hn::Min(hn::Max(t, all(0)), all(1));
            const Cells dx = x - t * all(stroke.x), dy = y - t * all(stroke.y);
            const Cells distance2 = dx * dx + dy * dy;
            const Cells left = all(stroke.low) + t * all(stroke.z) + riseAt(cutter, distance2);
            height = hn::IfThenElse(distance2 <= all(cutter.radius * cutter.radius), hn::Min(height, left), height);
            if (attempt == 1 || sine == 0) break;
            // On a slope the deepest cut is made further down: try where the flat first covers the cell.
            Cells back = rootOf(all(cutter.flat * cutter.flat) - aside2) * all(0.999) +
                         rootOf(all(cutter.corner * cutter.corner) - aside2) * all(sine);
            if (cutter.hasFlank() && cutter.flat > 0) back = hn::Max(back, flankLead(cutter, aside2, sine));
            t = along - back * all(std::sqrt(inverse));
        }
        hn::StoreU(height, tag, heights + i);
        gauge.take(first + i, before, height, all(stroke.low) + hn::Min(hn::Max(along, all(0)), all(1)) * all(stroke.z),
                   aside2);
        top = hn::Max(top, height);
    }
    return hn::GetLane(hn::MaxOfLanes(tag, top));
}

}  // namespace

template <class AnyGauge>
HWY_INLINE void cutRow(const TileRow& givenRow, const Profile& givenCutter, const Stroke& givenStroke,
                       AnyGauge& gauge) {
    // A vector's store may change anything but a local copy, which need not be read again after it.
    const TileRow row = givenRow;
    const Profile cutter = givenCutter;
    const Stroke stroke = givenStroke;
    const double run2 = stroke.x * stroke.x + stroke.y * stroke.y;
    const double inverse = run2 > 1e-12 ? 1 / run2 : 0;
    const double sine = stroke.z > row.cell / 8 && inverse > 0 ? stroke.z / std::sqrt(run2 + stroke.z * stroke.z) : 0;
    const double half = row.cell * (kTile - 1) / 2;
    const double behind = stroke.goesOn ? -half * (std::abs(stroke.x) + std::abs(stroke.y)) : -1e300;
    for (int tile = 0; tile < row.count; ++tile) {
        if (row.tops[tile] <= float(stroke.low)) continue;
        const double x0 = row.x + tile * kTile * row.cell;
        const double x = x0 + half, y = row.y + half;
        if (x * stroke.x + y * stroke.y < behind) continue;
        const double t = std::clamp((x * stroke.x + y * stroke.y) * inverse, 0.0, 1.0);
        const double dx = x - t * stroke.x, dy = y - t * stroke.y;
        const double gap = std::sqrt(dx * dx + dy * dy) - 1.4143 * half;
        if (gap > cutter.radius || (gap > cutter.flat && row.tops[tile] <= stroke.low + cutter.rise(gap))) continue;
        row.tops[tile] = cutTile(tile, x0, row, cutter, stroke, inverse, sine, gauge);
    }
}

void cutTileRow(const TileRow& row, const Profile& cutter, const Stroke& stroke) {
    NoGauge none;
    cutRow(row, cutter, stroke, none);
}

void cutGaugedTileRow(const TileRow& row, const Profile& cutter, const Stroke& stroke, Gauge& gauge) {
    RowGauge sums(gauge);
    cutRow(row, cutter, stroke, sums);
    sums.addTo(gauge);
}

double restOnTileRow(const FixedTileRow& row, const Profile& body, const Resting& resting) {
    const CellTag tag;
    const double half = row.cell * (kTile - 1) / 2;
    const double gapY = std::max(0.0, std::abs(row.y + half) - half - resting.halfY);
    double best = resting.floor;
    for (int tile = 0; tile < row.count && best <= resting.enough; ++tile) {
        if (row.tops[tile] <= best) continue;
        const double x0 = row.x + tile * kTile * row.cell;
        const double gapX = std::max(0.0, std::abs(x0 + half) - half - resting.halfX);
        if (gapX * gapX + gapY * gapY > 1.00001 * body.radius * body.radius) continue;
        Cells highest = all(-3e38);
        for (int i = 0; i < kTileCells; i += int(hn::Lanes(tag))) {
            const auto [x, y] = centresOf(i, x0, row);
            const Cells dx = hn::Max(hn::Abs(x) - all(resting.halfX), all(0));
            const Cells dy = hn::Max(hn::Abs(y) - all(resting.halfY), all(0));
            const Cells distance2 = dx * dx + dy * dy;
            const Cells height = hn::LoadU(tag, row.heights + std::ptrdiff_t(tile) * kTileCells + i);
            const auto holds = hn::And(distance2 <= all(body.radius * body.radius), height >= all(resting.bottom));
            highest = hn::IfThenElse(holds, hn::Max(highest, height - riseAt(body, distance2)), highest);
        }
        best = std::max<double>(best, hn::GetLane(hn::MaxOfLanes(tag, highest)));
    }
    return best;
}

}  // namespace burin::kernel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace burin::kernel {

HWY_EXPORT(cutTileRow);
HWY_EXPORT(cutGaugedTileRow);
HWY_EXPORT(restOnTileRow);

double restOnTiles(const FixedTileRow& row, const Profile& body, const Resting& resting) {
    return HWY_DYNAMIC_DISPATCH(restOnTileRow)(row, body, resting);
}

void cutGaugedTiles(const TileRow& row, const Profile& cutter, const Stroke& stroke, Gauge& gauge) {
    HWY_DYNAMIC_DISPATCH(cutGaugedTileRow)(row, cutter, stroke, gauge);
}

void cutTiles(const TileRow& row, const Profile& cutter, const Stroke& stroke) {
    HWY_DYNAMIC_DISPATCH(cutTileRow)(row, cutter, stroke);
}

}  // namespace burin::kernel
#endif

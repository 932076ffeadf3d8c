#include "core/stock/dexel_stock.h"

#include <fmt/format.h>

#include "core/base/error.h"
#include "core/stock/dexel_cut.h"

namespace burin {
namespace {

/// Material thinner than this is rounding's doing.
constexpr float kThinnestDexel = 1e-4F;

void appendUncut(std::span<const float> ends, std::span<const RayCut> cuts, std::vector<float>& out) {
    const auto keep = [&](float from, float to) {
        if (to - from < kThinnestDexel) return;
        out.push_back(from);
        out.push_back(to);
    };
    for (std::size_t i = 0; i < ends.size(); i += 2) {
        float from = ends[i];
        for (const RayCut& cut : cuts) {
            if (cut.to <= from || cut.from >= ends[i + 1] || cut.to <= cut.from) continue;
            keep(from, cut.from);
            from = cut.to;
        }
        keep(from, ends[i + 1]);
    }
}

}  // namespace

DexelStock::DexelStock(const Stock& stock, double cell) : blank_(stock) {
    const Vec3 size = stock.box.sizes();
    if (!(size.array() > 0).all()) throw InputError("the stock has no volume");
    if (!(cell > 0)) throw InputError("the simulation's cell must be more than 0");
    const Vec3 counts = (size.array() / cell - 1e-9).ceil().max(1);
    const double rays = counts.x() * counts.y() + counts.z() * (counts.x() + counts.y());
    if (rays > kMostRays)
        throw InputError(fmt::format("a cell of {:g} mm is too fine for this stock; {:.2g} mm would do", cell,
                                     1.1 * std::sqrt((size.x() * size.y() + size.z() * xy(size).sum()) / kMostRays)));
    pitch_ = size.cwiseQuotient(counts);
    counts_ = {int(counts.x()), int(counts.y()), int(counts.z())};
    for (int axis = 0; axis < 3; ++axis)
        for (int sheet = 0; sheet < count(sheetAxis(axis)); ++sheet)
            sheets_[axis].push_back(stock.round || sheet == 0 ? blankSheet(axis, sheet) : sheets_[axis].front());
}

DexelStock DexelStock::roughed(const Stock& stock, double cell, const TriangleMesh& part, double skin,
                               std::span<const Vec3> axes, const Context& context) {
    DexelStock made(stock, cell);
    const auto count = double(axes.size());
    for (std::size_t i = 0; i < axes.size(); ++i)
        cutDownToSkin(made, part, skin, axes[i], context.stage(double(i) / count, double(i + 1) / count));
    made.roughed_ = std::make_shared<DexelStock>(made);
    return made;
}

std::shared_ptr<const DexelStock::Sheet> DexelStock::blankSheet(int axis, int sheet) const {
    const Vec3 half = blank_.box.sizes() / 2;
    const int across = sheetAxis(axis);
    // Half the chord of a round blank that the sheet lies in.
    const double chord =
        blank_.round ? std::sqrt(std::max(0.0, square(blank_.radius()) - square(node(across, sheet) - half[across])))
                     : half[1 - across];
    const double reach = axis == 2 ? half.z() : chord;
    auto made = std::make_shared<Sheet>();
    for (int ray = 0; ray < count(rayAxis(axis)); ++ray) {
        if (axis == 2 ? std::abs(node(0, ray) - half.x()) < chord : chord > 0)
            made->ends.insert(made->ends.end(), {float(half[axis] - reach), float(half[axis] + reach)});
        made->starts.push_back(std::uint32_t(made->ends.size()));
    }
    return made;
}

int DexelStock::nodesBefore(int axis, float place) const {
    return int(std::clamp(place / pitch_[axis] + 0.5, 0.0, double(counts_[axis])));
}

std::span<const float> DexelStock::ends(int axis, int sheet, int ray) const {
    if (sheet < 0 || sheet >= count(sheetAxis(axis)) || ray < 0 || ray >= count(rayAxis(axis))) return {};
    const Sheet& rays = *sheets_[axis][sheet];
    return {rays.ends.data() + rays.starts[ray], rays.ends.data() + rays.starts[ray + 1]};
}

Vec3 DexelStock::pointOn(int axis, int sheet, int ray, double place) const {
    Vec3 point = origin();
    point[axis] += place;
    point[sheetAxis(axis)] += node(sheetAxis(axis), sheet);
    point[rayAxis(axis)] += node(rayAxis(axis), ray);
    return point;
}

void DexelStock::remove(int axis, int sheet, std::span<const RayCut> cuts) {
    if (cuts.empty()) return;
    const Sheet& old = *sheets_[axis][sheet];
    auto made = std::make_shared<Sheet>();
    made->starts.reserve(old.starts.size());
    made->ends.reserve(old.ends.size());
    for (int ray = 0; ray < count(rayAxis(axis)); ++ray) {
        std::size_t own = 0;
        while (own < cuts.size() && cuts[own].ray == ray) ++own;
        appendUncut({old.ends.data() + old.starts[ray], old.ends.data() + old.starts[ray + 1]}, cuts.first(own),
                    made->ends);
        cuts = cuts.subspan(own);
        made->starts.push_back(std::uint32_t(made->ends.size()));
    }
    made->ends.shrink_to_fit();
    sheets_[axis][sheet] = std::move(made);
}

void DexelStock::cut(const Profile& cutter, const Vec3& axis, std::span<const Stroke> strokes, const Context& context) {
    static const double kSameAxis = std::cos(radians(1));
    if (std::ranges::none_of(cutAxes_, [&](const Vec3& known) { return known.dot(axis) > kSameAxis; }))
        cutAxes_.push_back(axis);
    cutStrokes(*this, cutter, axis, strokes, context);
}

double DexelStock::volume() const {
    double length = 0;
    for (const auto& sheet : sheets_[2])
        for (std::size_t i = 0; i < sheet->ends.size(); i += 2) length += sheet->ends[i + 1] - sheet->ends[i];
    return length * pitch_.x() * pitch_.y();
}

std::size_t DexelStock::bytes() const {
    std::size_t total = 0;
    for (const auto& family : sheets_)
        for (const auto& sheet : family) total += sizeof(Sheet) + 4 * (sheet->starts.size() + sheet->ends.size());
    return total;
}

bool DexelStock::contains(const Vec3& point) const {
    if (!blank_.box.contains(point)) return false;
    const Vec3 local = point - origin();
    const std::span<const float> ray = ends(2, int(local.y() / pitch_.y()), int(local.x() / pitch_.x()));
    return (std::ranges::upper_bound(ray, float(local.z())) - ray.begin()) % 2 == 1;
}

std::optional<Vec3> DexelStock::surfaceNear(const Vec3& point) const {
    const auto nearest = [&](int axis) {
        return int(std::clamp((point[axis] - origin()[axis]) / pitch_[axis], 0.0, counts_[axis] - 1.0));
    };
    std::optional<Vec3> best;
    for (int axis = 0; axis < 3; ++axis) {
        const int sheet = nearest(sheetAxis(axis)), ray = nearest(rayAxis(axis));
        for (const float place : ends(axis, sheet, ray)) {
            const Vec3 end = pointOn(axis, sheet, ray, place);
            if (!best || (end - point).squaredNorm() < (*best - point).squaredNorm()) best = end;
        }
    }
    return best;
}

bool DexelStock::isUncut(const Vec3& point) const {
    const Vec3 half = blank_.box.sizes() / 2, out = (point - blank_.box.center()).cwiseAbs();
    const double side = blank_.round ? blank_.radius() - xy(out).norm() : xy(half - out).minCoeff();
    if (std::min(side, half.z() - out.z()) < 1e-3) return true;
    // A mesh's vertex is kept a little off the nodes, so it need not be the very end of its ray.
    const std::optional<Vec3> began = roughed_ ? roughed_->surfaceNear(point) : std::nullopt;
    return began && ((*began - point).norm() < 1e-3 || began == surfaceNear(point));
}

}  // namespace burin

#include "core/stock/stock_field.h"

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/stock/stock_kernel.h"

namespace burin {
namespace {

using kernel::kTile;
using kernel::kTileCells;
constexpr float kNoStock = -1e30F;
constexpr double kThinnest = 1e-4;  // Stock no thicker than this has been cut through.
using TileArray = Eigen::Array<float, kTileCells, 1>;

/// A tile's cell centres, measured from the start of a straight move.
struct TileFrame {
    TileFrame(const Vec2& firstCentre, double cell) {
        static const TileArray columns = TileArray::NullaryExpr([](Eigen::Index i) { return float(i % kTile); });
        static const TileArray rows = (TileArray::LinSpaced(0, kTileCells - 1) - columns) / kTile;
        x = columns * float(cell) + float(firstCentre.x());
        y = rows * float(cell) + float(firstCentre.y());
    }
    TileArray x, y;
};

/// Zero inside the radius and huge outside it; adding it is cheaper than selecting.
TileArray beyond(const TileArray& distance2, double radius) {
    return ((distance2 - float(radius * radius)) * 1e30F).max(0.0F).min(1e35F);
}

Box2 around(const Vec2& a, const Vec2& b, double radius) {
    return {a.cwiseMin(b).array() - radius, a.cwiseMax(b).array() + radius};
}

}  // namespace

double StockField::cellFor(const Stock& stock, double smallestRadius) {
    const double longer = xy(stock.box.sizes()).maxCoeff();
    return std::clamp(smallestRadius / 12, longer / 2500, longer / 400);
}

StockField::StockField(const Stock& stock, double smallestRadius)
    : stock_(stock), cell_(cellFor(stock, smallestRadius)) {
    const Vec2 size = xy(stock.box.sizes());
    tilesX_ = int(size.x() / cell_) / kTile + 1;
    tilesY_ = int(size.y() / cell_) / kTile + 1;
    heights_.resize(std::size_t(tilesX_) * tilesY_ * kTileCells);
    tileTops_.resize(std::size_t(tilesX_) * tilesY_);
    if (stock.underside) undersides_.resize(heights_.size());
    visitTiles(xy(stock.box), [&](int tile, const Vec2& first) {
        for (int i = 0; i < kTileCells; ++i) {
            const Vec2 at = first + Vec2(i % kTile, i / kTile) * cell_;
            const bool inside = stock.distanceTo(at) == 0;
            const double top = std::min(stock.box.max().z(), stock.top ? stock.top(at) : kInfinity);
            heights_[std::size_t(tile) * kTileCells + i] = inside ? std::max(float(top), kNoStock) : kNoStock;
            if (stock.underside)
                undersides_[std::size_t(tile) * kTileCells + i] =
                    float(std::clamp(stock.underside(at), stock.box.min().z(), stock.box.max().z()));
        }
        tileTops_[tile] = Eigen::Map<const TileArray>(&heights_[std::size_t(tile) * kTileCells]).maxCoeff();
    });
}

/// Calls `visit(first tile, count, centre of its first cell)` for each row of the tiles that meet `area`.
template <class Visit>
void StockField::visitRows(const Box2& area, Visit visit) const {
    const Vec2 origin = xy(stock_.box.min());
    const Vec2 low = ((area.min() - origin) / (kTile * cell_)).cwiseMax(0.0).cwiseMin(1e6);
    const Vec2 high = ((area.max() - origin) / (kTile * cell_)).cwiseMin(Vec2(tilesX_ - 1, tilesY_ - 1)).array() + 1e-9;
    const int x = int(low.x());
    for (int y = int(low.y()); y <= high.y() && x <= high.x(); ++y)
        visit(y * tilesX_ + x, int(high.x()) - x + 1, Vec2(origin + Vec2(x * kTile + 0.5, y * kTile + 0.5) * cell_));
}

/// The same, as `visit(tile, centre of its first cell)` for each tile.
template <class Visit>
void StockField::visitTiles(const Box2& area, Visit visit) const {
    visitRows(area, [&](int tile, int count, const Vec2& first) {
        for (int i = 0; i < count; ++i) visit(tile + i, Vec2(first.x() + i * kTile * cell_, first.y()));
    });
}

void StockField::cut(const Profile& cutter, const Vec3& from, const Vec3& to) {
    cutWithin(around(xy(from), xy(to), cutter.radius), cutter, from, to);
}

void StockField::cutWithin(const Box2& area, const Profile& cutter, const Vec3& from, const Vec3& to) {
    const Vec3 low = from.z() < to.z() ? from : to;
    const Vec3 step = from.z() < to.z() ? to - from : from - to;
    const kernel::Stroke stroke{low.z(), step.x(), step.y(), step.z()};
    visitRows(area, [&](int tile, int count, const Vec2& first) {
        kernel::cutTiles({&heights_[std::size_t(tile) * kTileCells], &tileTops_[tile], count, first.x() - low.x(),
                          first.y() - low.y(), cell_},
                         cutter, stroke);
        emptyCutThrough(tile, count);
    });
}

/// Under an overhang that is cut through there is air, which must not be taken for stock down to the bottom.
void StockField::emptyCutThrough(int firstTile, int count) {
    if (undersides_.empty()) return;
    for (std::size_t tile = firstTile; tile < std::size_t(firstTile) + count; ++tile) {
        if (tileTops_[tile] == kNoStock) continue;
        Eigen::Map<TileArray> heights(&heights_[tile * kTileCells]);
        const Eigen::Map<const TileArray> undersides(&undersides_[tile * kTileCells]);
        heights = (heights > undersides + float(kThinnest)).select(heights, kNoStock);
        tileTops_[tile] = heights.maxCoeff();
    }
}

Bite StockField::bite(const Profile& cutter, const Stroke& stroke, double rim, std::size_t time, bool goesOn) {
    const auto& [from, to] = stroke;
    const Vec3 low = from.z() <= to.z() ? from : to;
    const Vec3 step = from.z() <= to.z() ? to - from : from - to;
    kernel::Gauge gauge{.bottom = stock_.box.min().z(),
                        .thinnest = kThinnestWeb,
                        .halfWidth = cutter.radius - rim,
                        .time = double(time)};
    visitRows(around(xy(from), xy(to), cutter.radius), [&](int tile, int count, const Vec2& first) {
        const std::size_t index = std::size_t(tile) * kTileCells;
        if (!undersides_.empty()) gauge.undersides = &undersides_[index];
        if (!partedAt_.empty()) {
            gauge.partedAt = &partedAt_[index];
            gauge.lastThickness = &lastThickness_[index];
        }
        kernel::cutGaugedTiles(
            {&heights_[index], &tileTops_[tile], count, first.x() - low.x(), first.y() - low.y(), cell_}, cutter,
            {low.z(), step.x(), step.y(), step.z(), goesOn && step.z() == 0}, gauge);
        emptyCutThrough(tile, count);
    });
    const double area = square(cell_);
    return {gauge.sum * area, gauge.first * area, gauge.second * area};
}

void StockField::watchParting() {
    partedAt_.assign(heights_.size(), -1);
    lastThickness_.assign(heights_.size(), 0);
}

bool StockField::hasParted() const {
    return std::ranges::any_of(partedAt_, [](float time) { return time >= 0; });
}

Eigen::Array2i StockField::counts() const { return (xy(stock_.box.sizes()).array() / cell_ + 0.5).cast<int>().max(1); }

std::size_t StockField::indexOf(int x, int y) const {
    return (std::size_t(y / kTile) * tilesX_ + x / kTile) * kTileCells + y % kTile * kTile + x % kTile;
}

StockField::Column StockField::column(int x, int y) const {
    const std::size_t i = indexOf(x, y);
    const bool watched = !partedAt_.empty();
    return {undersides_.empty() ? float(stock_.box.min().z()) : undersides_[i], heights_[i],
            watched ? partedAt_[i] : -1, watched ? lastThickness_[i] : 0};
}

void StockField::cut(const Profile& cutter, const Vec3& from, const Move& move) {
    if (move.kind == MoveKind::Rapid) return;
    if (move.curve == Curve::Line) return cut(cutter, from, move.to);
    Pass chords{from};
    appendChords(from, move, kChordDeviation, chords);
    for (std::size_t i = 1; i < chords.size(); ++i) cut(cutter, chords[i - 1], chords[i]);
}

/// The order of cuts does not matter, so each worker takes a band of tiles through all the moves.
void StockField::cut(const Profile& cutter, const Vec3& axis, std::span<const Stroke> strokes, const Context& context) {
    ensure(axis == Vec3::UnitZ(), "only upright tools cut a height field");
    parallelRuns(tilesY_, tilesY_ / 16 + 1, context, [&](std::size_t begin, std::size_t end) {
        const auto yOf = [&](std::size_t row) { return stock_.box.min().y() + double(row * kTile) * cell_; };
        const Box2 band(Vec2(-kInfinity, yOf(begin) + cell_ / 4), Vec2(kInfinity, yOf(end) - cell_ / 4));
        for (const auto& [from, to] : strokes) {
            const Box2 area = around(xy(from), xy(to), cutter.radius).intersection(band);
            if (area.isEmpty()) continue;
            context.checkpoint();
            cutWithin(area, cutter, from, to);
        }
    });
}

/// The height of the body's lowest point when it rests on the stock, anywhere over `area`.
double StockField::restOver(const Profile& body, const Box2& area, double floor, double enough) const {
    kernel::Resting resting{area.sizes().x() / 2, area.sizes().y() / 2, stock_.box.min().z() + kThinnest,
                            std::max<double>(floor, kNoStock), enough};
    visitRows(around(area.min(), area.max(), body.radius), [&](int tile, int count, const Vec2& first) {
        const Vec2 at = first - area.center();
        if (resting.floor <= enough)
            resting.floor = kernel::restOnTiles(
                {&heights_[std::size_t(tile) * kTileCells], &tileTops_[tile], count, at.x(), at.y(), cell_}, body,
                resting);
    });
    return resting.floor > kNoStock ? resting.floor : floor;
}

double StockField::clearOver(const Profile& body, const Box2& area, double floor) const {
    const double lowest = floor + body.base;
    const double resting = restOver(body, area, lowest, kInfinity);
    return resting > lowest ? std::max(floor, resting - body.base) : floor;
}

bool StockField::touches(const Profile& body, const Vec3& tip) const {
    const double lowest = tip.z() + body.base;
    if (lowest >= stock_.box.max().z()) return false;
    return heightAt(xy(tip)) > lowest + body.rise(std::min(cell_, body.radius)) ||
           restOver(body, Box2(xy(tip)), lowest, lowest) > lowest;
}

double StockField::engagement(double radius, const Vec3& from, const Vec3& to, double floor) const {
    const double run = xy(to - from).norm();
    const double lowest = std::min(from.z(), to.z());
    if (run < 1e-9 || stock_.box.max().z() - lowest <= floor) return floor;
    const Eigen::Vector2f direction = (xy(to - from) / run).cast<float>();
    double best = floor;
    visitTiles(around(xy(from), xy(to), radius), [&](int tile, const Vec2& first) {
        if (tileTops_[tile] - lowest <= best) return;
        const TileFrame at(first - xy(from), cell_);
        const TileArray aside2 = (at.x * direction.y() - at.y * direction.x()).square();
        const TileArray entry =
            at.x * direction.x() + at.y * direction.y() - (float(radius * radius) - aside2).max(0.0F).sqrt();
        const TileArray missed = beyond(aside2, radius) + beyond((entry - float(run / 2)).square(), run / 2);
        const Eigen::Map<const TileArray> heights(&heights_[std::size_t(tile) * kTileCells]);
        best = std::max(best, (heights - entry * float((to.z() - from.z()) / run) - missed).maxCoeff() - from.z());
    });
    return best;
}

double StockField::collision(const Profile& body, const Pose& pose) const {
    if (pose.axis != Vec3::UnitZ()) return StockModel::collision(body, pose);
    return clearOver(body, Box2(xy(pose.tip)), pose.tip.z()) - pose.tip.z();
}

double StockField::engagement(double radius, const Vec3& axis, const Stroke& stroke, double floor) const {
    if (axis != Vec3::UnitZ()) return StockModel::engagement(radius, axis, stroke, floor);
    return engagement(radius, stroke.from, stroke.to, floor);
}

bool StockField::contains(const Vec3& point) const {
    return point.z() <= heightAt(xy(point)) && point.z() >= undersideAt(xy(point));
}

double StockField::volume() const {
    double heights = 0;
    for (std::size_t i = 0; i < heights_.size(); ++i)
        heights += std::max(0.0, heights_[i] - (undersides_.empty() ? stock_.box.min().z() : undersides_[i]));
    return heights * square(cell_);
}

double StockField::undersideAt(const Vec2& at) const {
    if (undersides_.empty() || !xy(stock_.box).contains(at)) return stock_.box.min().z();
    const Eigen::Vector2i cell = ((at - xy(stock_.box.min())) / cell_).cast<int>();
    return undersides_[indexOf(cell.x(), cell.y())];
}

double StockField::heightAt(const Vec2& at) const {
    if (!xy(stock_.box).contains(at)) return -kInfinity;
    const Eigen::Vector2i cell = ((at - xy(stock_.box.min())) / cell_).cast<int>();
    const float height = heights_[indexOf(cell.x(), cell.y())];
    return height > stock_.box.min().z() + kThinnest ? height : -kInfinity;
}

TriangleMesh StockField::roofAbove(double height) const {
    TriangleMesh roof;
    visitTiles(xy(stock_.box), [&](int tile, const Vec2& first) {
        const double top = tileTops_[tile];
        if (top <= std::max(height, stock_.box.min().z() + kThinnest)) return;
        const Box2 square(first.array() - cell_ / 2, first.array() + (kTile - 0.5) * cell_);
        const auto corner = [&](int i) { return withZ(square.corner(Box2::CornerType(i)), top); };
        roof.add(corner(0), corner(1), corner(3));
        roof.add(corner(0), corner(3), corner(2));
    });
    return roof;
}

}  // namespace burin

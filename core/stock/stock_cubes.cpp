#include "core/stock/stock_cubes.h"

#include <memory>
#include <utility>

namespace burin {
namespace {

constexpr double kMostCubesAlong = 1000;

/// The greatest height given within each square of a grid. Places beyond the grid count as on its edge.
class HighestOver {
public:
    HighestOver(const Box2& area, double cell)
        : origin_(area.min()),
          cell_(cell),
          heights_(Eigen::ArrayXXd::Constant(int(area.sizes().x() / cell) + 1, int(area.sizes().y() / cell) + 1,
                                             -kInfinity)) {}

    void raise(const Vec2& low, const Vec2& high, double height) {
        for (int y = along(low, 1); y <= along(high, 1); ++y)
            for (int x = along(low, 0); x <= along(high, 0); ++x) heights_(x, y) = std::max(heights_(x, y), height);
    }

    double at(const Vec2& place) const { return heights_(along(place, 0), along(place, 1)); }

private:
    int along(const Vec2& place, int axis) const {
        return std::clamp(int((place[axis] - origin_[axis]) / cell_), 0,
                          int(axis == 0 ? heights_.rows() : heights_.cols()) - 1);
    }

    Vec2 origin_;
    double cell_;
    Eigen::ArrayXXd heights_;
};

/// How far a cube reaches from its centre along a set-up's axes.
Vec3 reachOf(double side, const Eigen::Matrix3d& toPart) {
    return toPart.cwiseAbs().transpose() * Vec3::Constant(side / 2);
}

}  // namespace

StockCubes::StockCubes(const Stock& stock, double count)
    : box_(stock.box),
      side_(std::max(std::cbrt(stock.box.volume() / count), stock.box.sizes().maxCoeff() / kMostCubesAlong)),
      counts_((stock.box.sizes().array() / side_).ceil().cast<int>().max(1) + 2),
      solid_(std::size_t(counts_.prod())) {
    const double radius = stock.round ? stock.radius() + side_ * std::numbers::sqrt2 / 2 : kInfinity;
    const std::size_t layer = std::size_t(counts_.x()) * counts_.y();
    for (int y = 1; y + 1 < counts_.y(); ++y)
        for (int x = 1; x + 1 < counts_.x(); ++x)
            solid_[layer + y * counts_.x() + x] =
                (Vec2(x - 0.5, y - 0.5) * side_ - xy(box_.sizes()) / 2).norm() <= radius;
    for (int z = 2; z + 1 < counts_.z(); ++z) std::copy_n(&solid_[layer], layer, &solid_[z * layer]);
}

/// Calls `visit(index, centre in the set-up's coordinates)` for each cube that stands.
template <class Visit>
void StockCubes::visitSolid(const Eigen::Matrix3d& toPart, const Context& context, Visit visit) const {
    const Vec3 step = toPart.row(0) * side_;
    std::size_t index = 0;
    for (int z = 0; z < counts_.z(); ++z) {
        context.checkpoint();
        for (int y = 0; y < counts_.y(); ++y) {
            const Vec3 first = toPart.transpose() * (box_.min() + Vec3(-0.5, y - 0.5, z - 0.5) * side_);
            for (int x = 0; x < counts_.x(); ++x, ++index)
                if (solid_[index] != 0) visit(index, Vec3(first + x * step));
        }
    }
}

std::size_t StockCubes::indexAt(const Vec3& point) const {
    const Eigen::Array3i cube = ((point - box_.min()).array() / side_).max(0).min(1e6).cast<int>().min(counts_ - 3) + 1;
    return (std::size_t(cube.z()) * counts_.y() + cube.y()) * counts_.x() + cube.x();
}

bool StockCubes::contains(const Vec3& point) const { return box_.contains(point) && solid_[indexAt(point)] != 0; }

std::vector<unsigned> StockCubes::pieces(std::span<const Vec3> seeds,
                                         const std::function<unsigned(const Vec3&)>& touchesAt,
                                         const Context& context) const {
    const std::size_t row = counts_.x(), layer = row * counts_.y();
    std::vector<std::uint8_t> unseen = solid_;
    std::vector<std::size_t> waiting;
    std::vector<unsigned> all;
    for (const Vec3& point : seeds) {
        const std::size_t seed = indexAt(point);
        if (std::exchange(unseen[seed], 0) == 0) continue;
        context.checkpoint();
        unsigned& touches = all.emplace_back();
        for (waiting.push_back(seed); !waiting.empty();) {
            const std::size_t i = waiting.back();
            waiting.pop_back();
            bool buried = true;
            for (const std::size_t next : {i - layer, i + layer, i - row, i + row, i - 1, i + 1}) {
                buried &= solid_[next] != 0;
                if (std::exchange(unseen[next], 0) != 0) waiting.push_back(next);
            }
            if (buried) continue;
            const Eigen::Array3i cube(int(i % row), int(i % layer / row), int(i / layer));
            touches |= touchesAt(box_.min().array() + (cube.cast<double>() - 0.5) * side_);
        }
    }
    return all;
}

void StockCubes::remove(const StockField& field, const Eigen::Matrix3d& toPart, const Context& context) {
    const Box2 area = xy(field.stock().box);
    const Vec3 reach = reachOf(side_, toPart);
    // A wall may stand anywhere between a high cell's centre and the next.
    const Vec2 spread = xy(reach).array() + field.cell();
    HighestOver tops(area, std::max(side_ / 2, field.cell()));
    for (int y = 0; (y + 0.5) * field.cell() <= area.sizes().y(); ++y) {
        context.checkpoint();
        for (int x = 0; (x + 0.5) * field.cell() <= area.sizes().x(); ++x) {
            const Vec2 at = area.min() + Vec2(x + 0.5, y + 0.5) * field.cell();
            tops.raise(at - spread, at + spread, field.heightAt(at));
        }
    }
    visitSolid(toPart, context, [&](std::size_t index, const Vec3& centre) {
        if (centre.z() - reach.z() > tops.at(xy(centre))) solid_[index] = 0;
    });
}

Stock StockCubes::seenFrom(const Eigen::Matrix3d& toPart, const Context& context) const {
    Box3 whole;
    for (int corner = 0; corner < 8; ++corner) whole.extend(toPart.transpose() * box_.corner(Box3::CornerType(corner)));
    const Vec3 reach = reachOf(side_, toPart);
    const auto tops = std::make_shared<HighestOver>(xy(whole), side_ / 2);
    const std::size_t row = counts_.x();
    const std::size_t layer = row * counts_.y();
    Box3 standing;
    visitSolid(toPart, context, [&](std::size_t i, const Vec3& centre) {
        const bool buried = (solid_[i - 1] & solid_[i + 1] & solid_[i - row] & solid_[i + row] & solid_[i - layer] &
                             solid_[i + layer]) != 0;
        if (buried) return;
        standing.extend(centre - reach).extend(centre + reach);
        tops->raise(xy(centre - reach), xy(centre + reach), centre.z() + reach.z());
    });
    return {standing.isEmpty() ? whole : whole.intersection(standing), false,
            [tops](const Vec2& place) { return tops->at(place); }};
}

}  // namespace burin

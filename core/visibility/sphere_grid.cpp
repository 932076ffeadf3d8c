// Each hemisphere is a fan of flat triangles, the sectors, cut into rings of equal triangles. A point `ring` out from
// the pole and `along` from the sector's side goes to the height 1 - (ring / rings)² and to the share along / ring of
// the sector's longitudes. That map keeps areas.
#include "core/visibility/sphere_grid.h"

#include <fmt/format.h>

#include "core/base/error.h"

namespace burin {
namespace {

/// Parts are round about the axes. With its rings askew to them, a grid counts such a cone's cells without bias.
const Eigen::Matrix3d& skew() {
    static const Eigen::Matrix3d rotation = Eigen::AngleAxisd(1.1, Vec3(0.61, 0.73, 0.31).normalized()).matrix();
    return rotation;
}

}  // namespace

SphereGrid::SphereGrid(int cells) {
    if (cells < kFewestCells || cells > kMostCells)
        throw InputError(fmt::format("the sphere takes {} to {} cells, not {}", kFewestCells, kMostCells, cells));
    for (const int sectors : {4, 5, 6}) {
        const int rings = std::max(1, int(std::lround(std::sqrt(cells / (2.0 * sectors)))));
        if (std::abs(2 * sectors * rings * rings - cells) >= std::abs(2 * sectors_ * rings_ * rings_ - cells)) continue;
        sectors_ = sectors;
        rings_ = rings;
    }
    vertices_.resize(std::size_t(sectors_) * rings_ * rings_ + 2);
    for (const bool south : {false, true}) {
        for (int sector = 0; sector < sectors_; ++sector) {
            for (int ring = 0; ring <= rings_; ++ring)
                for (int along = 0; along < std::max(1, ring); ++along)
                    vertices_[vertexAt(south, sector, ring, along)] = directionAt(south, sector, ring, along);
            for (int ring = 0; ring < rings_; ++ring)
                for (int place = 0; place <= 2 * ring; ++place) addCell(south, sector, ring, place);
        }
    }
}

Vec3 SphereGrid::directionAt(bool south, int sector, double ring, double along) const {
    const double height = 1 - square(ring / rings_);
    const double longitude = (sector + (ring > 0 ? along / ring : 0)) * 2 * kPi / sectors_;
    const double out = std::sqrt(1 - height * height);
    return skew() * Vec3(out * std::cos(longitude), out * std::sin(longitude), south ? -height : height);
}

std::uint32_t SphereGrid::vertexAt(bool south, int sector, int ring, int along) const {
    const int first = south && ring < rings_ ? 1 + sectors_ * rings_ * (rings_ + 1) / 2 : 0;
    if (ring == 0) return first;
    return first + 1 + sectors_ * ring * (ring - 1) / 2 + (sector * ring + along) % (sectors_ * ring);
}

std::uint32_t SphereGrid::indexOf(bool south, int sector, int ring, int place) const {
    return ((south ? sectors_ : 0) + (sector + sectors_) % sectors_) * rings_ * rings_ + ring * ring + place;
}

/// Cells at even places point to the pole, the others away from it.
void SphereGrid::addCell(bool south, int sector, int ring, int place) {
    const auto vertex = [&](int out, int side) { return vertexAt(south, sector, ring + out, place / 2 + side); };
    const std::uint32_t before =
        place > 0 ? indexOf(south, sector, ring, place - 1) : indexOf(south, sector - 1, ring, 2 * ring);
    const std::uint32_t after =
        place < 2 * ring ? indexOf(south, sector, ring, place + 1) : indexOf(south, sector + 1, ring, 0);
    if (place % 2 == 0) {
        const std::uint32_t outer =
            ring + 1 < rings_ ? indexOf(south, sector, ring + 1, place + 1) : indexOf(!south, sector, ring, place);
        centres_.push_back(directionAt(south, sector, ring + 2.0 / 3, place / 2.0 + 1.0 / 3));
        corners_.push_back({vertex(0, 0), vertex(1, 0), vertex(1, 1)});
        neighbours_.push_back({before, outer, after});
    } else {
        centres_.push_back(directionAt(south, sector, ring + 1.0 / 3, (place - 1) / 2.0 + 2.0 / 3));
        corners_.push_back({vertex(0, 0), vertex(1, 1), vertex(0, 1)});
        neighbours_.push_back({before, after, indexOf(south, sector, ring - 1, place - 1)});
    }
    if (!south) return;
    std::swap(corners_.back()[1], corners_.back()[2]);
    std::swap(neighbours_.back()[0], neighbours_.back()[2]);
}

std::size_t SphereGrid::cellAt(const Vec3& direction) const {
    const Vec3 own = skew().transpose() * direction.normalized();
    const double turns = std::atan2(own.y(), own.x()) / (2 * kPi);
    const double sectors = (turns - std::floor(turns)) * sectors_;
    const int sector = std::min(sectors_ - 1, int(sectors));
    const double out = rings_ * std::sqrt(std::max(0.0, 1 - std::abs(own.z())));
    const double along = (sectors - sector) * out;
    const int ring = std::min(rings_ - 1, int(out));
    const int place = 2 * int(along) + (along - int(along) > out - ring ? 1 : 0);
    return indexOf(own.z() < 0, sector, ring, std::min(place, 2 * ring));
}

}  // namespace burin

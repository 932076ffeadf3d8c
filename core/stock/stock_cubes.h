#pragma once
#include <cstdint>

#include "core/base/context.h"
#include "core/stock/stock_field.h"

namespace burin {

/// What a StandingStock remembers of earlier set-ups, as cubes. A cube goes only when all of it is known to be gone, so
/// this holds the true stock and a thin skin more. A `toPart` turns a set-up's coordinates into the stock's own.
class StockCubes {
public:
    explicit StockCubes(const Stock& stock, double count = 12e6);

    /// About how thick the skin is.
    double skin() const { return 3 * side_; }

    double side() const { return side_; }

    bool contains(const Vec3& point) const;

    /// For each piece that holds one of the `seeds`, all the bits that `touchesAt(centre)` gives for its outer cubes.
    std::vector<unsigned> pieces(std::span<const Vec3> seeds, const std::function<unsigned(const Vec3&)>& touchesAt,
                                 const Context& context) const;

    /// Takes away what lies above `field`, which began as `seenFrom(toPart)` or as the stock itself.
    void remove(const StockField& field, const Eigen::Matrix3d& toPart, const Context& context = {});

    /// The stock as a tool that is upright in that set-up meets it.
    Stock seenFrom(const Eigen::Matrix3d& toPart, const Context& context = {}) const;

private:
    template <class Visit>
    void visitSolid(const Eigen::Matrix3d& toPart, const Context& context, Visit visit) const;

    std::size_t indexAt(const Vec3& point) const;

    Box3 box_;
    double side_;
    Eigen::Array3i counts_;            ///< With a layer of empty cubes all round.
    std::vector<std::uint8_t> solid_;  ///< X fastest.
};

}  // namespace burin

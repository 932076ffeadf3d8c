// Quick, coarse answers to what a tool would do in one set-up, without making a toolpath.
#pragma once
#include "core/document/setups.h"
#include "core/document/workpiece.h"
#include "core/feature/faces.h"
#include "core/strategy/strategy.h"
#include "core/visibility/obstacles.h"

namespace burin {

/// The heights of stock above its own bottom, at the centres of square cells.
struct StockMap {
    /// Cells are fine enough for the stock, and no finer than a tool of `radius` needs.
    StockMap(const Stock& stock, double radius);

    Vec2 centre(Eigen::Index x, Eigen::Index y) const {
        return xy(box.min()) + Vec2(double(x) + 0.5, double(y) + 0.5) * cell;
    }

    /// The volume by which this stands more than `skin` above `lower`.
    double volumeAbove(const StockMap& lower, double skin) const;

    /// What stands in both this and `other`, a map of the same cells.
    StockMap lowerOf(const StockMap& other) const;

    /// Raises the stock within `radius` of a place to that of `before`, or to the place's height if that is less.
    void restore(const StockMap& before, const Vec3& place, double radius);
    /// Lowers the stock within `radius` of a place to the place's height.
    void bore(const Vec3& place, double radius);
    /// The lowest that the stock stands within a cell of a place.
    double lowestNear(const Vec2& at) const;

    Stock asStock() const;

    Box3 box;
    double cell;
    Eigen::ArrayXXf heights;
};

/// A map up to the underside of the overhangs that another side has left.
StockMap airUnder(Stock stock, double radius);

/// Whether a cell lies below `level` with higher stock somewhere on all four sides of it.
bool hasWellDownTo(const StockMap& map, double level);

/// Why a tool does not finish a point. Each says that the causes before it do not apply.
enum class Miss { Hidden, TooTight, TooLow, Fixture, Holder, None };

/// One set-up, in the machine's coordinates. Not to be shared between threads.
class Survey {
public:
    Survey(const Job& job, const Workpiece& workpiece, const Stage& stage, const Context& context);

    const Eigen::Matrix3d& toPart() const { return toPart_; }

    /// What would be left of `stock` after roughing. A wall counts as reached from within a cell.
    StockMap roughed(const StockMap& stock, const Tool& tool, double allowance, const Context& context) const;

    /// For points in work coordinates.
    std::vector<Miss> misses(std::span<const SurfacePoint> points, const Tool& tool, const Context& context) const;

    /// How a tool comes at a point, and where its tip then is.
    struct Reach {
        Miss miss = Miss::Hidden;
        Vec3 tip = Vec3::Zero();
    };
    /// For a flat or bull-nose cutter, which finishes a floor with any of its end and a wall with its side. Points on
    /// other faces count as hidden.
    std::vector<Reach> sideMilling(std::span<const SurfacePoint> points, std::span<const FaceKind> kinds,
                                   const Tool& tool, const Context& context) const;
    /// The height at which the tool comes to rest over a place; `floor` if that is more.
    double restingHeight(const Vec2& at, const Tool& tool, double floor, const Context& context) const;
    /// Minus infinity when there are none. With their clearance.
    double topOfFixtures() const { return fixtures_ ? fixtures_->bounds().max().z() + fixtureClearance_ : -kInfinity; }

    /// Where the tip goes to finish a point.
    Vec3 tipFor(const SurfacePoint& point, const Tool& tool) const;

    /// Where the tip goes to lower `before` to `after`.
    std::vector<Vec3> tipsBetween(const StockMap& before, const StockMap& after, const Tool& tool, double allowance,
                                  const Context& context) const;

    /// How far above the tips the part or a fixture stands, at most, within `radius` of them.
    double greatestRise(std::span<const Vec3> tips, double radius, const Context& context) const;

    /// The same for a holder's bodies: how far above the tips its face must be.
    double greatestRise(std::span<const Vec3> tips, const Assembly& holder, const Context& context) const;

    /// Whether the cutter, with its tip there, can move far enough in some direction for a ramp.
    bool hasRoomToRamp(const Vec3& tip, const Tool& tool, const Context& context) const;

    /// Frees the turned part's tree and the tools' drops, which are made again when next needed.
    void release() const;

private:
    /// A tool's drops over a grid, which do not depend on what stock stands there.
    struct ToolDrops {
        Tool tool;
        double allowance, cell;
        Vec3 corner;
        Eigen::ArrayXXf tips;
    };

    const HeightTree& part(const Context& context) const;
    Probe probeFor(const Tool& tool, double allowance, const Context& context) const;
    const Eigen::ArrayXXf& drops(const StockMap& stock, const Tool& tool, double allowance,
                                 const Context& context) const;
    Vec3 normalOf(const SurfacePoint& point) const;

    Eigen::Matrix3d toPart_;
    std::shared_ptr<const Surface> surface_;
    mutable std::shared_ptr<const HeightTree> part_;
    mutable std::vector<ToolDrops> drops_;
    std::optional<HeightTree> fixtures_;
    double tolerance_, fixtureClearance_;
    bool closed_;
};

}  // namespace burin

#pragma once
#include <vector>

#include "core/base/context.h"
#include "core/contact/profile.h"
#include "core/mesh/triangle_mesh.h"
#include "core/stock/load.h"
#include "core/stock/stock.h"
#include "core/stock/stock_model.h"
#include "core/toolpath/move.h"

namespace burin {

/// The fast path, which only upright tools cut: the stock as its height at the centres of a square grid. That is the
/// whole truth for an upright tool, down to the cell's size: a fin thinner than a cell may go unseen.
class StockField final : public StockModel {
public:
    StockField(const Stock& stock, double smallestRadius);

    /// A twelfth of `smallestRadius`, or what keeps the longer side between 400 and 2,500 cells.
    static double cellFor(const Stock& stock, double smallestRadius);

    const Stock& blank() const override { return stock_; }
    double resolution() const override { return cell_; }
    bool contains(const Vec3& point) const override;
    double volume() const override;
    using StockModel::cut;
    /// On all workers.
    void cut(const Profile& cutter, const Vec3& axis, std::span<const Stroke> strokes, const Context& context) override;
    double collision(const Profile& body, const Pose& pose) const override;
    double engagement(double radius, const Vec3& axis, const Stroke& stroke, double floor) const override;

    const Stock& stock() const { return stock_; }
    double cell() const { return cell_; }

    /// Takes away what the cutter sweeps on the straight move, or a little less where the move slopes.
    void cut(const Profile& cutter, const Vec3& from, const Vec3& to);
    void cut(const Profile& cutter, const Vec3& from, const Move& move);

    /// As `cut`, and returns the volume taken and its moments. Stock within `rim` of the cutter's sides does not count:
    /// there a whole cell goes for the least overlap. `time` is kept for the cells that it cuts through.
    /// `goesOn` says that the stroke continues a straight move that this cutter has been cutting, which saves work.
    Bite bite(const Profile& cutter, const Stroke& stroke, double rim, std::size_t time, bool goesOn = false);

    /// Stock thinner than this holds nothing together.
    static constexpr double kThinnestWeb = 0.1;

    /// From now on `bite` remembers when it cuts through a cell.
    void watchParting();
    bool hasParted() const;

    struct Column {
        float underside, top;
        float partedAt;       ///< The time at which it was cut through; negative if it has not been.
        float lastThickness;  ///< What it held until then.
    };
    Eigen::Array2i counts() const;
    Vec2 centreOf(int x, int y) const { return xy(stock_.box.min()) + Vec2(x + 0.5, y + 0.5) * cell_; }
    Column column(int x, int y) const;

    /// The lowest tip height at which `body` is clear of the stock everywhere over `area`; `floor` if that is more.
    double clearOver(const Profile& body, const Box2& area, double floor) const;

    /// Whether `body`, with the tool's tip at `tip`, overlaps the stock.
    bool touches(const Profile& body, const Vec3& tip) const;

    /// How high above the tip the stock stands where a cylinder of `radius` newly meets it on the straight move;
    /// `floor` if that is more.
    double engagement(double radius, const Vec3& from, const Vec3& to, double floor) const;

    /// The underside in the cell that holds `at`. Collisions do not know of it: to a tool that comes from above,
    /// the stock reaches down to the bottom until it is cut through.
    double undersideAt(const Vec2& at) const;

    /// The height in the cell that holds `at`; minus infinity where there is no stock.
    double heightAt(const Vec2& at) const;

    /// Level squares, eight cells wide, that cover all the stock that stands above `height`.
    TriangleMesh roofAbove(double height) const;

private:
    template <class Visit>
    void visitRows(const Box2& area, Visit visit) const;
    template <class Visit>
    void visitTiles(const Box2& area, Visit visit) const;
    std::size_t indexOf(int x, int y) const;
    void cutWithin(const Box2& area, const Profile& cutter, const Vec3& from, const Vec3& to);
    void emptyCutThrough(int firstTile, int count);
    double restOver(const Profile& body, const Box2& area, double floor, double enough) const;

    Stock stock_;
    double cell_;
    int tilesX_, tilesY_;
    std::vector<float> heights_;  ///< Tile after tile, each row by row.
    std::vector<float> tileTops_;
    std::vector<float> undersides_, partedAt_, lastThickness_;  ///< Each like the heights, or empty.
};

}  // namespace burin

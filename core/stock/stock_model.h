// The one interface to stock, however it is kept.
#pragma once
#include <span>

#include "core/base/context.h"
#include "core/contact/profile.h"
#include "core/stock/stock.h"
#include "core/toolpath/move.h"

namespace burin {

/// A straight move of a tool's tip.
struct Stroke {
    Vec3 from, to;
};

/// Material that tools cut away. An `axis` is of length 1, and points from the tip toward the holder. Answers are good
/// to about the resolution. The two queries work for any axis by asking `contains`; a model may have a quicker way.
class StockModel {
public:
    /// Arcs are cut as chords that stay this close to them.
    static constexpr double kChordDeviation = 0.01;

    virtual ~StockModel() = default;

    /// What it was before any cut.
    virtual const Stock& blank() const = 0;
    virtual double resolution() const = 0;
    virtual bool contains(const Vec3& point) const = 0;
    virtual double volume() const = 0;

    /// Takes away what `cutter` sweeps on the strokes. Many at once are quicker than one at a time.
    virtual void cut(const Profile& cutter, const Vec3& axis, std::span<const Stroke> strokes,
                     const Context& context) = 0;

    /// The same for the feed moves of a path, each along the axis that it ends with.
    void cut(const Profile& cutter, const Toolpath& path, const Context& context);

    /// How far `body` must be drawn back along the axis to be clear of the stock; 0 when it is clear.
    virtual double collision(const Profile& body, const Pose& pose) const;

    /// How far up from the tip the stock stands where a cylinder of `radius` newly meets it on the stroke; `floor` if
    /// that is more.
    virtual double engagement(double radius, const Vec3& axis, const Stroke& stroke, double floor) const;

protected:
    StockModel() = default;
    StockModel(const StockModel&) = default;
    StockModel& operator=(const StockModel&) = default;

private:
    double highestAlong(const Vec3& foot, const Vec3& axis, double floor) const;
};

}  // namespace burin

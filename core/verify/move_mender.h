// Safe moves in place of faulty ones, for one upright tool. For this folder alone.
#pragma once
#include <optional>
#include "core/contact/probe.h"
#include "core/toolpath/drape.h"
#include "core/toolpath/move.h"

namespace burin {

inline constexpr double kRapidClearance = 1;

/// A point is pushed sideways off a wall, and lifted off anything else. A path that is raised stays safe, since the
/// tool rises without end.
class MoveMender {
public:
    /// `tree` must outlive this.
    MoveMender(const HeightTree& tree, const Tool& tool, double tolerance);

    /// The tip itself where it is safe.
    Vec3 cleared(const Vec3& tip);

    /// In place of the feed move from `start`. `from` and `to` are its ends, cleared.
    std::vector<Move> feed(const Vec3& start, const Move& move, const Vec3& from, const Vec3& to);

    /// It stays over `stockTop` while it is a rapid.
    std::vector<Move> rapid(const Vec3& from, const Vec3& to, double stockTop);

private:
    /// A point of the path as written, and where it goes.
    struct Station {
        Vec3 written, safe;
        bool pushed() const { return xy(written) != xy(safe); }
    };

    std::optional<Vec3> pushed(const Vec3& tip, double farthest);
    void connect(const Station& a, const Station& b, int halvings, Pass& out);
    void ride(const Vec3& a, const Vec3& b, Pass& out);

    Probe exact_, grazing_;
    Draper draper_;
    double tolerance_, radius_;
};

}  // namespace burin

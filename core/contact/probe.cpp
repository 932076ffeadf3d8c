#include "core/contact/probe.h"

#include "core/base/error.h"
#include "core/base/parallel.h"

namespace burin {

Probe::Probe(const HeightTree& tree, const Assembly& bodies) : tree_(&tree), count_(bodies.size()) {
    ensure(count_ >= 1, "an assembly has a cutter");
    if (count_ > kFew)
        many_ = bodies;
    else
        std::ranges::copy(bodies, few_.begin());
}

Probe Probe::grown(double layer) const {
    Probe other = *this;
    for (Profile& body : std::span(count_ > kFew ? other.many_.data() : other.few_.data(), count_))
        body = body.grown(layer);
    for (Avoided& each : other.avoided_) each.body = each.body.grown(layer);
    return other;
}

Probe Probe::avoiding(const HeightTree& other, std::span<const Profile> bodies) const {
    Probe more = *this;
    for (const Profile& body : bodies) more.avoided_.push_back({&other, body});
    return more;
}

Box2 Probe::reach(double lowest) const {
    Box2 area = xy(tree_->bounds_);
    const auto extend = [&](const Box3& bounds, const Profile& body) {
        if (bounds.max().z() - body.base > lowest)
            area.extend(Box2(xy(bounds.min()).array() - body.radius, xy(bounds.max()).array() + body.radius));
    };
    for (const Profile& body : bodies()) extend(tree_->bounds_, body);
    for (const Avoided& each : avoided_) extend(each.tree->bounds_, each.body);
    return area;
}

double Probe::askBody(const HeightTree& tree, const Profile& body, std::int32_t& hint, const Question& question,
                      double best) {
    const auto& [from, to, enough, known] = question;
    const double lowest = std::min(from.z(), to.z());
    if (best > enough || tree.bounds_.max().z() - body.base - lowest <= best) return best;
    const auto local = [&](const Vec3& p, double z) {
        return kernel::Point{p.x() - tree.origin_.x(), p.y() - tree.origin_.y(), z + body.base - tree.origin_.z()};
    };
    if (xy(to - from).squaredNorm() < 1e-20)
        return kernel::drop(tree.view(), body, {local(from, lowest), {}, best, enough}, hint);
    return kernel::sweep(
        tree.view(), body,
        {local(from, from.z()), local(to, to.z()), best, enough, known != Known::Neither, known == Known::BothEnds});
}

double Probe::ask(const Vec3& from, const Vec3& to, double floor, double enough, Known known) {
    const Question question{from, to, enough, known};
    // The kernels multiply the best height by a face's cosine, and for an upright face infinity would give no number.
    constexpr double kLowest = -1e30;
    double best = std::max(floor, kLowest);
    const std::span<const Profile> own = bodies();
    for (std::size_t i = 0; i < own.size(); ++i)
        best = askBody(*tree_, own[i], hints_[std::min(i, hints_.size() - 1)], question, best);
    for (Avoided& each : avoided_) best = askBody(*each.tree, each.body, each.hint, question, best);
    return best > kLowest ? best : floor;
}

double Probe::drop(const Vec2& at, double floor) {
    // Asked from the tree's own height, since its bounds are in single precision about there.
    const Vec3 tip = withZ(at, tree_->origin_.z());
    const double lift = ask(tip, tip, floor - tip.z(), kInfinity, Known::Neither);
    return lift > floor - tip.z() ? std::max(floor, tip.z() + lift) : floor;
}

bool Probe::hits(const Vec3& tip) { return hits(tip, tip); }

bool Probe::hits(const Vec3& from, const Vec3& to, Known known) { return ask(from, to, 0, 0, known) > 0; }

double Probe::lift(const Vec3& from, const Vec3& to, double floor) {
    return ask(from, to, floor, kInfinity, Known::Neither);
}

double Probe::clearOver(const Box2& area, double floor) {
    // The highest contact is either on the border of the area, or the tool's lowest point on a vertex inside it.
    const double base = cutter().base;
    double height = tree_->highestVertex(area, floor + base) - base;
    for (const Avoided& each : avoided_)
        height = each.tree->highestVertex(area, height + each.body.base) - each.body.base;
    const std::array<Vec2, 4> corners{area.min(), area.corner(Box2::BottomRight), area.max(),
                                      area.corner(Box2::TopLeft)};
    for (std::size_t i = 0; i < corners.size(); ++i)
        height += lift(withZ(corners[i], height), withZ(corners[(i + 1) % corners.size()], height), 0);
    return height;
}

std::vector<double> dropGrid(const Probe& probe, int count, const Context& context) {
    const Box3& bounds = probe.tree().bounds();
    const Vec2 cell = xy(bounds.sizes()) / count;
    std::vector<double> heights(std::size_t(count) * count);
    parallelFor(count, context, [&](std::size_t row) {
        Probe mine = probe;
        for (int column = 0; column < count; ++column)
            heights[row * count + column] = mine.drop(
                xy(bounds.min()) + cell.cwiseProduct(Vec2(column + 0.5, double(row) + 0.5)), bounds.min().z());
    });
    return heights;
}

}  // namespace burin

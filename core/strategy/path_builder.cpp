#include "core/strategy/path_builder.h"

#include <utility>
#include "core/strategy/roughing/entry.h"
#include "core/toolpath/move_limit.h"
#include "core/toolpath/steps.h"

namespace burin {

PathBuilder::PathBuilder(const std::optional<Probe>& probe, const Profile& cutter, const Linking& linking,
                         StockField* stock)
    : cutter_(cutter), linking_(linking), stock_(stock) {
    if (!probe) return;
    // With the stock unknown, the clearance stands for what roughing left on the walls too.
    kept_ = stock != nullptr ? *probe : probe->grown(linking.clearance);
    shrunk_ = probe->grown(-linking.tolerance);
}

double PathBuilder::rapidHeight(const Box2& area, double floor) {
    if (stock_ == nullptr) return kept_ ? kept_->clearOver(area, floor) : linking_.safeHeight;
    double height = floor - linking_.clearance;
    const double margin = 2 * stock_->cell();
    height = stock_->clearOver(cutter_.grown(margin), area, height + margin) - margin;
    if (kept_) {
        for (const Profile& body : kept_->bodies().subspan(1)) height = stock_->clearOver(body, area, height);
        height = kept_->clearOver(area, height);
    }
    return height + linking_.clearance;
}

bool PathBuilder::overloadedAt(const Vec3& tip) const {
    if (stock_ == nullptr || linking_.deepestCut == 0) return false;
    // A wall that has been finished stands within the tolerances of its path.
    const double radius =
        std::max(cutter_.radius / 2, cutter_.radius - 5 * linking_.tolerance - StockField::kChordDeviation);
    return stock_->touches({.radius = radius, .flat = radius, .base = linking_.deepestCut}, tip);
}

void PathBuilder::travelTo(const Vec3& target, double leastOver) {
    const auto rapid = [&](const Vec2& at, double z) { add({.to = withZ(at, z), .kind = MoveKind::Rapid}); };
    const Vec2 there = xy(target);
    if (!started_) path_.start = withZ(there, linking_.safeHeight);
    started_ = true;
    const Vec3 here = position();
    const double approach = std::min(linking_.safeHeight, rapidHeight(Box2(there), target.z()));
    double over = linking_.safeHeight;
    if (linking_.localRapids) over = std::min(over, rapidHeight(Box2(there).extend(xy(here)), approach));
    over = std::max({over, here.z(), std::min(leastOver, linking_.safeHeight)});
    rapid(xy(here), over);
    rapid(there, over);
    rapid(there, approach);
    add({.to = target, .kind = MoveKind::Plunge, .feed = linking_.feeds.plunge});
}

/// A quarter turn that leaves `end` along `outward` and bends to the free side; empty when none fits.
Pass PathBuilder::leadFrom(const Vec3& end, Vec3 outward, FreeSide side) {
    // A lead must not dig on downward.
    outward.z() = side == FreeSide::Above ? std::max(0.0, outward.z()) : 0;
    if (linking_.lead <= 0 || !shrunk_ || xy(outward).norm() < 1e-9) return {};
    outward.normalize();
    Vec3 bend = withZ(leftOf(xy(outward)) * (side == FreeSide::Left ? 1 : -1), 0);
    double turn = kPi / 2;
    if (side == FreeSide::Above) {
        bend = (Vec3::UnitZ() - outward * outward.z()).normalized();
        turn = std::acos(outward.z());
    }
    for (const double radius : {linking_.lead, linking_.lead / 2, linking_.lead / 4}) {
        const int count = int(std::ceil(turn * std::sqrt(radius / (6 * linking_.tolerance))));
        Pass lead{end};
        for (int i = 1; i <= count; ++i) {
            const double angle = turn * i / count;
            const Vec3 next = end + radius * (outward * std::sin(angle) + bend * (1 - std::cos(angle)));
            if (shrunk_->hits(lead.back(), next) || overloadedAt(next)) break;
            lead.push_back(next);
        }
        if (std::ssize(lead) == count + 1) return lead;
    }
    return {};
}

/// A control starts and ends its compensation only on a straight move: here that between the lead's free end and its
/// centre.
std::optional<Vec3> PathBuilder::centreOfLead(const Pass& lead, FreeSide side) {
    if (!linking_.wearOffset || lead.empty() || side == FreeSide::Above || !shrunk_) return std::nullopt;
    const Vec2 chord = xy(lead.back() - lead.front());
    const Vec3 centre = lead.front() + withZ((chord + leftOf(chord) * (side == FreeSide::Left ? 1 : -1)) / 2, 0);
    return shrunk_->hits(lead.back(), centre) ? std::nullopt : std::optional(centre);
}

void PathBuilder::leave() {
    if (!side_ || path_.moves.empty()) return;
    const Vec3 before = path_.from(path_.moves.size() - 1);
    const Pass lead = leadFrom(position(), position() - before, *side_);
    add(lead, MoveKind::Lead);
    if (std::exchange(offset_, false)) {
        append(path_, WearOffset{});
        add(Pass{centreOfLead(lead, *side_).value_or(lead.empty() ? before : lead[lead.size() / 2])}, MoveKind::Link);
    }
    side_.reset();
}

/// To and fro along the way in and the pass, where stock lies under the tool's axis at their start.
bool PathBuilder::rampIn(Pass way, const Pass& pass) {
    constexpr double kSkin = 0.01;
    if (stock_ == nullptr || linking_.rampAngle == 0) return false;
    way.insert(way.end(), pass.begin() + (way.empty() ? 0 : 1), pass.end());
    const double around = std::min(1.5 * stock_->cell(), cutter_.radius / 2);
    const double top = stock_->clearOver({.radius = around, .flat = around}, Box2(xy(way[0])), way[0].z());
    if (top < way[0].z() + kSkin) return false;
    const double run = (top + kSkin - way[0].z()) / std::tan(radians(linking_.rampAngle));
    const std::optional<Toolpath> ramp = rampDown(way, 0.53 * run, kSkin, top + kSkin, linking_.rampAngle);
    if (!ramp) return false;
    travelTo(ramp->start);
    for (Move move : ramp->moves) {
        move.feed = linking_.feeds.cut;
        add(move);
    }
    return true;
}

void PathBuilder::enter(const Pass& pass, FreeSide side) {
    leave();
    Pass lead = pass.size() > 1 ? leadFrom(pass[0], pass[0] - pass[1], mirrored(side)) : Pass();
    const std::optional<Vec3> centre = centreOfLead(lead, mirrored(side));
    std::ranges::reverse(lead);
    Pass way = lead;
    if (centre) way.insert(way.begin(), *centre);
    if (!rampIn(std::move(way), pass)) travelTo(centre.value_or(lead.empty() ? pass[0] : lead[0]));
    if (centre) {
        offset_ = true;
        append(path_, WearOffset{side == FreeSide::Left ? 1 : -1});
        add(Pass{lead[0]}, MoveKind::Link);
    }
    add(lead, MoveKind::Lead);
}

void PathBuilder::add(std::span<const Vec3> points, MoveKind kind) {
    for (const Vec3& point : points) add({.to = point, .kind = kind, .feed = linking_.feeds.cut});
}

void PathBuilder::add(const Move& move) {
    if ((move.to - position()).squaredNorm() < 1e-18) return;
    if (stock_ != nullptr) stock_->cut(cutter_, position(), move);
    path_.moves.push_back(move);
    checkMoveCount(path_.moves.size());
}

void PathBuilder::add(const HoleCycle& cycle) {
    const Vec3 start = withZ(cycle.at, cycle.height());
    if (cycle.clear == -kInfinity) {
        travelTo(start);
    } else {
        if (!std::exchange(started_, true)) path_.start = withZ(cycle.at, linking_.safeHeight);
        const double over = std::max(position().z(), start.z());
        for (const Vec3& to : {withZ(xy(position()), over), withZ(cycle.at, over), start})
            add({.to = to, .kind = MoveKind::Rapid});
    }
    const std::size_t first = path_.moves.size();
    append(path_, cycle);
    checkMoveCount(path_.moves.size());
    for (std::size_t i = first; stock_ != nullptr && i < path_.moves.size(); ++i)
        stock_->cut(cutter_, path_.from(i), path_.moves[i]);
}

Toolpath PathBuilder::finish() {
    leave();
    if (started_) add({.to = withZ(xy(position()), linking_.safeHeight), .kind = MoveKind::Rapid});
    return std::move(path_);
}

}  // namespace burin

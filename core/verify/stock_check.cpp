#include "core/contact/assembly.h"
#include "core/verify/load_check.h"

namespace burin {
namespace {

/// Runs the program through the stock, block by block.
class StockCheck {
public:
    StockCheck(StockField& field, LoadCheck& load, const VerifyScene& scene, double skin)
        : field_(field),
          load_(load),
          rim_(2 * scene.tolerance),
          slack_(2 * (scene.tolerance + StockField::kChordDeviation) + skin),
          straightRapids_(scene.straightRapids) {}

    void run(const Block& block, std::size_t index, const Tool& tool) {
        if (tool_ != &tool) {
            tool_ = &tool;
            cutter_ = assemblyOf(tool)[0];
            shrunk_ = grown(assemblyOf(tool), -slack_);
        }
        const auto report = [&](FindingKind kind, double depth) {
            if (depth > 0) findings.push_back({kind, depth + slack_, index, block.line, block.move.to});
        };
        if (block.move.kind == MoveKind::Rapid) {
            load_.pause();
            mouth_.reset();
            const double anyWay = rapidDepth(block);
            const double depth = anyWay > 0 && block.located ? straightDepth(block) : anyWay;
            if (depth > 0) return report(FindingKind::RapidInStock, depth);
            return report(FindingKind::Dogleg, straightRapids_ ? 0 : anyWay);
        }

        chords_.assign(1, block.from);
        appendChords(block.from, block.move, StockField::kChordDeviation, chords_);
        const double flutes = tool.fluteLength > 0 ? tool.fluteLength : tool.stickout;
        for (std::size_t i = 1; i < chords_.size(); ++i) {
            const Vec3& from = chords_[i - 1];
            const Vec3& to = chords_[i];
            if (flutes > 0) report(FindingKind::BeyondFlutes, excess(shrunk_[0].radius, flutes + slack_, from, to));
            const double plunged = cut(from, to, index);
            if (flutes > 0 && plunged > 0)
                report(FindingKind::BeyondFlutes, std::max(plunged, depthOfBore(to)) - flutes - slack_);
            for (std::size_t body = 1; body < shrunk_.size(); ++body)
                report(FindingKind::HolderInStock, overlap(shrunk_[body], from, to));
        }
    }

    std::vector<Finding> findings;

private:
    /// Returns how deep the tool has then plunged into solid; 0 if the move is no plunge.
    double cut(const Vec3& from, const Vec3& to, std::size_t index) {
        const double underside = field_.undersideAt(xy(to));
        const bool steep = from.z() - to.z() > xy(to - from).norm();
        if (!steep) mouth_.reset();
        if (mouth_) followSlope(to);
        if (steep && !mouth_ && solidUnder(xy(to)) > std::max(to.z(), underside) + slack_)
            mouth_ = withZ(xy(from), solidUnder(xy(to)));
        const auto plungedAt = [&](const Vec3& tip) {
            return mouth_ ? std::max(0.0, mouth_->z() - std::max(tip.z(), underside)) : 0;
        };

        const double longest = std::max(load_.longestStroke(), field_.cell());
        const int count = int(std::clamp(std::ceil((to - from).norm() / longest), 1.0, 1e5));
        Stroke stroke{from, from};
        for (int i = 1; i <= count; ++i) {
            stroke = {stroke.to, i == count ? to : Vec3(from + (to - from) * i / count)};
            load_.add(stroke, field_.bite(cutter_, stroke, std::min(rim_, cutter_.radius / 10), index, i > 1),
                      plungedAt(stroke.to));
        }
        return plungedAt(to);
    }

    /// A pass down a steep face is no deeper in solid than the stock ahead of it stands.
    void followSlope(const Vec3& to) {
        const Vec2 drift = xy(to - *mouth_);
        if (drift.norm() < cutter_.radius / 2) return;
        const double ahead = field_.heightAt(xy(to) + drift.normalized() * (cutter_.radius + field_.cell()));
        mouth_->z() = std::min(mouth_->z(), std::max(ahead, solidUnder(xy(to))));
        if (mouth_->z() <= to.z() + slack_) mouth_.reset();
    }

    /// The stock's height under the tool's axis. A hair of one fine cell, as between two passes, is no solid.
    double solidUnder(const Vec2& at) const {
        const double cell = field_.cell(), own = field_.heightAt(at);
        if (cell > cutter_.radius / 8) return own;
        const auto beside = [&](const Vec2& step) {
            return std::max(field_.heightAt(at + step), field_.heightAt(at - step));
        };
        return std::min({own, beside({cell, 0}), beside({0, cell})});
    }

    /// How high the stock stands all round the cutter, above its tip. Pecks do not shorten that.
    double depthOfBore(const Vec3& tip) const {
        constexpr int kSides = 8;
        double lowest = kInfinity;
        for (int i = 0; i < kSides; ++i) {
            const Vec2 outward(std::cos(2 * kPi * i / kSides), std::sin(2 * kPi * i / kSides));
            lowest = std::min(lowest, field_.heightAt(xy(tip) + outward * (cutter_.radius + 0.75 * field_.cell())));
        }
        return lowest - tip.z();
    }

    double excess(double radius, double height, const Vec3& from, const Vec3& to) const {
        return field_.engagement(radius, from, to, height) - height;
    }

    /// A cylinder that does not cut is deepest in the stock where it meets it, or at the end of a descent.
    double cylinderOverlap(const Profile& cylinder, const Vec3& from, const Vec3& to) const {
        if (std::min(from.z(), to.z()) + cylinder.base >= field_.stock().box.max().z()) return 0;
        if (to.z() >= from.z()) return excess(cylinder.radius, cylinder.base, from, to);
        return std::max(excess(cylinder.radius, cylinder.base, to, from), field_.collision(cylinder, {to}));
    }

    /// A cone is first taken as the cylinder round it, and only where that meets stock is it tried at every cell.
    double overlap(const Profile& body, const Vec3& from, const Vec3& to) const {
        const double atMost = cylinderOverlap(body, from, to);
        if (atMost <= 0 || !body.hasFlank()) return atMost;
        const int count = int(xy(to - from).norm() / field_.cell()) + 1;
        double deepest = 0;
        for (int i = 0; i <= count; ++i)
            deepest = std::max(deepest, field_.collision(body, {from + (to - from) * i / count}));
        return deepest;
    }

    double rapidDepth(const Block& block) const {
        const Vec3& to = block.move.to;
        if (!block.located) return field_.stock().box.max().z() - slack_ - to.z();
        if (xy(to) == xy(block.from) && to.z() > block.from.z()) return 0;  // It stays within its own outline.
        const double lowest = std::min(block.from.z(), to.z());
        double clear = lowest;
        for (const Profile& body : shrunk_) clear = field_.clearOver(body, Box2(xy(to)).extend(xy(block.from)), clear);
        return clear - lowest;
    }

    /// The rapid as a chain of short ones, which leave it little room for a dogleg.
    double straightDepth(const Block& block) const {
        const Vec3 way = block.move.to - block.from;
        const int count = int(std::clamp(2 * xy(way).norm() / field_.cell(), 1.0, 1e4));
        Block piece = block;
        double deepest = 0;
        for (int i = 0; i < count; ++i) {
            piece.from = block.from + way * i / count;
            piece.move.to = block.from + way * (i + 1) / count;
            deepest = std::max(deepest, rapidDepth(piece));
        }
        return deepest;
    }

    StockField& field_;
    LoadCheck& load_;
    double rim_;    ///< Passes along one wall differ by this much.
    double slack_;  ///< Contact thinner than this is the paths' own tolerance, not stock.
    bool straightRapids_;
    const Tool* tool_ = nullptr;
    Profile cutter_;
    Assembly shrunk_;
    Pass chords_;
    std::optional<Vec3> mouth_;  ///< Where the straight plunge that is under way met the stock.
};

}  // namespace

std::vector<Finding> faultsInStock(const UprightFrame& frame, const VerifyScene& scene, StockField& stock,
                                   LoadCheck& load, const Context& context) {
    StockCheck check(stock, load, scene, frame.stockSkin);
    for (std::size_t i = 0; i < frame.blocks.size(); ++i) {
        if (i % 256 == 0) context.report(double(i) / double(frame.blocks.size()));
        if (frame.blocks[i].move.kind != MoveKind::Rapid) load.beginBlock(frame, i);
        check.run(frame.blocks[i], i, scene.tools.at(frame.blocks[i].tool));
    }
    load.pause();
    return std::move(check.findings);
}

}  // namespace burin

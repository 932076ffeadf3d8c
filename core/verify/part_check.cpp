#include <set>

#include <atomic>
#include <utility>

#include "core/base/parallel.h"
#include "core/contact/probe.h"
#include "core/toolpath/budget.h"
#include "core/verify/block_limit.h"

namespace burin {
namespace {

/// Depths are whole numbers of a step, so their maximum does not depend on the order of work.
double depthStep(double tolerance) { return std::min(tolerance, 0.01) / 100; }

/// A probe with a layer taken off, which is made again only when the layer changes.
class ShrunkProbe {
public:
    explicit ShrunkProbe(const Probe& whole) : whole_(whole), shrunk_(whole) {}

    Probe& by(double layer) {
        if (std::exchange(layer_, layer) != layer) shrunk_ = whole_.grown(-layer);
        return shrunk_;
    }

private:
    Probe whole_, shrunk_;
    double layer_ = 0;
};

/// Some of a tool's bodies against one guard.
class Prover {
public:
    Prover(const Guard& guard, const Assembly& bodies, double tolerance)
        : whole_(*guard.tree, grown(bodies, guard.allowance)),
          forLines_(whole_),
          forCoarseChords_(whole_),
          forFineChords_(whole_),
          step_(depthStep(tolerance)),
          coarse_(std::min(tolerance, 0.01) * budget::kProofArcs) {}

    double step() const { return step_; }

    /// Whether the block, as it is written, may cut deeper than `depth` steps.
    bool deeperThan(const Block& block, int depth, Known known = Known::Neither) {
        if (block.move.curve == Curve::Line) return forLines_.by(depth * step_).hits(block.from, block.move.to, known);
        return firstChordDeeperThan(block, depth).has_value();
    }

    /// The same however its axes arrive, or wherever it starts if that is not known.
    bool anyWayDeeperThan(const Block& block, int depth) {
        Probe& probe = forLines_.by(depth * step_);
        const Vec3& to = block.move.to;
        if (!block.located) return to.z() + probe.cutter().base < probe.tree().bounds().max().z();
        const double lowest = std::min(block.from.z(), to.z());
        return probe.clearOver(Box2(xy(to)).extend(xy(block.from)), lowest) > lowest + 1e-9;
    }

    /// The least depth that is not exceeded, given that `shallow` is; at most the tool's radius.
    int leastDepth(int shallow, const std::function<bool(int)>& exceeds) const {
        const int cap = std::max(shallow + 1, int(std::ceil(whole_.cutter().radius / step_)));
        int deep = shallow + 1;
        for (int stride = 4; deep < cap && exceeds(deep); stride *= 4) {
            shallow = deep;
            deep = std::min(cap, deep + stride);
        }
        while (deep - shallow > 1) {
            const int middle = shallow + (deep - shallow) / 2;
            if (exceeds(middle))
                shallow = middle;
            else
                deep = middle;
        }
        return deep;
    }

    /// Where along the block it first cuts deeper than `depth` steps, which it does.
    Vec3 placeOf(const Block& block, int depth) {
        const bool curved = block.move.curve != Curve::Line;
        const Stroke whole{block.from, block.move.to};
        auto [from, to] = curved ? firstChordDeeperThan(block, depth).value_or(whole) : whole;
        Probe& probe = forLines_.by((curved ? depth - 1 : depth) * step_);
        while ((to - from).norm() > step_) {
            const Vec3 middle = (from + to) / 2;
            if (probe.hits(from, middle))
                to = middle;
            else
                from = middle;
        }
        return to;
    }

private:
    /// Chords bound the arc, as the tool is grown by what they stray. Only one that is in doubt is divided finely.
    std::optional<Stroke> firstChordDeeperThan(const Block& block, int depth) {
        chords_.assign(1, block.from);
        appendChords(block.from, block.move, coarse_, chords_);
        Known known = Known::Neither;
        for (std::size_t i = 1; i < chords_.size(); ++i) {
            const bool doubtful = forCoarseChords_.by(depth * step_ - coarse_).hits(chords_[i - 1], chords_[i], known);
            known = doubtful ? Known::Neither : Known::Start;
            if (!doubtful) continue;
            Move piece = block.move;
            piece.to = chords_[i];
            fine_.assign(1, chords_[i - 1]);
            appendChords(chords_[i - 1], piece, step_, fine_);
            for (std::size_t k = 1; k < fine_.size(); ++k)
                if (forFineChords_.by((depth - 1) * step_)
                        .hits(fine_[k - 1], fine_[k], k > 1 ? Known::Start : Known::Neither))
                    return Stroke{fine_[k - 1], fine_[k]};
        }
        return std::nullopt;
    }

    Probe whole_;
    ShrunkProbe forLines_, forCoarseChords_, forFineChords_;
    double step_, coarse_;
    Pass chords_, fine_;
};

class PartCheck {
public:
    PartCheck(const UprightFrame& frame, const VerifyScene& scene, double blending, const Context& context)
        : frame_(frame), scene_(scene), context_(context), blending_(blending) {}

    /// Blocks `begin` to `end` share their tool, operation and blending.
    void check(std::size_t begin, std::size_t end, std::vector<Finding>& faults) {
        const Assembly bodies = assemblyOf(scene_.tools.at(frame_.blocks[begin].tool));
        const BlockLimit allowed(frame_.blocks[begin], frame_, scene_.tolerance, blending_);
        const auto checkAs = [&](FindingKind kind, const Guard& guard, const Assembly& some) {
            const int limit = int(std::floor(allowed.depthInto(guard) / depthStep(scene_.tolerance) + 1e-3));
            checkBodies(Prover(guard, some, scene_.tolerance), kind, limit, begin, end, faults);
        };
        for (const Guard& guard : frame_.guardsOf(frame_.blocks[begin])) {
            if (guard.fixture) {
                checkAs(FindingKind::Fixture, guard, bodies);
                continue;
            }
            checkAs(FindingKind::Gouge, guard, {bodies[0]});
            if (bodies.size() > 1)
                checkAs(FindingKind::Holder, {guard.tree, 0}, Assembly(bodies.begin() + 1, bodies.end()));
        }
    }

    double gouge() const { return deepest_ * depthStep(scene_.tolerance); }

private:
    void checkBodies(Prover prover, FindingKind kind, int limit, std::size_t begin, std::size_t end,
                     std::vector<Finding>& faults) {
        Known known = Known::Neither;
        for (std::size_t i = begin; i < end; ++i) {
            context_.checkpoint();
            const Block& block = frame_.blocks[i];
            // A block need only be shown no deeper than the deepest so far, and that soon stops growing.
            const int bar = kind == FindingKind::Gouge ? std::min(limit, deepest_.load()) : limit;
            if (i > begin && block.from != frame_.blocks[i - 1].move.to) known = Known::Neither;
            const bool deeper = block.located && prover.deeperThan(block, bar, known);
            known = deeper || !block.located ? Known::Neither : Known::Start;

            const int depth = deeper ? prover.leastDepth(bar, [&](int each) { return prover.deeperThan(block, each); })
                                     : std::min(bar, 0);
            for (int seen = deepest_; kind == FindingKind::Gouge && seen < depth;)
                deepest_.compare_exchange_weak(seen, depth);
            // Where the path must keep clear, it is the rounded corner that may cut.
            if (depth > limit)
                faults.push_back({kind, (depth - std::min(limit, 0)) * prover.step(), i, block.line,
                                  prover.placeOf(block, depth - 1)});
            else if (!block.located || (!scene_.straightRapids && mayDogleg(block)))
                checkUnknownWay(prover, limit, i, faults);
        }
    }

    void checkUnknownWay(Prover& prover, int limit, std::size_t index, std::vector<Finding>& faults) const {
        const Block& block = frame_.blocks[index];
        const auto exceeds = [&](int depth) { return prover.anyWayDeeperThan(block, depth); };
        if (!exceeds(limit)) return;
        faults.push_back({block.located ? FindingKind::Dogleg : FindingKind::Unplaced,
                          (prover.leastDepth(limit, exceeds) - std::min(limit, 0)) * prover.step(), index, block.line,
                          block.located ? (block.from + block.move.to) / 2 : block.move.to});
    }

    const UprightFrame& frame_;
    const VerifyScene& scene_;
    const Context& context_;
    double blending_;
    std::atomic<int> deepest_ = 0;
};

/// A rapid that hits on its straight line is no mere dogleg, whichever of the tool's bodies it is that hits.
void dropNeedlessDoglegs(std::vector<Finding>& faults) {
    std::set<std::size_t> hitting;
    for (const Finding& fault : faults)
        if (fault.kind != FindingKind::Dogleg) hitting.insert(fault.block);
    std::erase_if(faults, [&](const Finding& f) { return f.kind == FindingKind::Dogleg && hitting.contains(f.block); });
}

}  // namespace

PartFaults faultsInPart(const UprightFrame& frame, const VerifyScene& scene, double blending, const Context& context) {
    constexpr std::size_t kRun = 256;
    const std::span<const Block> blocks = frame.blocks;
    PartCheck check(frame, scene, blending, context);
    std::vector<std::vector<Finding>> found(blocks.size() / kRun + 1);
    parallelRuns(blocks.size(), kRun, context, [&](std::size_t begin, std::size_t end) {
        for (std::size_t first = begin, last = begin; first < end; first = last) {
            while (last < end && blocks[last].tool == blocks[first].tool &&
                   blocks[last].operation == blocks[first].operation && blocks[last].blending == blocks[first].blending)
                ++last;
            check.check(first, last, found[begin / kRun]);
        }
        dropNeedlessDoglegs(found[begin / kRun]);
    });

    PartFaults result{.gouge = check.gouge()};
    for (const std::vector<Finding>& some : found) result.faults.insert(result.faults.end(), some.begin(), some.end());
    return result;
}

}  // namespace burin

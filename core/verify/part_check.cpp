#include <atomic>
#include <utility>

#include "core/base/parallel.h"
#include "core/contact/probe.h"
#include "core/toolpath/budget.h"
#include "core/verify/checks.h"

namespace burin {
namespace {

/// Depths are whole numbers of this share of the tolerance, so their maximum does not depend on the order of work.
constexpr int kStepsPerTolerance = 100;

/// Some of a tool's bodies against one guard.
class Prover {
public:
    Prover(const Guard& guard, const Assembly& bodies, const ProofScene& scene)
        : whole_(*guard.tree, grown(bodies, guard.allowance)),
          shrunk_(whole_),
          step_(scene.tolerance / kStepsPerTolerance),
          chordDeviation_(scene.asWritten ? 2 * step_ : scene.tolerance * budget::kProofArcs),
          asWritten_(scene.asWritten) {}

    double step() const { return step_; }

    /// Whether the block may cut deeper than `depth` steps.
    bool deeperThan(const Block& block, int depth, Known known = Known::Neither) {
        const bool curved = block.move.curve != Curve::Line;
        shrinkBy(depth * step_ - (curved && !asWritten_ ? chordDeviation_ : 0));
        const Vec3& to = block.move.to;
        if (!block.located) return !asWritten_ && to.z() + shrunk_.cutter().base < shrunk_.tree().bounds().max().z();
        if (!asWritten_ && mayDogleg(block)) {
            const double lowest = std::min(block.from.z(), to.z());
            return shrunk_.clearOver(Box2(xy(to)).extend(xy(block.from)), lowest) > lowest + 1e-9;
        }
        if (!curved) return shrunk_.hits(block.from, to, known);
        followArc(block);
        for (std::size_t i = 1; i < chords_.size(); ++i)
            if (shrunk_.hits(chords_[i - 1], chords_[i], i > 1 ? Known::Start : Known::Neither)) return true;
        return false;
    }

    /// The least depth that the block does not exceed, given that it exceeds `shallow`; at most the tool's radius.
    int depthOf(const Block& block, int shallow) {
        const int cap = std::max(shallow + 1, int(std::ceil(whole_.cutter().radius / step_)));
        int deep = shallow + 1;
        for (int stride = 4; deep < cap && deeperThan(block, deep); stride *= 4) {
            shallow = deep;
            deep = std::min(cap, deep + stride);
        }
        while (deep - shallow > 1) {
            const int middle = shallow + (deep - shallow) / 2;
            (deeperThan(block, middle) ? shallow : deep) = middle;
        }
        return deep;
    }

    /// Where along the block it first cuts deeper than `depth` steps.
    Vec3 placeOf(const Block& block, int depth) {
        if (!deeperThan(block, depth) || !block.located) return block.move.to;
        followArc(block);
        for (std::size_t i = 1; i < chords_.size(); ++i) {
            Vec3 from = chords_[i - 1];
            Vec3 to = chords_[i];
            if (!shrunk_.hits(from, to)) continue;
            while ((to - from).norm() > step_) {
                const Vec3 middle = (from + to) / 2;
                (shrunk_.hits(from, middle) ? to : from) = middle;
            }
            return to;
        }
        return (block.from + block.move.to) / 2;  // Only a dogleg would hit.
    }

private:
    void shrinkBy(double layer) {
        if (std::exchange(layer_, layer) != layer) shrunk_ = whole_.grown(-layer);
    }

    void followArc(const Block& block) {
        chords_.assign(1, block.from);
        appendChords(block.from, block.move, chordDeviation_, chords_);
    }

    Probe whole_, shrunk_;
    double layer_ = 0;
    double step_, chordDeviation_;
    bool asWritten_;
    Pass chords_;
};

class PartCheck {
public:
    PartCheck(const Program& program, const ProofScene& scene, const Context& context)
        : blocks_(program.blocks),
          scene_(scene),
          context_(context),
          limit_(int(std::floor((1 - program.blending / scene.tolerance) * kStepsPerTolerance + 1e-6))) {}

    /// Blocks `begin` to `end` share their tool and operation.
    void check(std::size_t begin, std::size_t end, std::vector<Finding>& findings) {
        const Assembly bodies = assemblyOf(scene_.tools.at(blocks_[begin].tool));
        for (const Guard& guard : scene_.guards.at(blocks_[begin].operation)) {
            if (guard.fixture) {
                checkBodies(Prover(guard, bodies, scene_), FindingKind::Fixture, begin, end, findings);
                continue;
            }
            checkBodies(Prover(guard, {bodies[0]}, scene_), FindingKind::Gouge, begin, end, findings);
            for (std::size_t i = 1; i < bodies.size(); ++i)
                checkBodies(Prover({guard.tree, 0}, {bodies[i]}, scene_), FindingKind::Holder, begin, end, findings);
        }
    }

    double gouge() const { return deepest_ * scene_.tolerance / kStepsPerTolerance; }

private:
    void checkBodies(Prover prover, FindingKind kind, std::size_t begin, std::size_t end,
                     std::vector<Finding>& findings) {
        Known known = Known::Neither;
        for (std::size_t i = begin; i < end; ++i) {
            context_.checkpoint();
            const Block& block = blocks_[i];
            // A block need only be shown no deeper than the deepest so far, and that soon stops growing.
            const int bar = kind == FindingKind::Gouge ? std::min(limit_, deepest_.load()) : limit_;
            if (i > begin && block.from != blocks_[i - 1].move.to) known = Known::Neither;
            const bool deeper = prover.deeperThan(block, bar, known);
            known = deeper || !block.located ? Known::Neither : Known::Start;
            if (!deeper) continue;
            const int depth = prover.depthOf(block, bar);
            for (int seen = deepest_; kind == FindingKind::Gouge && seen < depth;)
                deepest_.compare_exchange_weak(seen, depth);
            if (depth > limit_)
                findings.push_back({kind, depth * prover.step(), i, block.line, prover.placeOf(block, depth - 1)});
        }
    }

    const std::vector<Block>& blocks_;
    const ProofScene& scene_;
    const Context& context_;
    int limit_;
    std::atomic<int> deepest_ = 0;
};

}  // namespace

Proof checkAgainstPart(const Program& program, const ProofScene& scene, const Context& context) {
    constexpr std::size_t kRun = 256;
    const std::vector<Block>& blocks = program.blocks;
    PartCheck check(program, scene, context);
    std::vector<std::vector<Finding>> found(blocks.size() / kRun + 1);
    parallelRuns(blocks.size(), kRun, context, [&](std::size_t begin, std::size_t end) {
        for (std::size_t first = begin, last = begin; first < end; first = last) {
            while (last < end && blocks[last].tool == blocks[first].tool &&
                   blocks[last].operation == blocks[first].operation)
                ++last;
            check.check(first, last, found[begin / kRun]);
        }
    });
    Proof proof{.gouge = check.gouge()};
    for (const std::vector<Finding>& some : found)
        proof.findings.insert(proof.findings.end(), some.begin(), some.end());
    return proof;
}

}  // namespace burin

#include "core/verify/turning_check.h"

#include <atomic>

#include "core/base/parallel.h"
#include "core/toolpath/table_axes.h"
#include "core/visibility/swept_tool.h"

namespace burin {
namespace {

class TurningCheck {
public:
    TurningCheck(const Program& program, const VerifyScene& scene, const Context& context)
        : program_(program),
          scene_(scene),
          part_(*scene.part, {}, context),
          step_(std::min(scene.tolerance, 0.01) / 10) {
        if (!scene.fixtures.triangles.empty()) fixtures_.emplace(scene.fixtures, TriangleMesh(), context);
    }

    void check(std::size_t index, std::vector<Finding>& faults) {
        const Block& block = program_.blocks[index];
        const Tool& tool = scene_.tools.at(block.tool);
        const Assembly bodies = assemblyOf(tool), above = bodiesAboveCutter(tool);
        const std::vector<ToolMotion> motions = motionsOf(program_, index, tool.stickout, step_ / 4);
        const double blending = block.blending < 0 ? program_.blending : block.blending;
        const double tolerance = block.tolerance > 0 ? block.tolerance : scene_.tolerance;
        const int limit = int((tolerance - (blending < tolerance ? blending : 0)) / step_ + 1e-9);
        const auto judge = [&](FindingKind kind, const Obstacles& obstacles, const Assembly& some, int bar) {
            const auto contactAt = [&](int depth) {
                const Assembly inner = grown(some, -depth * step_);
                const bool ballOnly = kind == FindingKind::Gouge && tool.neckDiameter > 0;
                return firstContact(block, motions,
                                    ballOnly ? SweptTool(obstacles, inner[0], true) : SweptTool(obstacles, inner));
            };
            std::optional<Vec3> place = contactAt(bar);
            int depth = bar;
            for (std::optional<Vec3> deeper = place; deeper && depth * step_ < some[0].radius;
                 deeper = contactAt(depth)) {
                place = deeper;
                depth += depth < limit ? 1 : depth / 4 + 1;
            }
            if (place && depth > limit) faults.push_back({kind, depth * step_, index, block.line, *place});
            return depth;
        };
        const int depth = judge(FindingKind::Gouge, part_, grown({bodies[0]}, allowanceOf(block, false)),
                                std::min(limit, deepest_.load()));
        for (int seen = deepest_; seen < depth;) deepest_.compare_exchange_weak(seen, depth);
        if (!above.empty()) judge(FindingKind::Holder, part_, above, limit);
        if (fixtures_) judge(FindingKind::Fixture, *fixtures_, grown(bodies, allowanceOf(block, true)), limit);
    }

    double gouge() const { return deepest_ * step_; }

private:
    double allowanceOf(const Block& block, bool fixture) const {
        for (const SetupScene& setup : scene_.setups) {
            if (std::size_t(block.operation) >= setup.endOperation) continue;
            const std::vector<Guard>& guards = setup.guards.at(block.operation);
            const auto guard = std::ranges::find(guards, fixture, &Guard::fixture);
            return guard != guards.end() ? guard->allowance : 0;
        }
        return 0;
    }

    /// In the program's coordinates.
    std::optional<Vec3> firstContact(const Block& block, std::span<const ToolMotion> motions,
                                     const SweptTool& tool) const {
        for (std::size_t i = 0; i < motions.size(); ++i)
            if (const std::optional<double> share = tool.firstContact(motions[i], step_ / 2))
                return pointAlong(block.from, block.move, (double(i) + *share) / double(motions.size()));
        return std::nullopt;
    }

    const Program& program_;
    const VerifyScene& scene_;
    Obstacles part_;
    std::optional<Obstacles> fixtures_;
    double step_;  ///< Depths are whole numbers of this, so their maximum does not depend on the order of work.
    std::atomic<int> deepest_ = 0;
};

}  // namespace

PartFaults faultsWhileTurning(const Program& program, std::span<const std::size_t> indices, const VerifyScene& scene,
                              const Context& context) {
    constexpr std::size_t kRun = 64;
    TurningCheck check(program, scene, context);
    std::vector<std::vector<Finding>> found(indices.size() / kRun + 1);
    parallelRuns(indices.size(), kRun, context, [&](std::size_t begin, std::size_t end) {
        for (const std::size_t index : indices.subspan(begin, end - begin)) check.check(index, found[begin / kRun]);
    });
    PartFaults all{check.gouge()};
    std::map<FindingKind, std::pair<std::size_t, std::size_t>>
        stretches;  // The last block of each, and its worst fault.
    for (const std::vector<Finding>& some : found) {
        for (const Finding& fault : some) {
            const auto known = stretches.find(fault.kind);
            if (known == stretches.end() || known->second.first + 1 < fault.block) {
                stretches[fault.kind] = {fault.block, all.faults.size()};
                all.faults.push_back(fault);
                continue;
            }
            known->second.first = fault.block;
            if (Finding& worst = all.faults[known->second.second]; fault.depth > worst.depth) worst = fault;
        }
    }
    return all;
}

}  // namespace burin

#include "core/verify/program_repair.h"

#include "core/base/parallel.h"
#include "core/nc/post/program_patch.h"
#include "core/nc/read/program_file.h"
#include "core/toolpath/budget.h"
#include "core/toolpath/drape.h"

namespace burin {
namespace {

/// Lifting a cut leaves stock that a later rapid may meet, so one round need not be the last.
constexpr int kMostRounds = 4;
constexpr double kRapidClearance = 1;

/// Safe moves for one tool. A path that is raised stays safe, since the tool rises without end.
class Lifter {
public:
    Lifter(const HeightTree& tree, const Tool& tool, double tolerance)
        : exact_(tree, assemblyOf(tool)),
          // A pass that only grazes a wall, as its maker meant, must not climb it.
          grazing_(exact_.grown(-budget::kPath * tolerance)),
          draper_(grazing_, budget::kPath * tolerance),
          tolerance_(tolerance) {}

    Vec3 lifted(const Vec3& tip) { return withZ(xy(tip), grazing_.drop(xy(tip), tip.z())); }

    /// `from` and `to` lie on or over the block's ends, and are safe.
    std::vector<Move> feed(const Block& block, const Vec3& from, const Vec3& to) {
        Pass chords{block.from};
        appendChords(block.from, block.move, budget::kProofArcs * tolerance_, chords);
        Pass points{from};
        for (std::size_t i = 1; i < chords.size(); ++i) ride(chords[i - 1], chords[i], points);
        points.push_back(to);
        std::vector<Move> moves;
        Vec3 last = from;
        for (std::size_t i = 1; i < points.size(); ++i) {
            const bool needless = i + 1 < points.size() && distanceToSegment(points[i], last, points[i + 1]) < 1e-7;
            if (needless) continue;
            moves.push_back({.to = last = points[i]});
        }
        return moves;
    }

    /// It stays over `stockTop` while it is a rapid.
    std::vector<Move> rapid(const Vec3& from, const Vec3& to, double stockTop) {
        std::vector<Move> moves;
        const auto go = [&](const Vec3& point, MoveKind kind) {
            if (point != (moves.empty() ? from : moves.back().to)) moves.push_back({.to = point, .kind = kind});
        };
        const double overStock = stockTop + kRapidClearance;
        if (xy(from) != xy(to)) {
            const double overPart = exact_.clearOver(Box2(xy(from)).extend(xy(to)), -1e9) + kRapidClearance;
            const double height = std::max({from.z(), to.z(), overPart, overStock});
            go(withZ(xy(from), height), MoveKind::Rapid);
            go(withZ(xy(to), height), MoveKind::Rapid);
        }
        const double height = (moves.empty() ? from : moves.back().to).z();
        go(withZ(xy(to), std::max(to.z(), std::min(height, overStock))), MoveKind::Rapid);
        go(to, MoveKind::Cut);
        if (moves.empty()) moves.push_back({.to = to, .kind = MoveKind::Rapid});
        return moves;
    }

private:
    /// Appends the higher of the line from `a` to `b` and the path that rests on the part.
    void ride(const Vec3& a, const Vec3& b, Pass& out) {
        const Vec2 run = xy(b - a);
        if (run.norm() < 1e-9) return;
        if (!grazing_.hits(a, b)) {
            out.insert(out.end(), {a, b});
            return;
        }
        const auto onLine = [&](const Vec3& p) -> Vec3 { return a + (b - a) * xy(p - a).dot(run) / run.squaredNorm(); };
        const Pass resting = draper_.over(xy(a), xy(b), std::min(a.z(), b.z()));
        double before = 0;
        for (std::size_t i = 0; i < resting.size(); ++i) {
            const double above = resting[i].z() - onLine(resting[i]).z();
            if (above * before < 0)
                out.emplace_back(resting[i - 1] + (resting[i] - resting[i - 1]) * before / (before - above));
            out.push_back(above > 0 ? resting[i] : onLine(resting[i]));
            before = above;
        }
    }

    Probe exact_, grazing_;
    Draper draper_;
    double tolerance_;
};

/// The blocks to replace, each with whether it meets the stock. All the blocks of a line go together.
std::map<std::size_t, bool> mendable(const ProgramReading& reading, const Verdict& inspection) {
    const std::vector<Block>& blocks = reading.program.blocks;
    std::map<std::size_t, bool> chosen;
    for (const Finding& fault : inspection.faults) {
        const Block& block = blocks[fault.block];
        const bool inStock = fault.kind == FindingKind::RapidInStock || fault.kind == FindingKind::Dogleg;
        const bool inSolid =
            fault.kind == FindingKind::Gouge || fault.kind == FindingKind::Holder || fault.kind == FindingKind::Fixture;
        const bool upright =
            (block.move.axis - Vec3::UnitZ()).norm() <= 1e-6 && block.rotaryFrom.isZero(0) && block.rotaryTo.isZero(0);
        if (!(inStock || inSolid) || !upright || !block.located || !reading.sources[fault.block].plain) continue;
        if (!chosen.contains(fault.block)) {
            const auto line = std::ranges::equal_range(blocks, block.line, {}, &Block::line);
            for (auto each = line.begin(); each != line.end(); ++each) chosen[std::size_t(each - blocks.begin())];
        }
        chosen[fault.block] |= inStock;
    }
    return chosen;
}

std::vector<BlockPatch> patchesFor(const ProgramReading& reading, const std::map<std::size_t, bool>& chosen,
                                   const HeightTree& tree, const VerifyScene& scene, const Context& context) {
    const std::vector<Block>& blocks = reading.program.blocks;
    std::vector<BlockPatch> patches;
    patches.reserve(chosen.size());
    for (const auto& [index, inStock] : chosen) patches.push_back({index});
    const auto joined = [&](std::size_t next) {
        return next < blocks.size() && blocks[next].located && !reading.sources[next].approach;
    };
    parallelFor(patches.size(), context, [&](std::size_t i) {
        const std::size_t index = patches[i].block;
        const Block& block = blocks[index];
        const auto lifterOf = [&](std::size_t at) {
            return Lifter(tree, scene.tools.at(blocks[at].tool), scene.tolerance);
        };
        // A point that a kept block shares must stay where it is. One at a tool change must suit both tools.
        const auto endOf = [&](std::size_t at) {
            if (!joined(at + 1)) return lifterOf(at).lifted(blocks[at].move.to);
            if (!chosen.contains(at) || !chosen.contains(at + 1)) return blocks[at].move.to;
            return lifterOf(at + 1).lifted(lifterOf(at).lifted(blocks[at].move.to));
        };
        Lifter lifter = lifterOf(index);
        const Vec3 to = endOf(index);
        const double stockTop = scene.stock && chosen.at(index) ? scene.stock->box.max().z() : -kInfinity;
        const Vec3 from = index > 0 && joined(index) ? endOf(index - 1)
                                                     : withZ(xy(to), std::max(to.z(), stockTop + 2 * kRapidClearance));
        patches[i].from = from;
        patches[i].moves =
            block.move.kind == MoveKind::Rapid ? lifter.rapid(from, to, stockTop) : lifter.feed(block, from, to);
    });
    return patches;
}

}  // namespace

Repair repair(ProgramReading reading, const VerifyScene& scene, const GcodeOptions& options, const Context& context) {
    Repair result{.reading = std::move(reading)};
    result.inspection = result.before = verify(result.reading, scene, context.stage(0, 0.3));
    std::optional<HeightTree> withFixtures;
    if (!scene.fixtures.triangles.empty()) {
        TriangleMesh all = *scene.part;
        all.append(scene.fixtures);
        withFixtures.emplace(all, context.stage(0.3, 0.3));
    }
    for (int round = 0; round < kMostRounds; ++round) {
        const std::map<std::size_t, bool> chosen = mendable(result.reading, result.inspection);
        if (chosen.empty()) break;
        const Context stage = round == 0 ? context.stage(0.3, 1) : context.stage(1, 1);
        const std::vector<BlockPatch> patches =
            patchesFor(result.reading, chosen, withFixtures ? *withFixtures : *scene.tree, scene, stage.stage(0, 0.4));
        for (const auto& [index, inStock] : chosen) result.stretches += chosen.contains(index + 1) ? 0 : 1;

        std::vector<std::string> warnings = std::move(result.reading.warnings);
        result.reading = readProgram(patchedText(result.reading, patches, context), options, stage.stage(0.4, 0.5));
        result.reading.warnings = std::move(warnings);  // The caller may have added some.
        result.inspection = verify(result.reading, scene, stage.stage(0.5, 1));
    }
    return result;
}

}  // namespace burin

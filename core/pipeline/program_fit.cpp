#include "core/pipeline/program_fit.h"

#include <fmt/format.h>

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/contact/probe.h"
#include "core/feature/holes.h"
#include "core/nc/read/program_file.h"
#include "core/pipeline/imported_program.h"
#include "core/verify/registers.h"

namespace burin {
namespace {

/// A cut that is deeper than the first and less deep than the second may be a deburring, so it counts as neither.
constexpr double kFitWithin = 0.05, kSurelyInside = 0.5;
constexpr double kGougeWeight = 3, kMostSamplesOfMove = 16, kBelowAll = -1e9;
constexpr std::size_t kFitSamples = 320, kMostFitHoles = 24, kProgramHoles = 3;

struct CutSample {
    Vec3 tip;
    int tool;
};

/// What a program shows of its part, in its own coordinates.
struct ProgramSigns {
    std::vector<CutSample> cuts;
    std::vector<Vec2> holes;
    Box2 extent;
};

/// `along` the move, or at the end of a plunge. An unknown register holds `share` of the cutter's radius.
Vec3 sampleOf(const Block& block, double along, const Tool& tool, double share) {
    const Vec3 middle = pointAlong(block.from, block.move, along);
    const Vec2 way = xy(pointAlong(block.from, block.move, along + 0.001) - middle);
    if (way.isZero(0)) return block.move.to;
    const double shift = block.shift > 0 ? block.shift : (block.shift == kShiftUnknown ? share : 1) * tool.diameter / 2;
    return middle + withZ(leftOf(way).normalized() * block.side * shift, 0);
}

ProgramSigns signsOf(const Program& program, const std::map<int, Tool>& tools, double share) {
    ProgramSigns signs;
    std::map<int, std::vector<Vec3>> byTool;
    for (std::size_t i = 0; i < program.blocks.size(); ++i) {
        const Block& block = program.blocks[i];
        if (block.move.kind == MoveKind::Rapid || block.move.axis != Vec3::UnitZ() || !block.rotaryTo.isZero(0))
            continue;
        const auto upright = [](const Block& each) {
            return each.move.curve == Curve::Line && xy(each.from) == xy(each.move.to);
        };
        const bool entersShift = block.side != 0 && i > 0 && program.blocks[i - 1].side == 0;
        const Tool& tool = tools.at(block.tool);
        const double diameters = upright(block) ? 1 : lengthOf(block.from, block.move) / tool.diameter;
        const int count = entersShift ? 0 : int(std::clamp(diameters, 1.0, kMostSamplesOfMove));
        for (int k = 0; k < count; ++k) byTool[block.tool].push_back(sampleOf(block, (k + 0.5) / count, tool, share));
        signs.extent.extend(xy(block.move.to));
        if (upright(block) && i + 1 < program.blocks.size() && upright(program.blocks[i + 1]) &&
            program.blocks[i + 1].move.to.z() > block.move.to.z() && signs.holes.size() < kProgramHoles &&
            std::ranges::count(signs.holes, xy(block.move.to)) == 0)
            signs.holes.push_back(xy(block.move.to));
    }
    for (const auto& [tool, tips] : byTool) {
        const std::size_t count = std::min(tips.size(), kFitSamples / byTool.size() + 1);
        for (std::size_t i = 0; i < count; ++i)
            signs.cuts.push_back({tips[(2 * i + 1) * tips.size() / (2 * count)], tool});
    }
    return signs;
}

double scoreOf(const ProgramFit& fit) { return fit.touching - kGougeWeight * fit.gouging; }

/// The part one way up, in millimetres about the file's origin.
class UprightFit {
public:
    UprightFit(const Workpiece& workpiece, const Vec3& up, std::span<const Hole> holes, const Context& context)
        : up_(up), upright_(uprighting(up, 0)) {
        const Transform fromFile(upright_ * workpiece.placement.linear().col(0).norm());
        const TriangleMesh mesh = transformed(*workpiece.source, fromFile);
        const Transform fromWork = fromFile * workpiece.placement.inverse();
        box_ = mesh.bounds();
        tree_.emplace(mesh, context);
        present_ = fromWork.translation();
        for (const Hole& hole : holes)
            if (hole.opensToward(fromWork.linear().transpose() * Vec3::UnitZ()) && holes_.size() < kMostFitHoles)
                holes_.push_back(xy(fromWork * hole.top));
    }

    ProgramFit best(const ProgramSigns& signs, const std::map<int, Tool>& tools, const Context& context) const {
        std::vector<std::pair<double, Vec2>> trials;
        for (const double turn : {0, 90, 180, 270})
            for (const Vec2& origin : originsFor(signs, turn)) trials.emplace_back(turn, origin);
        std::vector<ProgramFit> fits(trials.size());
        parallelFor(trials.size(), context,
                    [&](std::size_t i) { fits[i] = bestAt(trials[i].first, trials[i].second, signs, tools); });
        return *std::ranges::max_element(fits, {}, scoreOf);
    }

private:
    static Vec2 turnedBack(const Vec2& point, double turn) {
        return xy(Vec3(uprighting(Vec3::UnitZ(), -turn) * withZ(point, 0)));
    }

    std::vector<Vec2> originsFor(const ProgramSigns& signs, double turn) const {
        std::vector<Vec2> origins{xy(present_), Vec2::Zero()};
        for (const double x : {box_.center().x(), box_.min().x(), box_.max().x()})
            for (const double y : {box_.center().y(), box_.min().y(), box_.max().y()}) origins.emplace_back(x, y);
        for (const Vec2& hole : holes_) {
            origins.push_back(hole);
            for (const Vec2& drilled : signs.holes) origins.emplace_back(hole - turnedBack(drilled, turn));
        }
        origins.emplace_back(xy(box_.center()) - turnedBack(signs.extent.center(), turn));
        return origins;
    }

    ProgramFit bestAt(double turn, const Vec2& origin, const ProgramSigns& signs,
                      const std::map<int, Tool>& tools) const {
        std::vector<double> deepBelow, gougesBelow, touchesBelow;  // For each cut, heights of the origin.
        for (const CutSample& cut : signs.cuts) {
            const Probe probe = Probe(*tree_, assemblyOf(tools.at(cut.tool))).cutterAlone();
            const Vec2 place = origin + turnedBack(xy(cut.tip), turn);
            deepBelow.push_back(
                probe.grown(-std::min(kSurelyInside, probe.cutter().radius / 2)).drop(place, kBelowAll) - cut.tip.z());
            // A cone that breaks a sharp edge is where it should be. Else a program would be lifted to spare the edges.
            const bool deburrs = tools.at(cut.tool).shape == ToolShape::Cone && tools.size() > 1;
            gougesBelow.push_back(deburrs ? deepBelow.back()
                                          : probe.grown(-kFitWithin).drop(place, kBelowAll) - cut.tip.z());
            touchesBelow.push_back(probe.grown(kFitWithin).drop(place, kBelowAll) - cut.tip.z());
        }
        std::ranges::sort(gougesBelow, std::greater());
        const auto count = double(signs.cuts.size());
        const auto shareAbove = [&](const std::vector<double>& heights, double z) {
            return double(std::ranges::count_if(heights, [z](double each) { return each > z; })) / count;
        };
        std::vector<ProgramFit> fits;
        for (const double z : {present_.z(), box_.max().z(), box_.min().z(), 0.0, gougesBelow[0] + kFitWithin,
                               gougesBelow[gougesBelow.size() / 20] + kFitWithin}) {
            if (z > kBelowAll / 2)
                fits.push_back({up_, turn, upright_.transpose() * withZ(origin, z),
                                shareAbove(touchesBelow, z) - shareAbove(gougesBelow, z), shareAbove(deepBelow, z)});
        }
        return *std::ranges::max_element(fits, {}, scoreOf);
    }

    Vec3 up_, present_;
    Eigen::Matrix3d upright_;
    Box3 box_;
    std::optional<HeightTree> tree_;
    std::vector<Vec2> holes_;
};

}  // namespace

ProgramFit fitOf(const Job& job, const Workpiece& workpiece, const ProgramReading& reading, int standIn,
                 const Context& context) {
    ProgramReading resolved = reading;  // Its registers are settled against a part that may lie anywhere.
    const std::map<int, Tool> tools = sceneFor(job, workpiece, resolved, standIn).tools;
    std::vector<ProgramSigns> readings{signsOf(reading.program, tools, 0)};
    if (hasUnknownShifts(reading.program)) readings.push_back(signsOf(reading.program, tools, 1));
    if (readings[0].cuts.empty()) throw InputError("the program has no upright cuts to place the part by");
    const std::vector<Hole> holes = findHoles(*workpiece.surface, context.stage(0, 0));
    std::vector<ProgramFit> fits;
    for (const int axis : {2, 1, 0})
        for (const double sign : {1, -1}) {
            const double done = double(fits.size()) / double(6 * readings.size());
            const Context stage = context.stage(done, done);
            const UprightFit upright(workpiece, sign * Vec3::Unit(axis), holes, stage);
            for (const ProgramSigns& signs : readings) fits.push_back(upright.best(signs, tools, stage));
        }
    ProgramFit best = *std::ranges::max_element(fits, {}, scoreOf);
    if (best.touching == 0) throw InputError("the program fits the part in no square way; check the part's unit");
    best.origin = (best.origin.array() * 1e4).round() / 1e4 + 0.0;
    best.up.array() += 0.0;  // No negative zeros.
    return best;
}

Job withFit(Job job, const ProgramFit& fit) {
    job.setup.set("up", std::vector<double>(fit.up.begin(), fit.up.end()));
    job.setup.set("turn", fit.turn);
    job.setup.parse("origin", "point");
    job.setup.set("origin_point", std::vector<double>(fit.origin.begin(), fit.origin.end()));
    return job;
}

ProgramFit fitOfImported(const Job& job, const Workpiece& workpiece, const Context& context) {
    const auto imported = settingsFrom<ImportedOperation>(job.operations[importedOperation(job).value()].parameters);
    if (!imported.file) throw InputError("the imported program has no file");
    const ProgramReading reading =
        readProgramFile(*imported.file, readingOptionsOf(job, imported), context.stage(0, 0.1));
    return fitOf(job, workpiece, reading, imported.tool, context.stage(0.1, 1));
}

std::string describe(const ProgramFit& fit) {
    return fmt::format("{:.0f}% of the sampled cuts lie on the part, and {} into it.", 100 * fit.touching,
                       fit.gouging == 0 ? "none cuts" : fmt::format("{:.0f}% cut", std::ceil(100 * fit.gouging)));
}

}  // namespace burin

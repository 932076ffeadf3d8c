#include "core/pipeline/coverage.h"

#include "core/base/number.h"
#include "core/contact/probe.h"
#include "core/pipeline/imported_program.h"
#include "core/pipeline/operation_sequence.h"
#include "core/pipeline/shading.h"

namespace burin {
namespace {

constexpr int kCoverageSamples = 3000;
constexpr double kFinishedWithin = 0.1, kRoomRoundHolder = 0.5;

/// Evenly by area.
std::vector<SurfacePoint> spreadOver(const Surface& surface) {
    const TriangleMesh& mesh = surface.mesh();
    const double each = surface.report().area / kCoverageSamples;
    std::vector<SurfacePoint> points;
    double area = 0;
    for (std::uint32_t i = 0; i < mesh.triangles.size() && each > 0; ++i) {
        const auto [a, b, c] = mesh.corners(i);
        const Vec3 normal = (b - a).cross(c - a);
        for (area += normal.norm() / 2; area > each * (double(points.size()) + 0.5);) {
            // Steps of the plastic number fill the triangle evenly.
            Vec2 share(std::fmod(0.7548777 * double(points.size() + 1), 1),
                       std::fmod(0.5698403 * double(points.size() + 1), 1));
            if (share.sum() > 1) share = Vec2::Ones() - share;
            points.push_back({a + share.x() * (b - a) + share.y() * (c - a), normal.normalized(), i});
        }
    }
    return points;
}

/// The holder's bodies, with room round them.
Assembly holderOf(const Tool& tool, double room) {
    Assembly bodies = assemblyOf(tool);
    std::erase_if(bodies, [&](const Profile& body) { return tool.holderDiameter == 0 || body.base < tool.stickout; });
    return grown(bodies, room);
}

std::optional<double> lengthened(const Tool& tool, double lacking) {
    return lacking > 0.01 ? std::optional(std::ceil(tool.stickout + lacking)) : std::nullopt;
}

}  // namespace

std::optional<Coverage> coverageOf(const Job& job, const Workpiece& workpiece, const JobResult& result,
                                   const Context& context) {
    const auto turns = [](const OperationResult& each) { return each.toolpath && each.toolpath->turns(); };
    if (!workpiece.surface || importedOperation(job) || std::ranges::any_of(result.operations, turns))
        return std::nullopt;
    const std::vector<Stage> stages = stagesOf(job);
    std::vector<SurfacePoint> points = spreadOver(*workpiece.surface);
    std::erase_if(points, [&](const SurfacePoint& point) {
        return std::ranges::all_of(stages,
                                   [&](const Stage& stage) { return stage.toPart.col(2).dot(point.normal) < -0.01; });
    });
    if (points.empty()) return std::nullopt;
    const std::vector<int> bands = Shading(job, result, context).bandsAt(points, context);
    const std::span<const double> borders = bandBordersOf(ShadeBy::Left);
    const auto lastBand = std::ranges::lower_bound(borders, kFinishedWithin) - borders.begin();
    const std::optional<Stock> stock = stockOf(job, workpiece);
    Coverage coverage;
    for (std::size_t i = 0; i < points.size(); ++i) {
        const Vec3 outside = points[i].position + kFinishedWithin * points[i].normal;
        const bool uncovered = stock && (!stock->box.contains(outside) ||
                                         (stock->round && xy(outside - stock->box.center()).norm() > stock->radius()));
        if (bands[i] > lastBand && !uncovered) coverage.unfinished.push_back(points[i].position);
    }
    coverage.finished = 1 - double(coverage.unfinished.size()) / double(points.size());
    return coverage;
}

std::optional<Vec3> placeNamedIn(std::string_view warning) {
    Vec3 place = Vec3::Constant(std::numeric_limits<double>::quiet_NaN());
    for (std::string_view word : split(warning, ' ')) {
        while (word.ends_with('.') || word.ends_with(',') || word.ends_with(';')) word.remove_suffix(1);
        if (word.size() < 2 || word[0] < 'X' || word[0] > 'Z' || !std::isnan(place[word[0] - 'X'])) continue;
        if (const std::optional<double> number = parseNumber(word.substr(1))) place[word[0] - 'X'] = *number;
    }
    return xy(place).allFinite() ? std::optional(place) : std::nullopt;
}

bool isSettled(std::string_view warning, const Job& job, std::size_t operation, const Coverage& coverage) {
    constexpr double kNearlyAll = 0.999;
    const auto says = [&](std::string_view words) { return warning.find(words) != std::string_view::npos; };
    const bool leaves = says("material stays") || says("Stock stays") || says("is left out") || says("left standing");
    if (!leaves || std::ranges::none_of(std::span(job.operations).subspan(operation + 1), isEnabled)) return false;
    const std::optional<Vec3> place = placeNamedIn(warning);
    if (!place || setupNumberOf(job.operations[operation])) return coverage.finished >= kNearlyAll;
    const double near = toolNumbered(job, toolNumberOf(job.operations[operation])).diameter;
    return std::ranges::none_of(coverage.unfinished,
                                [&](const Vec3& point) { return xy(point - *place).norm() < near; });
}

std::optional<double> stickoutNeeded(const Job& job, const Workpiece& workpiece, std::size_t operation,
                                     const Context& context) {
    constexpr int kCells = 160;
    const auto settings = settingsOf(job.operations[operation]);
    const Tool tool = toolNumbered(job, settings->tool);
    const Assembly holder = holderOf(tool, std::max(settings->holderClearance, settings->allowance) + 0.1);
    if (holder.empty() || !workpiece.surface || settings->aim.turns()) return std::nullopt;
    const std::vector<Stage> stages = stagesOf(job);
    const Workpiece turned = turnedInto(workpiece, stageWith(stages, operation).toPart, context);
    Probe cutter(*turned.tree, {assemblyOf(tool)[0]}), above(*turned.tree, holder);
    const Box3& part = turned.surface->bounds();
    const Vec2 low = xy(part.min()).array() - tool.diameter, size = xy(part.sizes()).array() + 2 * tool.diameter;
    const double floor = settings->bottom.value_or(part.min().z());
    double lacking = 0;
    for (int row = 0; row <= kCells; ++row) {
        context.checkpoint();
        for (int column = 0; column <= kCells; ++column) {
            const Vec2 place = low + size.cwiseProduct(Vec2(column, row)) / kCells;
            const double tip = cutter.drop(place, floor);
            lacking = std::max(lacking, above.drop(place, tip) - tip);
        }
    }
    return lengthened(tool, lacking);
}

std::optional<double> stickoutNeeded(const Workpiece& workpiece, const Program& program, int number, const Tool& tool,
                                     const Context& context) {
    const Assembly holder = holderOf(tool, kRoomRoundHolder);
    if (holder.empty() || !workpiece.tree) return std::nullopt;
    Probe above(*workpiece.tree, holder);
    double lacking = 0;
    for (const Block& block : program.blocks) {
        if (block.tool != number || !block.located || block.move.axis != Vec3::UnitZ()) continue;
        context.checkpoint();
        Pass ends{block.from};
        appendChords(block.from, block.move, 0.05, ends);
        for (std::size_t i = 1; i < ends.size(); ++i) lacking = above.lift(ends[i - 1], ends[i], lacking);
    }
    return lengthened(tool, lacking);
}

}  // namespace burin

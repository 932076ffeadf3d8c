#include "core/strategy/multiaxis/centre_passes.h"

#include "core/base/parallel.h"
#include "core/strategy/multiaxis/offset_surface.h"
#include "core/strategy/scallop/ridges.h"
#include "core/strategy/scallop/ring_order.h"
#include "core/toolpath/pass.h"

namespace burin {
namespace {

enum class Reach : std::uint8_t { None, Edge, Face };

std::optional<Vec3> someFreeOf(const BallSpace& space, const Vec3& centre, std::span<const Vec3> directions) {
    const std::vector<std::uint32_t> free = space.choicesAt(centre, directions).free.members();
    return free.empty() ? std::nullopt : std::optional(directions[free[free.size() / 2]]);
}

/// Rings that lie side by side are cut to and fro, so that the table swings through less than a turn for each.
void alternate(std::vector<Pass>& passes) {
    for (std::size_t i = 1; i < passes.size(); ++i) {
        const Pass& before = passes[i - 1];
        if (!isClosed(passes[i]) || before.size() < 2) continue;
        if ((passes[i][1] - passes[i][0]).dot(before.back() - before[before.size() - 2]) > 0)
            std::ranges::reverse(passes[i]);
    }
}

/// The direction that served the last vertex usually serves the next.
std::vector<Reach> reachOf(const BallSpace& space, const TriangleMesh& centres, const TriangleMesh* area,
                           double largerBall, const Context& context) {
    std::optional<Obstacles> chosen;
    if (area != nullptr) chosen.emplace(*area, TriangleMesh(), context);
    const Machining& machining = space.machining();
    std::vector<Reach> reaches(centres.vertices.size());
    std::vector<Vec3> few;
    for (std::size_t i = 0; i < space.table().directions().size(); i += 13)
        few.push_back(space.table().directions()[i]);
    parallelRuns(reaches.size(), 256, context, [&](std::size_t begin, std::size_t end) {
        Vec3 last = Vec3::UnitZ();
        for (std::size_t i = begin; i < end; ++i) {
            const std::optional<Vec3> centre = space.settled(centres.vertices[i], true);
            if (!centre || centre->z() < machining.bottom + space.radius() - 1e-3 ||
                centre->z() > machining.top + space.radius())
                continue;
            if (space.choicesAt(*centre, {&last, 1}).free.count() == 0) {
                const std::optional<Vec3> among = someFreeOf(space, *centre, few);
                const std::optional<Vec3> found =
                    among ? among : someFreeOf(space, *centre, space.table().directions());
                if (!found) continue;
                last = *found;
            }
            const SurfacePoint contact = space.part().onPart(*centre);
            const Vec3 face = doubleAreaOf(space.setting().part->corners(contact.triangle)).normalized();
            Vec3 onArea;
            const Vec3 larger = contact.position + (*centre - contact.position).normalized() * largerBall / 2;
            const bool wanted =
                (!chosen || chosen->nearest(contact.position, machining.tolerance, onArea)) &&
                (largerBall == 0 || space.part().nearest(larger, largerBall / 2 - 3 * machining.tolerance, onArea));
            reaches[i] = wanted && std::abs(face.dot(*centre - contact.position)) > 0.99 * space.radius() ? Reach::Face
                                                                                                          : Reach::Edge;
        }
    });
    return reaches;
}

/// Positive on the faces that the tool reaches, and across narrow gaps between them.
VertexField reachedArea(const FrontMesh& surface, std::span<const Reach> reaches, double gap, double cell,
                        const Context& context) {
    VertexField field(reaches.size());
    for (std::size_t i = 0; i < field.size(); ++i) field[i] = reaches[i] == Reach::Face ? 0 : kInfinity;
    surface.spread(field, gap + 2 * cell, 0, context);
    for (double& distance : field) distance = gap - std::min(distance, 2 * gap);
    field = surface.depthIn(field, 3 * gap, 0, context);
    surface.smooth(field, {.rounds = 12, .mostFall = cell / 4, .mostRise = cell / 2, .to = 2 * gap}, context);
    for (std::size_t i = 0; i < field.size(); ++i)
        field[i] =
            std::min(std::clamp(field[i] - gap, -gap, gap) + cell / 3, reaches[i] == Reach::None ? -gap / 2 : gap);
    return field;
}

}  // namespace

std::vector<Pass> centrePasses(const BallSpace& space, double step, const TriangleMesh* area, double largerBall,
                               const Context& context) {
    const double cell = std::min(0.8 * step, space.radius() / 3);
    const FrontMesh surface(
        offsetSurface(space.part(), space.radius(), cell, space.setting().closed, context.stage(0, 0.4)), context);
    const std::vector<Reach> reaches = reachOf(space, surface.mesh(), area, largerBall, context.stage(0.4, 0.9));
    const Context rest = context.stage(0.9, 1);
    VertexField depths = surface.depthIn(reachedArea(surface, reaches, 0.6 * space.radius(), cell, rest), kInfinity,
                                         space.radius(), rest);
    surface.smooth(depths, {.rounds = 4, .mostFall = step / 16, .mostRise = step / 8}, rest);

    std::vector<LevelLine> lines = levelLines(surface, depths, {.step = step}, rest);
    for (LevelLine& line : lines) line.places = evened(line.places, cell, step / 12);
    std::ranges::move(ridgeLines(surface, depths, lines, step, space.radius(), rest), std::back_inserter(lines));
    std::vector<RingPass> rings;
    for (const LevelLine& line : lines) {
        RingPass& ring = rings.emplace_back(RingPass{{}, line.level});
        for (const SurfacePlace& place : line.places) ring.pass.push_back(place.point);
    }
    std::vector<Pass> passes;
    visitSideBySide(
        std::move(rings), step, CutDirection::BothWays,
        [&](const Pass& pass, FreeSide /*side*/) { passes.push_back(pass); }, rest);
    if (space.setting().aim.kind != AxisAim::Kind::LeadAndLean) alternate(passes);
    return passes;
}

}  // namespace burin

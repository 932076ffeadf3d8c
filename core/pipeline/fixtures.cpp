#include "core/pipeline/fixtures.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/error.h"
#include "core/document/job_settings.h"
#include "core/document/part_file.h"
#include "core/document/setups.h"

namespace burin {
namespace {

/// Two jaws on a bed. The work rests on parallels, which lie under it and so are out of the tool's way.
TriangleMesh viceMesh(const FixtureSettings& vice, const Box3& work) {
    if (vice.grip > vice.jawHeight) throw InputError("the grip is more than the jaws' height");
    const int across = vice.closingAxis;
    const int along = 1 - across;
    Box3 whole = work;
    const double width = vice.jawWidth.value_or(work.sizes()[along]);
    whole.min()[along] = work.center()[along] - width / 2;
    whole.max()[along] = work.center()[along] + width / 2;
    whole.min()[across] -= vice.jawThickness;
    whole.max()[across] += vice.jawThickness;
    whole.max().z() = work.min().z() + vice.grip;
    whole.min().z() = whole.max().z() - vice.jawHeight;
    Box3 near = whole, far = whole, bed = whole;
    near.max()[across] = work.min()[across];
    far.min()[across] = work.max()[across];
    bed.max().z() = whole.min().z();
    bed.min().z() -= vice.jawThickness / 2;
    TriangleMesh mesh;
    for (const Box3& box : {near, far, bed}) addBox(mesh, box);
    return mesh;
}

TriangleMesh shapeOfFixture(const Job& job, const Workpiece& workpiece, const FixtureSettings& fixture,
                            const Eigen::Matrix3d& toPart, const Context& context) {
    if (fixture.shape == FixtureSettings::Shape::Vice)
        return transformed(viceMesh(fixture, blankIn(job, workpiece, toPart)), Transform(toPart));
    if (fixture.shape == FixtureSettings::Shape::Box) {
        if (!fixture.box) throw InputError("give its corners");
        TriangleMesh mesh;
        addBox(mesh, *fixture.box);
        return mesh;
    }
    if (!fixture.file) throw InputError("choose its file");
    Transform placement = workpiece.placement;
    if (fixture.workUnit) placement = Eigen::Scaling(millimetresPer(*fixture.workUnit));
    MeshFile file = readFixtureFile(*fixture.file, context);
    if (file.statesUnit) placement.scale(1 / millimetresPer(fixture.workUnit.value_or(workpiece.unit)));
    placement.prerotate(uprighting(Vec3::UnitZ(), fixture.turn)).pretranslate(fixture.shift);
    return transformed(std::move(file.mesh), placement);
}

}  // namespace

Box3 blankIn(const Job& job, const Workpiece& workpiece, const Eigen::Matrix3d& toPart) {
    const std::optional<Stock> stock = stockOf(job, workpiece);
    if (!stock && !workpiece.surface) throw InputError("a vice needs a part, or the stock's corners");
    if (!stock) return turnedBounds(workpiece.surface->mesh(), toPart.transpose());
    Box3 turned;
    for (int i = 0; i < 8; ++i) turned.extend(toPart.transpose() * stock->box.corner(Box3::CornerType(i)));
    return turned;
}

TriangleMesh fixtureMesh(const Job& job, const Workpiece& workpiece, const Parameters& fixture,
                         const Eigen::Matrix3d& toPart, const Context& context) {
    const auto settings = settingsFrom<FixtureSettings>(fixture);
    try {
        return shapeOfFixture(job, workpiece, settings, toPart, context);
    } catch (const InputError& error) {
        throw InputError(fmt::format("{}: {}", settings.name.empty() ? "a fixture" : settings.name, error.what()));
    }
}

bool holdsIn(const Job& job, const Parameters& fixture, const Parameters* setup) {
    const auto settings = settingsFrom<FixtureSettings>(fixture);
    if (!settings.enabled) return false;
    if (!settings.setup || machineOf(job) != Machine::ThreeAxis) return true;
    if (*settings.setup != 0 && std::ranges::count(job.setups, *settings.setup, numberOf) == 0)
        throw InputError(fmt::format("{}: the job has no set-up {}", settings.name, *settings.setup));
    return *settings.setup == (setup != nullptr ? numberOf(*setup) : 0);
}

TriangleMesh fixturesOf(const Job& job, const Workpiece& workpiece, const Parameters* setup, const Context& context) {
    Eigen::Matrix3d toPart = Eigen::Matrix3d::Identity();
    if (setup != nullptr && machineOf(job) == Machine::ThreeAxis) toPart = clampingFor(*setup);
    TriangleMesh all;
    for (const Parameters& fixture : job.fixtures)
        if (holdsIn(job, fixture, setup)) all.append(fixtureMesh(job, workpiece, fixture, toPart, context));
    return all;
}

}  // namespace burin

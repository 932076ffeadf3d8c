#include "core/pipeline/fixtures.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/error.h"
#include "core/document/job_settings.h"
#include "core/document/part_file.h"
#include "core/document/setups.h"
#include "core/pipeline/base_stock.h"
#include "core/pipeline/vice.h"

namespace burin {
namespace {

TriangleMesh meshOfBoxes(std::span<const Box3> boxes) {
    TriangleMesh mesh;
    for (const Box3& box : boxes) addBox(mesh, box);
    return mesh;
}

InputError namingFixture(const FixtureSettings& fixture, const InputError& error) {
    return InputError(fmt::format("{}: {}", fixture.name.empty() ? "a fixture" : fixture.name, error.what()));
}

TriangleMesh shapeOfFixture(const Job& job, const Workpiece& workpiece, const FixtureSettings& fixture,
                            const Eigen::Matrix3d& toPart, const Context& context) {
    if (fixture.shape == FixtureSettings::Shape::Vice)
        return transformed(meshOfBoxes(viceBodies(fixture, blankIn(job, workpiece, toPart))), Transform(toPart));
    if (fixture.shape != FixtureSettings::Shape::File) {
        if (!fixture.box) throw InputError("give its corners");
        if (fixture.shape == FixtureSettings::Shape::Base)
            return baseAround(workpiece.tree.get(), *fixture.box, context);
        return meshOfBoxes({&*fixture.box, 1});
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
        throw namingFixture(settings, error);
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

HeldWork holdWork(const Job& job, const Workpiece& workpiece, const Parameters* setup, const StandingStock* stock,
                  const Context& context) {
    Eigen::Matrix3d toPart = Eigen::Matrix3d::Identity();
    if (setup != nullptr && machineOf(job) == Machine::ThreeAxis) toPart = clampingFor(*setup);
    const Transform toClamping(Eigen::Matrix3d(toPart.transpose()));
    HeldWork held;
    for (const Parameters& entry : job.fixtures) {
        if (!holdsIn(job, entry, setup)) continue;
        const auto fixture = settingsFrom<FixtureSettings>(entry);
        const TriangleMesh mesh = fixtureMesh(job, workpiece, entry, toPart, context);
        if (fixture.shape != FixtureSettings::Shape::Vice) {
            held.fixtures.append(mesh);
            if (fixture.shape != FixtureSettings::Shape::Base)
                held.holding.grips.push_back({transformed(mesh, toClamping)});
            continue;
        }
        Bearing bearing{blankIn(job, workpiece, toPart)};
        if (stock != nullptr)
            bearing = closeOn(fixture, bearing.work, *stock, toPart,
                              workpiece.surface ? &workpiece.surface->mesh() : nullptr);
        const std::array<Box3, 3> bodies = viceBodies(fixture, bearing.work);
        held.fixtures.append(transformed(meshOfBoxes(bodies), Transform(toPart)));
        held.holding.grips.push_back({meshOfBoxes({bodies.data(), 1}), touch::kNearJaw});
        held.holding.grips.push_back({meshOfBoxes({&bodies[1], 1}), touch::kFarJaw});
        if (!held.holding.jaws) held.holding.between = bearing.work;
        if (!held.holding.jaws) held.holding.jaws = bearing.work.sizes()[fixture.closingAxis];
        if (!bearing.enough) held.holding.poorGrip = bearing.contact;
    }
    return held;
}

}  // namespace burin

#include "core/pipeline/fixtures.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/error.h"
#include "core/document/part_file.h"
#include "core/document/schema.h"
#include "core/document/setups.h"
#include "core/verify/inspect.h"

namespace burin {
namespace {

/// Two jaws on a bed. The work rests on parallels, which lie under it and so are out of the tool's way.
TriangleMesh viceMesh(const Parameters& vice, const Box3& work) {
    if (vice.number("grip") > vice.number("jaw_height")) throw InputError("the grip is more than the jaws' height");
    const int across = vice.text("closes_along") == "x" ? 0 : 1;
    const int along = 1 - across;
    Box3 whole = work;
    const double width = vice.numberOr("jaw_width", work.sizes()[along]);
    whole.min()[along] = work.center()[along] - width / 2;
    whole.max()[along] = work.center()[along] + width / 2;
    whole.min()[across] -= vice.number("jaw_thickness");
    whole.max()[across] += vice.number("jaw_thickness");
    whole.max().z() = work.min().z() + vice.number("grip");
    whole.min().z() = whole.max().z() - vice.number("jaw_height");
    Box3 near = whole, far = whole, bed = whole;
    near.max()[across] = work.min()[across];
    far.min()[across] = work.max()[across];
    bed.max().z() = whole.min().z();
    bed.min().z() -= vice.number("jaw_thickness") / 2;
    TriangleMesh mesh;
    for (const Box3& box : {near, far, bed}) addBox(mesh, box);
    return mesh;
}

TriangleMesh shapeOfFixture(const Job& job, const Workpiece& workpiece, const Parameters& fixture,
                            const Eigen::Matrix3d& toPart, const Context& context) {
    const std::string& shape = fixture.text("shape");
    if (shape == "vice") return transformed(viceMesh(fixture, blankIn(job, workpiece, toPart)), Transform(toPart));
    if (shape == "box") {
        if (!fixture.isSet("box")) throw InputError("give its corners");
        TriangleMesh mesh;
        addBox(mesh, fixture.box("box"));
        return mesh;
    }
    if (!fixture.isSet("file")) throw InputError("choose its file");
    Transform placement = workpiece.placement;
    if (fixture.text("frame") != "part") placement = Eigen::Scaling(millimetresPer(*unitNamed(fixture.text("frame"))));
    MeshFile file = readFixtureFile(fixture.text("file"), context);
    if (file.statesUnit) placement.scale(1 / millimetresPer(unitNamed(fixture.text("frame")).value_or(workpiece.unit)));
    placement.prerotate(uprighting(Vec3::UnitZ(), fixture.number("turn"))).pretranslate(fixture.vector("shift"));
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

Parameters& appendFixture(Job& job, std::string_view shape) {
    Parameters fixture(schema::fixture());
    fixture.parse("shape", shape);
    const std::string word = shape == "vice" ? "Vice" : shape == "box" ? "Clamp" : "Body";
    const auto taken = [&](const std::string& name) {
        return std::ranges::any_of(job.fixtures, [&](const Parameters& other) { return other.text("name") == name; });
    };
    std::string name = word;
    for (int serial = 2; taken(name); ++serial) name = fmt::format("{} {}", word, serial);
    fixture.set("name", name);
    return job.fixtures.emplace_back(std::move(fixture));
}

TriangleMesh fixtureMesh(const Job& job, const Workpiece& workpiece, const Parameters& fixture,
                         const Eigen::Matrix3d& toPart, const Context& context) {
    try {
        return shapeOfFixture(job, workpiece, fixture, toPart, context);
    } catch (const InputError& error) {
        const std::string& name = fixture.text("name");
        throw InputError(fmt::format("{}: {}", name.empty() ? "a fixture" : name, error.what()));
    }
}

bool holdsIn(const Job& job, const Parameters& fixture, const Parameters* setup) {
    if (!fixture.flag("enabled")) return false;
    if (!fixture.isSet("setup") || machineOf(job) != Machine::ThreeAxis) return true;
    const double number = fixture.number("setup");
    if (number != 0 &&
        std::ranges::none_of(job.setups, [&](const Parameters& s) { return s.number("number") == number; }))
        throw InputError(fmt::format("{}: the job has no set-up {}", fixture.text("name"), number));
    return number == (setup != nullptr ? setup->number("number") : 0);
}

TriangleMesh fixturesOf(const Job& job, const Workpiece& workpiece, const Parameters* setup, const Context& context) {
    Eigen::Matrix3d toPart = Eigen::Matrix3d::Identity();
    if (setup != nullptr && machineOf(job) == Machine::ThreeAxis)
        toPart = uprighting(setup->vector("direction").stableNormalized(), 0).transpose();
    TriangleMesh all;
    for (const Parameters& fixture : job.fixtures)
        if (holdsIn(job, fixture, setup)) all.append(fixtureMesh(job, workpiece, fixture, toPart, context));
    return all;
}

}  // namespace burin

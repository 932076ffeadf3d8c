#include "core/document/machine_bodies.h"

#include <fmt/format.h>

#include "core/base/number.h"
#include "core/io/mesh/mesh_file.h"
#include "core/io/text.h"

namespace burin {
namespace {

/// Upright about Z. Its flats lie on the cylinder, so that it errs on the large side.
void addPrism(TriangleMesh& mesh, double diameter, double low, double high) {
    constexpr int kSides = 48;
    const auto rim = [&](int side, double z) {
        const double angle = 2 * kPi * side / kSides;
        return withZ(Vec2(std::cos(angle), std::sin(angle)) * diameter / 2 / std::cos(kPi / kSides), z);
    };
    for (int i = 0; i < kSides; ++i) {
        mesh.add(rim(i, low), rim(i + 1, low), rim(i + 1, high));
        mesh.add(rim(i, low), rim(i + 1, high), rim(i, high));
        mesh.add({0, 0, high}, rim(i, high), rim(i + 1, high));
        mesh.add({0, 0, low}, rim(i + 1, low), rim(i, low));
    }
}

TriangleMesh bodyOf(const BodySettings& given, std::string_view key) {
    TriangleMesh mesh = given.mesh ? readMesh(*given.mesh).mesh : TriangleMesh();
    for (const std::string_view shape : split(given.shapes, ';')) {
        if (trim(shape).empty()) continue;
        const std::vector<std::string_view> halves = split(shape, ':');
        const std::vector<double> n = parseNumbers(halves.back()).value_or(std::vector<double>());
        const bool sane =
            halves.size() == 2 && std::ranges::all_of(n, [](double each) { return std::abs(each) <= 1e4; });
        if (sane && isKeyword(trim(halves[0]), "cylinder") && n.size() == 3 && n[0] > 0 && n[1] < n[2])
            addPrism(mesh, n[0], n[1], n[2]);
        else if (sane && isKeyword(trim(halves[0]), "box") && n.size() == 6 && n[0] < n[3] && n[1] < n[4] &&
                 n[2] < n[5])
            addBox(mesh, Box3(Vec3(n.data()), Vec3(&n[3])));
        else
            throw InputError(fmt::format(
                "{}: {} is neither cylinder:D,z0,z1 nor box:x0,y0,z0,x1,y1,z1, with the lower numbers first", key,
                excerpt(trim(shape))));
    }
    return mesh;
}

/// Cylinders that enclose the mesh and widen upward, each as its diameter and the height at which it begins.
std::vector<HolderPoint> stepsRound(const TriangleMesh& mesh) {
    constexpr std::size_t kMostSteps = 8;
    std::vector<HolderPoint> all, steps;
    for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
        const auto [a, b, c] = mesh.corners(i);
        all.push_back(
            {2 * std::max({xy(a).norm(), xy(b).norm(), xy(c).norm()}), std::max(0.0, std::min({a.z(), b.z(), c.z()}))});
    }
    std::ranges::sort(all, {}, &HolderPoint::height);
    const double least = std::ranges::max(all, {}, &HolderPoint::diameter).diameter / kMostSteps;
    double first = -kInfinity;  // The diameter with which the last step began.
    for (const HolderPoint& each : all) {
        if (each.diameter > first + least)
            first = steps.emplace_back(each).diameter;
        else
            steps.back().diameter = std::max(steps.back().diameter, each.diameter);
    }
    return steps;
}

}  // namespace

TableBodies tableBodiesOf(const Job& job) {
    const auto machine = settingsFrom<MachineSettings>(job.output);
    if (machine.axes == Machine::ThreeAxis) return {};
    const Transform toWork(Eigen::Translation3d(-Vec3(machine.zeroOnTable.data())));
    return {transformed(bodyOf(machine.table, "table_body"), toWork),
            transformed(bodyOf(machine.trunnion, "trunnion_body"), toWork)};
}

TriangleMesh headBodyOf(const Job& job) { return bodyOf(settingsFrom<MachineSettings>(job.output).head, "head_body"); }

Tool toolOnMachine(const Job& job, int number) {
    Tool tool = toolNumbered(job, number);
    if (tool.holderDiameter == 0) return tool;
    const TriangleMesh head = headBodyOf(job);
    if (head.triangles.empty()) return tool;
    std::vector<HolderPoint>& outline = tool.holderOutline;
    if (outline.empty()) outline.push_back({tool.holderDiameter, 0});
    for (const HolderPoint& step : stepsRound(head)) {
        // What it hides of the holder's outline gives way to it, and counts toward its width.
        const auto hidden = std::ranges::upper_bound(outline, step.height, {}, &HolderPoint::height);
        const double below =
            hidden == outline.end() ? outline.back().diameter : std::max(hidden->diameter, hidden[-1].diameter);
        outline.erase(hidden, outline.end());
        tool.holderDiameter = std::max(tool.holderDiameter, step.diameter);
        outline.insert(outline.end(), {{below, step.height}, {tool.holderDiameter, step.height}});
    }
    return tool;
}

}  // namespace burin

#include "core/document/workpiece.h"

#include <fmt/format.h>

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/base/parallel.h"
#include "core/contact/height_tree.h"
#include "core/document/keys.h"
#include "core/document/part_file.h"
#include "core/io/mesh/bodies.h"
#include "core/io/mesh/compound_file.h"

namespace burin {
namespace {

Vec3 workOrigin(const Job& job, const TriangleMesh& turned, const Eigen::Matrix3d& rotation) {
    const std::string& origin = job.setup.text("origin");
    if (origin == "file") return Vec3::Zero();
    if (origin == "point") return rotation * job.setup.vector("origin_point");
    Box3 box = turned.bounds();
    if (origin.starts_with("stock")) {
        if (job.stock.isSet("box"))
            throw InputError("the origin cannot be on the stock while the stock's corners are given from the origin");
        box = stockAround(job, turned, box).box;
    }
    return withZ(xy(origin.ends_with("centre") ? box.center() : box.min()),
                 origin.starts_with("bottom") ? box.min().z() : box.max().z());
}

void suggestUnit(const Job& job, LengthUnit unit, Workpiece& workpiece) {
    const double size = workpiece.surface->bounds().sizes().maxCoeff();
    if (job.part.number("scale") != 1 || (size >= 12 && size <= 5000)) return;
    const double inFile = size / millimetresPer(unit);
    const LengthUnit likely = inFile < 0.5  ? LengthUnit::Metre
                              : inFile < 12 ? LengthUnit::Inch
                                            : LengthUnit::Millimetre;
    if (likely == unit || size == 0) return;
    workpiece.suggestedUnit = likely;
    workpiece.warnings.push_back(fmt::format("The part is {} mm across. If the file is in {} (units: {}), it is {} mm.",
                                             formatNumber(size, 3), pluralOf(likely), nameOf(likely),
                                             formatNumber(inFile * millimetresPer(likely), 1)));
}

std::shared_ptr<const MeshFile> readPartFile(const Job& job, const Context& context) {
    const std::string& path = job.part.text("file");
    if (!job.part.isSet("compound"))
        return std::make_shared<MeshFile>(
            readMesh(path, context, {meshDeviationOf(job), unitNamed(job.part.text("step_units"))}));
    if (!isCompoundFile(path))
        throw InputError("part.compound: it stands in for a .compound file, but the part is another kind");
    return std::make_shared<MeshFile>(parseMesh(job.part.text("compound"), path, context));
}

std::shared_ptr<const MeshFile> chosenBodies(const Job& job, const std::shared_ptr<const MeshFile>& file) {
    try {
        const std::vector<std::size_t> bodies = bodiesNamed(*file, textOf(job.part.get("bodies")));
        if (bodies.size() == file->bodies.size()) return file;
        auto chosen = std::make_shared<MeshFile>(withBodies(*file, bodies));
        if (chosen->mesh.triangles.empty()) throw InputError("no face of the chosen bodies can be meshed");
        return chosen;
    } catch (const InputError& error) {
        throw InputError(fmt::format("{}: {}", job.part.text("file"), error.what()));
    }
}

}  // namespace

Eigen::Matrix3d uprighting(const Vec3& up, double turn) {
    const Vec3 axis = up.cross(Vec3::UnitZ());
    const Eigen::AngleAxisd tilt(std::atan2(axis.norm(), up.z()), axis.norm() > 0 ? axis.normalized() : Vec3::UnitX());
    const Eigen::Matrix3d rotation = Eigen::AngleAxisd(radians(turn), Vec3::UnitZ()).matrix() * tilt.matrix();
    return rotation.unaryExpr([](double v) { return std::abs(v) < 1e-15 ? 0 : v; });
}

Workpiece loadWorkpiece(const Job& job, const Context& context, const Workpiece* previous) {
    if (previous != nullptr && isCurrent(*previous, job)) return *previous;
    Workpiece workpiece{.sourceKey = sourceKeyOf(job), .placementKey = placementKeyOf(job)};
    if (!job.part.isSet("file")) return workpiece;

    const double read = isCadFile(job.part.text("file")) ? 0.8 : 0.3;
    workpiece.file = previous != nullptr && previous->file && previous->sourceKey == workpiece.sourceKey
                         ? previous->file
                         : readPartFile(job, context.stage(0, read, "Reading the part"));
    workpiece.chosen = chosenBodies(job, workpiece.file);
    workpiece.source = {workpiece.chosen, &workpiece.chosen->mesh};
    workpiece.sourceWarnings = workpiece.chosen->warnings;
    const LengthUnit asked = *unitNamed(job.part.text("units"));
    const LengthUnit unit = workpiece.unit = workpiece.file->statesUnit ? LengthUnit::Millimetre : asked;
    const Eigen::Matrix3d rotation = uprighting(job.setup.vector("up"), job.setup.number("turn"));
    workpiece.placement.linear() = rotation * (millimetresPer(unit) * job.part.number("scale"));
    TriangleMesh placed = transformed(*workpiece.source, workpiece.placement);
    context.checkpoint();
    workpiece.placement.translation() = -workOrigin(job, placed, rotation);
    for (Vec3& vertex : placed.vertices) vertex += workpiece.placement.translation();

    // The tree takes the triangles as they are in the file, so that the proof owes nothing to the welding.
    const Context placing = context.stage(read, 1, "Indexing the part");
    sideBySide([&] { workpiece.tree = std::make_shared<HeightTree>(placed, placing); },
               [&] { workpiece.surface = std::make_shared<Surface>(placed, placing.stage(0, 0)); });
    workpiece.warnings = workpiece.sourceWarnings;
    const std::vector<std::string>& found = workpiece.surface->report().warnings;
    workpiece.warnings.insert(workpiece.warnings.end(), found.begin(), found.end());
    if (!workpiece.file->statesUnit) suggestUnit(job, unit, workpiece);
    if (unit != asked)
        workpiece.warnings.push_back(
            fmt::format("The file states its own unit, which is used in place of \"{}\".", nameOf(asked)));
    return workpiece;
}

bool isCurrent(const Workpiece& workpiece, const Job& job) { return workpiece.placementKey == placementKeyOf(job); }

Stock stockAround(const Job& job, const TriangleMesh& mesh, const Box3& part) {
    Stock stock{part, job.stock.text("shape") == "cylinder"};
    Vec2 half = xy(part.sizes()) / 2;
    if (stock.round) {
        double radius2 = 0;
        for (const TriangleMesh::Triangle& triangle : mesh.triangles)
            for (const std::uint32_t v : triangle)
                radius2 = std::max(radius2, xy(mesh.vertices[v] - part.center()).squaredNorm());
        half.setConstant(std::sqrt(radius2));
    }
    half.array() += job.stock.number("margin");
    stock.box = Box3(withZ(xy(part.center()) - half, part.min().z()),
                     withZ(xy(part.center()) + half, part.max().z() + job.stock.number("top_margin")));
    return stock;
}

}  // namespace burin

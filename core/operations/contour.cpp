#include "core/operations/contour.h"

#include "core/base/number.h"
#include "core/mesh/flat_face.h"
#include "core/operations/drawing_source.h"
#include "core/operations/feature_settings.h"
#include "core/operations/pass_settings.h"
#include "core/section/slicer.h"
#include "core/strategy/contour/contour.h"
#include "core/strategy/contour/contour_path.h"
#include "core/toolpath/budget.h"
#include "core/toolpath/pass.h"

namespace burin {
namespace {

Region regionOfSlice(const Workpiece& workpiece, double z, const Context& context) {
    partOf(workpiece);
    std::vector<Polyline2> loops;
    // Just above the plane, so that one through a floor gives what stands on that floor.
    for (const SliceRegion& region : Slicer(workpiece.surface, {}, context).level(z + 0.001, context).regions) {
        loops.push_back(region.outer.points);
        for (const SliceLoop& island : region.islands) loops.push_back(island.points);
    }
    if (loops.empty()) throw InputError(fmt::format("the part has no slice at Z{}", formatNumber(z)));
    return makeRegion(loops);
}

/// The loop of a floor's border that passes nearest to `at`.
Pass edgeLoopNear(const Surface& part, const Vec3& at, const Context& context) {
    std::pair<double, Pass> best{kInfinity, {}};
    for (const Face& face : findFaces(part, Vec3::UnitZ(), context)) {
        if (face.kind != FaceKind::Floor || std::abs(face.high - at.z()) > best.first) continue;
        for (Pass loop : flatFaceAround(part, face.triangles[0]).loops) {
            loop.push_back(loop.front());
            if (const double gap = (nearestOn(loop, xy(at)).point - at).norm(); gap < best.first)
                best = {gap, std::move(loop)};
        }
    }
    if (best.second.empty()) throw InputError("the part has no level edge");
    return best.second;
}

struct ContourOperation : OperationSettings {
    enum class Source { Drawing, Slice, Edge };

    Source source = Source::Drawing;
    DrawingSource drawing;
    double depth = 0, sliceZ = 0;
    Vec3 edge = Vec3::Zero();
    ContourSide side = ContourSide::Outside;
    bool relief = false;
    std::optional<double> stepdown;
    std::optional<std::string> tabPlaces;
    ContourSettings contour;

    void declare(Form& form) override {
        using enum ParameterType;
        declareHead(form);
        form.group("Contour").choice(source, {Source::Drawing, Source::Slice, Source::Edge}, "source", "From",
                                     "drawing=A drawing|slice=A slice of the part|face=An edge of the part",
                                     "What gives the contour.");
        drawing.declare(form);
        form.length(depth, "depth", "Depth", 3, 0.001, 10000, "How far the cut goes below Z0, or below the edge.")
            .when("source", "drawing|face")
            .length(sliceZ, "slice_z", "Slice at Z", 0, -1e6, 1e6,
                    "The part's outline in this plane is cut down to it.")
            .when("source", "slice")
            .add(edge, Point, "face", "Point on the edge", std::vector<double>{0, 0, 0},
                 "The level edge nearest this point is followed all the way round.")
            .when("source", "face")
            .choice(side, {ContourSide::Outside, ContourSide::Inside, ContourSide::On}, "side", "Side",
                    "outside=Outside|inside=Inside|on=On the line",
                    "Where the cutter runs. Of an open line, outside is its left and inside its right.")
            .add(relief, Flag, "relief", "Corner relief", false,
                 "Cuts into each sharp inner corner, so that a square part fits there.")
            .when("source", "drawing")
            .group("Tabs")
            .number(contour.tabs.count, Integer, "tabs", "Tabs", 0, 0, 1000, "How many hold each closed contour.")
            .add(
                tabPlaces, Text, "tab_places", "Places", {},
                "In place of their number: x,y in mm, with semicolons between them. Drag a tab in the view to move it.")
            .unset("Evenly spread")
            .length(contour.tabs.width, "tab_width", "Width", 5, 0.1, 1000, "Along the contour.")
            .length(contour.tabs.height, "tab_height", "Height", 1.5, 0.2, 1000,
                    "Above the bottom of the cut, or of the stock.")
            .group("Passes")
            .length(stepdown, "stepdown", "Stepdown", 0, 0.001, 1000, "No cut is deeper than this.")
            .unset("A third of the diameter")
            .number(contour.rampAngle, Angle, "ramp_angle", "Ramp angle", 3, 0.1, 45,
                    "No descent into stock is steeper than this.");
        declareDirection(form, contour.climb);
        form.length(allowance, "allowance", "Stock to leave", 0, 0, 100, "Material left on the walls and the floor.");
        declareLimits(form, false);
        declareLinking(form);
        declareFeeds(form);
    }

    OperationShape shapeIn(const OperationPlace& place, const TriangleMesh&, const Context& context) const override {
        ContourShape shape{.side = side, .radius = toolNumbered(place.job, tool).diameter / 2 + allowance};
        PocketShape recess{.floor = -depth};
        if (source == Source::Drawing) {
            if (!drawing.file) throw InputError("choose the drawing to follow");
            DrawingOptions options = drawing.options();
            options.keepsOpenChains = true;
            Drawing read = readDrawing(*drawing.file, options, context);
            shape = {std::move(read.region), std::move(read.openChains), side, shape.radius, relief};
            recess.warnings = std::move(read.warnings);
        } else if (source == Source::Slice) {
            shape.region = regionOfSlice(place.workpiece, recess.floor = sliceZ, context);
        } else {
            const Pass loop = edgeLoopNear(partOf(place.workpiece), edge, context);
            Polyline2 outline;
            for (const Vec3& point : loop) outline.push_back(xy(point));
            shape.region = makeRegion(std::span(&outline, 1));
            recess.floor += loop[0].z();
        }
        ContourPaths paths = contourPaths(shape, tolerance.value_or(toleranceOf(place.job)) * budget::kPath, context);
        if (paths.passes.empty()) throw InputError("the cutter does not fit inside the contour");
        if (paths.tooSmall > 0)
            recess.warnings.push_back(
                fmt::format("Too small for this tool, and left standing: {} of the contour's loops.", paths.tooSmall));
        recess.region = std::move(paths.removable);
        return {.recess = std::move(recess), .own = std::move(paths.passes)};
    }

    TabSettings tabs() const {
        TabSettings all = contour.tabs;
        all.places = placesIn(tabPlaces.value_or(""), "tab_places");
        return all;
    }

    StrategyResult plan(const Machining& machining, const OperationInputs& inputs,
                        const Context& context) const override {
        const double flutes = machining.tool.fluteLength > 0 ? machining.tool.fluteLength : kInfinity;
        ContourSettings settings = contour;
        settings.tabs = tabs();
        settings.stepdown = stepdown.value_or(std::min(machining.tool.diameter / 3, flutes / 2));
        if (settings.stepdown > flutes) throw InputError("the stepdown is more than the tool's flute length");
        StrategyResult planned =
            planContour(machining, std::any_cast<const std::vector<Pass>&>(inputs.shape.own), settings, context);
        planned.warnings = inputs.shape.recess.value().warnings;
        return planned;
    }
};

}  // namespace

OperationKind contourKind() {
    return declaredBy<ContourOperation>(
        {.key = "contour",
         .label = "Contour",
         .help = "Cuts along a drawing, a slice or an edge: outside it, inside it or on the line, with tabs.",
         .startsFromStock = true,
         .usualTool = ToolShape::Flat,
         .carriedOver = "region"});
}

std::vector<Vec3> tabsOf(const OperationPlace& place, const Context& context) {
    const auto operation = settingsFrom<ContourOperation>(place.job.operations[place.index].parameters);
    const OperationShape shape = operation.shapeIn(place, {}, context);
    const auto& passes = std::any_cast<const std::vector<Pass>&>(shape.own);
    const std::vector<std::vector<double>> along =
        placeTabs(passes, operation.tabs(), toolNumbered(place.job, operation.tool).diameter);
    std::vector<Vec3> tabs;
    for (std::size_t i = 0; i < passes.size(); ++i)
        for (const double distance : along[i])
            tabs.push_back(withZ(xy(pointAt(passes[i], distance).point),
                                 shape.recess.value().floor + operation.contour.tabs.height));
    return tabs;
}

}  // namespace burin

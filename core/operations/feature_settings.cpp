#include "core/operations/feature_settings.h"

#include "core/base/number.h"
#include "core/document/setups.h"
#include "core/io/text.h"
#include "core/operations/registry.h"

namespace burin {

FinishedFaces finishedBefore(const OperationInputs& inputs) {
    const Job& job = inputs.place.job;
    const std::vector<Stage> stages = stagesOf(job);
    FinishedFaces finished;
    for (std::size_t i = 0; i < inputs.earlier.size(); ++i) {
        if (inputs.earlier[i] == nullptr || !operationKind(job.operations[i].kind).finishesFaces) continue;
        const std::unique_ptr<const OperationSettings> settings = settingsOf(job.operations[i]);
        if (settings->allowance > 0) continue;
        const Tool tool = toolNumbered(job, settings->tool);
        const double slack = std::max(2 * settings->tolerance.value_or(toleranceOf(job)),
                                      tool.mills() ? 0 : kDrillUndersize / 2 + 0.002);
        finished.add(*inputs.earlier[i], assemblyOf(tool)[0], slack,
                     stageWith(stages, i).toPart.transpose() * stageWith(stages, inputs.place.index).toPart);
    }
    return finished;
}

const Surface& partOf(const Workpiece& workpiece) {
    if (!workpiece.surface) throw InputError("the job has no part");
    return *workpiece.surface;
}

std::vector<TriangleMesh> facesOfKind(const Workpiece& workpiece, FaceKind kind, const Context& context,
                                      const std::function<bool(const Face&)>& wanted) {
    std::vector<TriangleMesh> meshes;
    for (const Face& face : findFaces(partOf(workpiece), Vec3::UnitZ(), context))
        if (face.kind == kind && (!wanted || wanted(face)))
            meshes.push_back(meshOfTriangles(*workpiece.surface, face.triangles));
    return meshes;
}

std::vector<double> numbersIn(std::string_view text, std::string_view what) {
    std::string plain(text);
    std::ranges::replace_if(plain, [](char c) { return c == ';' || c == ','; }, ' ');
    std::vector<double> numbers;
    for (const std::string_view word : split(plain, ' ')) {
        if (word.empty()) continue;
        const std::optional<double> number = parseNumber(word);
        if (!number || std::abs(*number) > 1e6)
            throw InputError(fmt::format("{}: {} is not a length", what, excerpt(word)));
        numbers.push_back(*number);
    }
    return numbers;
}

std::vector<Vec2> placesIn(std::string_view text, std::string_view what) {
    const std::vector<double> numbers = numbersIn(text, what);
    if (numbers.size() % 2 != 0)
        throw InputError(fmt::format("{}: write each place as x,y, with semicolons between them", what));
    std::vector<Vec2> places;
    for (std::size_t i = 0; i < numbers.size(); i += 2) places.emplace_back(numbers[i], numbers[i + 1]);
    return places;
}

std::string textOfPlaces(std::span<const Vec2> places) {
    std::string text;
    for (const Vec2& place : places)
        text +=
            fmt::format("{}{},{}", text.empty() ? "" : "; ", formatNumber(place.x(), 3), formatNumber(place.y(), 3));
    return text;
}

bool hasDiameterAmong(const Hole& hole, std::span<const double> diameters) {
    return std::ranges::any_of(diameters, [&](double diameter) { return std::abs(diameter - hole.diameter) < 0.006; });
}

std::vector<Hole> holesFromAbove(std::vector<Hole> holes, const std::optional<Region>& boundary) {
    std::erase_if(holes, [&](const Hole& hole) {
        // The boundary of a hole's own wall is a ring.
        return !hole.opensToward(Vec3::UnitZ()) || (boundary && !contains(*boundary, xy(hole.top)) &&
                                                    distanceToBorder(*boundary, xy(hole.top)) > hole.diameter / 2);
    });
    return holes;
}

HolePlace placeOf(const Hole& hole) {
    const auto [bottom, top] = std::minmax({hole.top.z(), hole.bottom().z()});
    return {xy(hole.top), hole.diameter, top, bottom, hole.axis.z() > 0 ? hole.sinkDiameter : 0};
}

bool isFinished(const HolePlace& hole, const FinishedFaces& finished) {
    const Vec2 onWall = hole.at + Vec2(hole.diameter / 2, 0);
    return finished.holds(withZ(onWall, hole.top - 0.05), -Vec3::UnitX()) &&
           finished.holds(withZ(onWall, hole.bottom + 0.05), -Vec3::UnitX());
}

}  // namespace burin

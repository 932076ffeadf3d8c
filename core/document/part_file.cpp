#include "core/document/part_file.h"

#include <deque>
#include <mutex>

#include "core/base/file.h"
#include "core/toolpath/budget.h"

namespace burin {

double meshDeviationOf(const Job& job) {
    // With what a path and its arcs and rounding may take, the program as written keeps to the true surface.
    static_assert(kCadShareOfTolerance + budget::kPath + budget::kArcs + budget::kRounding < 1);
    return kCadShareOfTolerance * job.output.number("tolerance") / job.part.number("scale");
}

std::span<const std::uint32_t> cadFacesOf(const Workpiece& workpiece) {
    if (!workpiece.chosen) return {};
    return workpiece.chosen->cadFaceOfTriangle;
}

const CadFace* cadFaceAt(const Workpiece& workpiece, std::size_t triangle) {
    if (!workpiece.chosen || triangle >= workpiece.chosen->cadFaceOfTriangle.size()) return nullptr;
    return &workpiece.chosen->cadFaces[workpiece.chosen->cadFaceOfTriangle[triangle]];
}

std::vector<std::uint32_t> cadFaceAround(const Workpiece& workpiece, std::size_t triangle) {
    if (cadFaceAt(workpiece, triangle) == nullptr) return {};
    const std::vector<std::uint32_t>& faces = workpiece.chosen->cadFaceOfTriangle;
    std::size_t first = triangle;
    while (first > 0 && faces[first - 1] == faces[triangle]) --first;
    std::vector<std::uint32_t> triangles;
    for (std::size_t t = first; t < faces.size() && faces[t] == faces[triangle]; ++t)
        triangles.push_back(std::uint32_t(t));
    return triangles;
}

Box3 placedBounds(const Workpiece& workpiece, const MeshBody& body) {
    Box3 box;
    for (std::size_t t = body.firstTriangle; t < body.endTriangle; ++t)
        for (const Vec3& corner : workpiece.file->mesh.corners(t)) box.extend(workpiece.placement * corner);
    return box;
}

MeshFile readFixtureFile(const std::filesystem::path& path, const Context& context) {
    if (!isCadFile(path)) return readMesh(path, context);
    constexpr std::size_t kRemembered = 8;
    static std::mutex mutex;
    static std::deque<std::pair<std::string, MeshFile>> known;  // By their bytes.
    std::string bytes = readFile(path);
    {
        const std::scoped_lock lock(mutex);
        for (const auto& [text, file] : known)
            if (text == bytes) return file;
    }
    MeshFile file = parseMesh(bytes, path, context);
    const std::scoped_lock lock(mutex);
    if (known.size() == kRemembered) known.pop_front();
    known.emplace_back(std::move(bytes), file);
    return file;
}

TriangleMesh meshBesidePart(const Workpiece& workpiece, const std::filesystem::path& path, const Context& context) {
    MeshFile file = readFixtureFile(path, context);
    const double own = file.statesUnit ? 1 / millimetresPer(workpiece.unit) : 1;
    return transformed(std::move(file.mesh), workpiece.placement * Eigen::Scaling(own));
}

}  // namespace burin

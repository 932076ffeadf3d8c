// 1,000 planes through 1,000,000 triangles on one thread: the Slicer against vtkCutter with vtkStripper.
// Usage: bench_slice [--all] [PART]. Without a part, a wavy sheet and a wavy closed ring are made.
// vtkCutter tries every triangle on every plane, which takes minutes. Unless --all is given it gets every tenth plane,
// and its time counts tenfold.
#include <fmt/format.h>
#include <vtkCellArray.h>
#include <vtkCutter.h>
#include <vtkNew.h>
#include <vtkPlane.h>
#include <vtkPolyData.h>
#include <vtkStripper.h>

#include <cstdlib>
#include <ctime>

#include "core/base/parallel.h"
#include "core/io/mesh/mesh_file.h"
#include "core/section/slicer.h"

namespace burin {
namespace {

constexpr int kPlanes = 1000;
constexpr int kGridCells = 708;  // Twice its square is just over a million.

double cpuSeconds() { return double(std::clock()) / CLOCKS_PER_SEC; }

/// `place` takes two angles. When `wraps`, the last row and column are the first.
TriangleMesh gridMesh(bool wraps, const std::function<Vec3(double, double)>& place) {
    const int side = kGridCells + int(!wraps);
    const auto index = [&](int i, int j) { return std::uint32_t(i % side * side + j % side); };
    TriangleMesh mesh;
    for (int i = 0; i < side; ++i) {
        for (int j = 0; j < side; ++j) {
            mesh.vertices.push_back(place(2 * kPi * i / kGridCells, 2 * kPi * j / kGridCells));
            if (i == kGridCells || j == kGridCells) continue;
            mesh.triangles.push_back({index(i, j), index(i + 1, j), index(i + 1, j + 1)});
            mesh.triangles.push_back({index(i, j), index(i + 1, j + 1), index(i, j + 1)});
        }
    }
    return mesh;
}

struct CutRun {
    double seconds = 0;
    double length = 0;  ///< Of all contours, to show that both did the same work.
};

CutRun cutWithVtk(const TriangleMesh& mesh, std::span<const double> heights) {
    const vtkNew<vtkPoints> points;
    points->SetDataTypeToDouble();
    for (const Vec3& vertex : mesh.vertices) points->InsertNextPoint(vertex.data());
    const vtkNew<vtkCellArray> triangles;
    for (const auto& [a, b, c] : mesh.triangles) triangles->InsertNextCell({a, b, c});
    const vtkNew<vtkPolyData> data;
    data->SetPoints(points);
    data->SetPolys(triangles);

    const double start = cpuSeconds();
    const vtkNew<vtkPlane> plane;
    const vtkNew<vtkCutter> cutter;
    cutter->SetInputData(data);
    cutter->SetCutFunction(plane);
    for (std::size_t i = 0; i < heights.size(); ++i) cutter->SetValue(int(i), heights[i]);
    const vtkNew<vtkStripper> stripper;
    stripper->SetInputConnection(cutter->GetOutputPort());
    stripper->Update();
    CutRun run{cpuSeconds() - start};

    vtkPolyData* lines = stripper->GetOutput();
    const auto at = [&](vtkIdType id) { return Vec3(lines->GetPoint(id)); };
    vtkIdType count = 0;
    const vtkIdType* ids = nullptr;
    for (lines->GetLines()->InitTraversal(); lines->GetLines()->GetNextCell(count, ids) != 0;)
        for (vtkIdType i = 1; i < count; ++i) run.length += (at(ids[i]) - at(ids[i - 1])).norm();
    return run;
}

bool compareSlicers(std::string_view name, TriangleMesh mesh, int peerStride) {
    const double start = cpuSeconds();
    const auto surface = std::make_shared<const Surface>(std::move(mesh));
    const double joined = cpuSeconds();
    const Slicer slicer(surface);
    const double found = cpuSeconds();
    std::vector<double> heights(kPlanes);
    for (int i = 0; i < kPlanes; ++i) heights[i] = std::lerp(slicer.top(), slicer.bottom(), (i + 0.5) / kPlanes);
    const std::vector<Level> levels = slicer.levels(heights);
    CutRun ours{cpuSeconds() - joined};
    std::vector<double> peerHeights;
    for (int plane = peerStride / 2; plane < kPlanes; plane += peerStride) {
        peerHeights.push_back(heights[plane]);
        for (const auto& [points, closed] : levels[plane].contours)
            for (std::size_t i = closed ? 0 : 1; i < points.size(); ++i)
                ours.length += (points[i] - points[(i + points.size() - 1) % points.size()]).norm();
    }

    const double beforeSingles = cpuSeconds();
    for (int i = 0; i < kPlanes; i += 10) slicer.level(heights[i]);
    const double single = (cpuSeconds() - beforeSingles) * 10 / kPlanes;

    CutRun peer = cutWithVtk(surface->mesh(), peerHeights);
    peer.seconds *= peerStride;
    const double difference = std::abs(ours.length / peer.length - 1);
    fmt::print("{}: {} triangles, {} points\n", name, surface->mesh().triangles.size(), slicer.points().size());
    fmt::print("  Burin {:.3f} s, of which the points {:.3f} s; VTK {:.1f} s (from {} planes): {:.1f}x\n", ours.seconds,
               found - joined, peer.seconds, peerHeights.size(), peer.seconds / ours.seconds);
    fmt::print("  with welding and topology ({:.3f} s): {:.1f}x\n", joined - start,
               peer.seconds / (ours.seconds + joined - start));
    fmt::print("  one plane alone {:.2f} ms; the contours' lengths differ by {:.1e}\n", 1000 * single, difference);
    std::fflush(stdout);
    return difference < 1e-4;
}

Vec3 wavySheet(double u, double v) {
    return {30 * u, 30 * v,
            12 * std::sin(2 * u + 0.3) * std::cos(1.5 * v) + 2 * std::sin(7 * u + 3 * v) * std::sin(5 * v)};
}

Vec3 wavyRing(double u, double v) {
    const double tube = 25 + 3 * std::sin(7 * u) * std::sin(5 * v), radius = 70 + tube * std::cos(v);
    return {radius * std::cos(u), tube * std::sin(v), -radius * std::sin(u)};
}

}  // namespace
}  // namespace burin

int main(int argc, char** argv) try {
    using namespace burin;
    limitThreads(1);
    ::setenv("VTK_SMP_MAX_THREADS", "1", 1);  // vtkSMPTools.h does not compile as C++20.
    const bool all = argc > 1 && std::string_view(argv[1]) == "--all";
    const int stride = all ? 1 : 10;
    if (argc > 1 + int(all)) return compareSlicers(argv[argc - 1], readMesh(argv[argc - 1]).mesh, stride) ? 0 : 1;
    const bool sheetAgrees = compareSlicers("wavy sheet", gridMesh(false, wavySheet), stride);
    const bool ringAgrees = compareSlicers("wavy ring", gridMesh(true, wavyRing), stride);
    return sheetAgrees && ringAgrees ? 0 : 1;
} catch (const std::exception& error) {
    fmt::print(stderr, "{}\n", error.what());
    return 2;
}

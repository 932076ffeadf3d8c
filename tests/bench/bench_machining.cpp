// Drop, finish and waterline with a 6 mm cutter on one thread, against a peer in the same run.
//
//     bench_machining [--peer COMMAND] drop|drop-flat|drop-bull|finish|waterline PART.stl…
//
// The cutter is a ball unless named. The part "hills" is a made surface of 500,000 triangles. The peer prints its CPU
// seconds and then numbers, for
//     COMMAND drop PART DIAMETER N CORNER        the heights over the grid of `burin-cli drop`
//     COMMAND raster PART DIAMETER STEPOVER      x y z for each point of passes along X
//     COMMAND waterline PART DIAMETER Z SPACING  for each loop its number of points, then x y for each
// Without a peer, drop and finish are compared with a scalar baseline: see `Baseline`.
#include <fmt/format.h>

#include <cstdio>
#include <ctime>

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/contact/probe.h"
#include "core/io/mesh/mesh_file.h"
#include "core/pipeline/compute.h"
#include "core/strategy/level_contours.h"
#include "core/toolpath/pass.h"
#include "tests/bench/run_main.h"

namespace burin::bench {
namespace {

namespace fs = std::filesystem;
constexpr double kRadius = 3;

/// Burin and its peer each get this many runs, of which the quickest counts.
constexpr int kRuns = 3;

double cpuSeconds(const std::function<void()>& work) {
    double least = kInfinity;
    for (int i = 0; i < kRuns; ++i) {
        const std::clock_t start = std::clock();
        work();
        least = std::min(least, double(std::clock() - start) / CLOCKS_PER_SEC);
    }
    return least;
}

struct Seconds {
    double ours = 0, theirs = 0;
};

struct PeerAnswer {
    double seconds = 0;
    std::vector<double> numbers;
};

PeerAnswer askPeerOnce(const std::string& command) {
    std::FILE* const pipe = ::popen(command.c_str(), "r");
    ensure(pipe != nullptr, "the peer starts");
    std::vector<double> numbers;
    for (double value = 0; std::fscanf(pipe, "%lf", &value) == 1;) numbers.push_back(value);
    if (::pclose(pipe) != 0 || numbers.empty()) throw InputError("the peer failed: " + command);
    return {numbers[0], {numbers.begin() + 1, numbers.end()}};
}

PeerAnswer askPeer(const std::string& command) {
    PeerAnswer answer = askPeerOnce(command);
    for (int i = 1; i < kRuns; ++i) answer.seconds = std::min(answer.seconds, askPeerOnce(command).seconds);
    return answer;
}

/// Tests the face, edges and vertices of every triangle whose box in plan reaches the ball, one at a time.
class Baseline {
public:
    explicit Baseline(const TriangleMesh& mesh) : mesh_(mesh), floor_(mesh.bounds().min().z()) {
        for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
            Box2& box = boxes_.emplace_back();
            for (const Vec3& corner : mesh.corners(i)) box.extend(xy(corner));
        }
    }

    double drop(const Vec2& at) const {
        double centre = floor_ + kRadius;
        for (std::size_t i = 0; i < boxes_.size(); ++i)
            if (boxes_[i].squaredExteriorDistance(at) <= square(kRadius))
                centre = std::max(centre, centreOn(mesh_.corners(i), at));
        return centre - kRadius;
    }

private:
    static double centreOn(const std::array<Vec3, 3>& c, const Vec2& at) {
        Vec3 normal = (c[1] - c[0]).cross(c[2] - c[0]).normalized();
        const double sense = normal.z() < 0 ? -1 : 1;
        normal *= sense;
        const Vec2 contact = at - xy(normal) * kRadius;
        bool inside = normal.z() > 1e-9;
        double best = -kInfinity;
        for (int i = 0; i < 3; ++i) {
            const Vec3 edge = c[(i + 1) % 3] - c[i];
            inside &= sense * cross(xy(edge), contact - xy(c[i])) >= 0;
            const double run = std::max(xy(edge).norm(), 1e-12);
            const double chord2 = square(kRadius) - square(cross(xy(edge), at - xy(c[i])) / run);
            const double along =
                (at - xy(c[i])).dot(xy(edge)) / run + std::sqrt(std::max(0.0, chord2)) * edge.z() / edge.norm();
            const Vec3 point = c[i] + edge * std::clamp(along / run, 0.0, 1.0);
            const double rise2 = square(kRadius) - (xy(point) - at).squaredNorm();
            if (rise2 >= 0) best = std::max(best, point.z() + std::sqrt(rise2));
        }
        return inside ? c[0].z() + (kRadius - xy(normal).dot(at - xy(c[0]))) / normal.z() : best;
    }

    const TriangleMesh& mesh_;
    double floor_;
    std::vector<Box2> boxes_;
};

PeerAnswer baselineGrid(const TriangleMesh& mesh, int columns, int rows) {
    const Baseline baseline(mesh);
    const Box2 box = xy(mesh.bounds());
    PeerAnswer answer;
    answer.seconds = cpuSeconds([&] {
        for (int y = 0; y < rows; ++y)
            for (int x = 0; x < columns; ++x)
                answer.numbers.push_back(
                    baseline.drop(box.min() + box.sizes().cwiseProduct(Vec2((x + 0.5) / columns, (y + 0.5) / rows))));
    });
    return answer;
}

fs::path writeHills() {
    constexpr int kCells = 500;
    const auto at = [](int column, int row) {
        const Vec2 p = Vec2(column, row) * (100.0 / kCells);
        return withZ(p, 6 * std::sin(p.x() / 9) * std::cos(p.y() / 7) + std::sin(p.x() / 2.3 + p.y() / 3.1));
    };
    TriangleMesh mesh;
    for (int y = 0; y < kCells; ++y) {
        for (int x = 0; x < kCells; ++x) {
            mesh.add(at(x, y), at(x + 1, y), at(x + 1, y + 1));
            mesh.add(at(x, y), at(x + 1, y + 1), at(x, y + 1));
        }
    }
    fs::path path = fs::temp_directory_path() / "burin-bench-hills.stl";
    writeStl(mesh, path);
    return path;
}

Seconds benchDrop(const std::string& peer, const fs::path& part, const TriangleMesh& mesh, const char* tool) {
    const int grid = mesh.triangles.size() > 100000 ? 40 : 100;
    const HeightTree tree(mesh);
    const Probe probe(tree, assemblyOf(parseTool(tool)));
    if (peer.empty() && probe.cutter().flat > 0) throw InputError("only a ball has a baseline; give --peer");
    std::vector<double> heights;
    const double seconds = cpuSeconds([&] { heights = dropGrid(probe, grid); });
    const PeerAnswer other =
        peer.empty() ? baselineGrid(mesh, grid, grid)
                     : askPeer(fmt::format("{} drop '{}' 6 {} {}", peer, part.string(), grid, probe.cutter().corner));
    double difference = 0;
    for (std::size_t i = 0; i < heights.size(); ++i)
        difference = std::max(difference, std::abs(heights[i] - other.numbers.at(i)));
    fmt::print("{:.0f} points/s, peer {:.0f}; heights differ by {:.1e} mm", grid * grid / seconds,
               grid * grid / other.seconds, difference);
    return {seconds / (grid * grid), other.seconds / (grid * grid)};
}

Seconds benchFinish(const std::string& peer, const fs::path& part, const TriangleMesh& mesh) {
    const auto finish = [&](const char* strategy) {
        Job job;
        job.part.set("file", part.string());
        addOperation(job, strategy, addTool(job, {}));
        const fs::path out = fs::temp_directory_path() / "burin-bench.nc";
        const double seconds = cpuSeconds([&] { exportProgram(job, computeJob(job, loadWorkpiece(job)), out); });
        fs::remove(out);
        return seconds;
    };
    const double stepover = stepoverFor({}, 0.01);
    const Vec3 size = mesh.bounds().sizes();
    const double seconds = finish("parallel");
    const PeerAnswer other = peer.empty() ? baselineGrid(mesh, int(size.x() / 0.1), int(size.y() / stepover))
                                          : askPeer(fmt::format("{} raster '{}' 6 {}", peer, part.string(), stepover));
    fmt::print("parallel {:.2f} s (auto {:.2f} s), peer {:.2f} s", seconds, finish("auto"), other.seconds);
    return {seconds, other.seconds};
}

/// How far the middles of the loops' moves lie from the true contour, at the 99th percentile.
double strayOf(const std::vector<Pass>& loops, const Probe& probe) {
    std::vector<double> strays;
    for (const Pass& loop : loops) {
        for (std::size_t i = 1; i < loop.size(); ++i) {
            double low = -0.5;
            double high = 0.5;
            while (high - low > 1e-5)
                (probe.grown((low + high) / 2).hits((loop[i - 1] + loop[i]) / 2) ? high : low) = (low + high) / 2;
            strays.push_back(std::abs(low));
        }
    }
    std::ranges::sort(strays);
    return strays.at(strays.size() * 99 / 100);
}

/// One level alone, a third of the way down. The peer's fibres lie 0.1 mm apart, and ours must stray no more.
Seconds benchWaterline(const std::string& peer, const fs::path& part, const TriangleMesh& mesh) {
    if (peer.empty()) throw InputError("waterline needs --peer");
    const double z = mesh.bounds().max().z() - mesh.bounds().sizes().z() / 3;
    const HeightTree tree(mesh);
    const Probe probe(tree, assemblyOf({}));
    const PeerAnswer other = askPeer(fmt::format("{} waterline '{}' 6 {} 0.1", peer, part.string(), z));
    std::vector<Pass> theirs;
    for (auto number = other.numbers.begin(); number != other.numbers.end();) {
        Pass& loop = theirs.emplace_back();
        for (int count = int(*number++); count > 0; --count, number += 2) loop.emplace_back(number[0], number[1], z);
    }
    const double theirStray = strayOf(theirs, probe);
    std::vector<Pass> ours;
    const double tolerance = std::min(0.003, theirStray / 2);
    const double seconds = cpuSeconds([&] { ours = levelContours(probe, {&z, 1}, tolerance)[0]; });
    fmt::print("{:.3f} s, strays {:.4f} mm; peer {:.2f} s, strays {:.4f} mm", seconds, strayOf(ours, probe),
               other.seconds, theirStray);
    return {seconds, other.seconds};
}

void run(const std::vector<std::string>& all) {
    std::span words = all;
    const bool hasPeer = words.size() > 1 && words[0] == "--peer";
    const std::string peer = hasPeer ? words[1] : "";
    words = words.subspan(hasPeer ? 2 : 0);
    const std::string kind = words.size() > 1 ? words[0] : "";
    const char* const tool = kind == "drop"        ? "ball:6"
                             : kind == "drop-flat" ? "flat:6"
                             : kind == "drop-bull" ? "bull:6:1"
                                                   : nullptr;
    if (tool == nullptr && kind != "finish" && kind != "waterline")
        throw InputError(
            "usage: bench_machining [--peer COMMAND] drop|drop-flat|drop-bull|finish|waterline PART.stl...");
    limitThreads(1);
    double logs = 0;
    Seconds total;
    for (const std::string& name : words.subspan(1)) {
        const fs::path part = name == "hills" ? writeHills() : fs::path(name);
        fmt::print("{} {}: ", kind, fs::path(name).stem().string());
        const TriangleMesh mesh = readMesh(part).mesh;
        const Seconds seconds = tool != nullptr    ? benchDrop(peer, part, mesh, tool)
                                : kind == "finish" ? benchFinish(peer, part, mesh)
                                                   : benchWaterline(peer, part, mesh);
        total = {total.ours + seconds.ours, total.theirs + seconds.theirs};
        const double ratio = seconds.theirs / seconds.ours;
        fmt::print("; {:.1f}x\n", ratio);
        logs += std::log(ratio);
        if (name == "hills") fs::remove(part);
    }
    fmt::print("in total time {:.1f}x, in the geometric mean {:.1f}x {}\n", total.theirs / total.ours,
               std::exp(logs / double(words.size() - 1)), hasPeer ? "the peer" : "the scalar baseline");
}

}  // namespace
}  // namespace burin::bench

int main(int count, char** words) { return burin::bench::runMain(count, words, burin::bench::run); }

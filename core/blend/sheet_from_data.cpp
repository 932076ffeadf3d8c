#include <algorithm>
#include <numeric>

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/blend/normals.h"
#include "core/blend/sheet.h"

namespace burin {
namespace {

/// How two passes lie. The step is infinite when they are not side by side.
struct Beside {
    double step = kInfinity;
    bool opposed = false;
};

double middleOf(std::vector<double> values) {
    std::erase(values, kInfinity);
    std::ranges::sort(values);
    return values.empty() ? kInfinity : values[(values.size() - 1) / 2];
}

Beside besideOf(const DataPass& first, const DataPass& second) {
    constexpr int kSamples = 5;
    const ContactRun& few = first.points.size() < second.points.size() ? first.points : second.points;
    const ContactRun& many = &few == &first.points ? second.points : first.points;
    std::vector<double> steps;
    double agreement = 0;
    for (int sample = 0; sample < kSamples; ++sample) {
        const double along = (sample + 0.5) / kSamples * double(few.size() - 1);
        const auto move = std::size_t(along);
        const Vec3 step = few[move + 1].point - few[move].point;
        const Vec3 point = few[move].point + step * (along - double(move));
        Vec3 offset = Vec3::Constant(kInfinity);
        std::size_t nearest = 0;
        for (std::size_t i = 0; i + 1 < many.size(); ++i) {
            const Vec3 to = nearestOnSegment(point, many[i].point, many[i + 1].point) - point;
            if (to.squaredNorm() < offset.squaredNorm()) std::tie(offset, nearest) = std::pair(to, i);
        }
        const double facing = step.normalized().dot((many[nearest + 1].point - many[nearest].point).normalized());
        const double distance = offset.norm();
        if (distance < 1e-6 || std::abs(offset.dot(step.normalized())) > 0.8 * distance) continue;
        steps.push_back(distance);
        agreement += facing / distance;
    }
    return {middleOf(steps), agreement < 0};
}

/// A long move among short ones, or into a corner, is truly straight: points along it keep its ends' normals local.
ContactRun withLongMovesDivided(const DataPass& pass, double step) {
    const ContactRun& points = pass.points;
    const std::size_t count = points.size(), moves = pass.closed ? count : count - 1;
    const auto moveAt = [&](std::size_t i) -> Vec3 { return points[(i + 1) % count].point - points[i % count].point; };
    ContactRun divided;
    for (std::size_t i = 0; i < moves; ++i) {
        divided.push_back(points[i]);
        const Vec3 move = moveAt(i);
        if (move.squaredNorm() < square(4 * step)) continue;
        const auto alike = [&](std::size_t other) {
            const Vec3 next = moveAt(other % moves);
            return 2 * next.norm() > move.norm() && next.normalized().dot(move.normalized()) > std::cos(radians(40));
        };
        if (moves > 1 && ((i == 0 && !pass.closed) || alike(i + moves - 1)) &&
            ((i + 1 == moves && !pass.closed) || alike(i + 1)))
            continue;
        const int pieces = int(std::min(1000.0, std::ceil(move.norm() / (2 * step))));
        for (int k = 1; k < pieces; ++k)
            divided.push_back(between(points[i], points[(i + 1) % count], 1.0 * k / pieces));
    }
    if (!pass.closed) divided.push_back(points.back());
    return divided;
}

/// Joins passes by strips of triangles. A triangle's first two corners are a move of one pass.
class StripMaker {
public:
    StripMaker(const std::vector<DataPass>& passes, bool contacts)
        : contacts_(contacts), sideTaken_(passes.size(), -1) {
        std::size_t total = 0;
        for (const DataPass& pass : passes) total += pass.points.size();
        if (total >= kNoNeighbour / 2) throw InputError("it has too many points");
        points().reserve(total);
        sheet.normals.reserve(total);
        neighbours.reserve(total);
        sheet.mesh.triangles.reserve(2 * total);
        covered_.resize(total, 0);
        for (const DataPass& pass : passes) {
            const auto begin = std::uint32_t(points().size()), end = std::uint32_t(begin + pass.points.size());
            sheet.passes.push_back({begin, end, pass.closed});
            for (std::uint32_t i = begin; i < end; ++i) {
                points().push_back(pass.points[i - begin].point);
                sheet.normals.push_back(pass.points[i - begin].normal);
                neighbours.push_back({i + 1, kNoNeighbour, i - 1, kNoNeighbour});
            }
            neighbours[begin][2] = pass.closed ? end - 1 : kNoNeighbour;
            neighbours[end - 1][0] = pass.closed ? begin : kNoNeighbour;
        }
    }

    /// Whether a fair share of the pass has a side without triangles.
    bool isBorder(std::size_t index) const {
        const SheetPass& pass = sheet.passes[index];
        const std::uint32_t end = pass.closed ? pass.end : pass.end - 1;
        return 20 * std::count_if(&covered_[pass.begin], covered_.data() + end, [](auto sides) { return sides != 3; }) >
               std::int64_t(end - pass.begin);
    }

    void join(std::size_t first, std::size_t second, const Beside& beside) {
        const SheetPass &a = sheet.passes[first], &b = sheet.passes[second];
        std::vector<TriangleMesh::Triangle> strip = zip(a, b, beside);
        const bool turned = facesDown(strip, first);
        const int sideOfA = turned ? 1 : 0, sideOfB = beside.opposed == turned ? 1 : 0;  // 0 is left.
        const auto sideAt = [&](std::uint32_t vertex) { return a.holds(vertex) ? sideOfA : sideOfB; };
        const auto moveOf = [&](const TriangleMesh::Triangle& t) { return neighbours[t[0]][0] == t[1] ? t[0] : t[1]; };
        const auto taken = [&](const TriangleMesh::Triangle& t) {
            return (covered_[moveOf(t)] & (1 << sideAt(t[0]))) != 0;
        };
        if (4 * std::ranges::count_if(strip, taken) > std::ssize(strip)) return;
        std::erase_if(strip, taken);
        for (TriangleMesh::Triangle& triangle : strip) {
            covered_[moveOf(triangle)] |= 1 << sideAt(triangle[0]);
            for (int k = 0; k < 2; ++k) {
                offer(triangle[k], sideAt(triangle[k]), triangle[2]);
                offer(triangle[2], sideAt(triangle[2]), triangle[k]);
            }
            if (turned) std::swap(triangle[0], triangle[1]);
            sheet.mesh.triangles.push_back(triangle);
        }
        sideTaken_[second] = sideOfB;
    }

    Sheet sheet;
    std::vector<FourNeighbours> neighbours;

private:
    std::vector<Vec3>& points() { return sheet.mesh.vertices; }
    double apart2(std::uint32_t a, std::uint32_t b) { return (points()[a] - points()[b]).squaredNorm(); }

    void offer(std::uint32_t vertex, int side, std::uint32_t other) {
        std::uint32_t& nearest = neighbours[vertex][1 + 2 * side];
        if (nearest == kNoNeighbour || apart2(vertex, other) < apart2(vertex, nearest)) nearest = other;
    }

    /// The pass's vertices in the order of walking. A closed one starts, and ends, at the one nearest to `start`.
    std::vector<std::uint32_t> walkOf(const SheetPass& pass, bool backward, std::uint32_t start) {
        std::vector<std::uint32_t> walk(pass.end - pass.begin);
        std::iota(walk.begin(), walk.end(), pass.begin);
        if (backward) std::ranges::reverse(walk);
        if (!pass.closed) return walk;
        std::ranges::rotate(walk, std::ranges::min_element(walk, {}, [&](auto v) { return apart2(v, start); }));
        walk.push_back(walk.front());
        return walk;
    }

    /// Always takes the shorter diagonal. Where one pass is much the longer, the fan to its far end is left out.
    std::vector<TriangleMesh::Triangle> zip(const SheetPass& first, const SheetPass& second, const Beside& beside) {
        const std::vector<std::uint32_t> b = walkOf(second, beside.opposed, first.begin);
        const std::vector<std::uint32_t> a = walkOf(first, false, second.closed ? first.begin : b[0]);
        std::vector<TriangleMesh::Triangle> strip;
        strip.reserve(a.size() + b.size());
        for (std::size_t i = 0, j = 0; i + 1 < a.size() || j + 1 < b.size();) {
            if (j + 1 == b.size() || (i + 1 < a.size() && apart2(a[i + 1], b[j]) <= apart2(a[i], b[j + 1]))) {
                strip.push_back({a[i], a[i + 1], b[j]});
                ++i;
            } else {
                strip.push_back({b[j + 1], b[j], a[i]});
                ++j;
            }
        }
        const auto width2 = [&](const TriangleMesh::Triangle& t) {
            return std::min(apart2(t[0], t[2]), apart2(t[1], t[2]));
        };
        for (int end = 0; end < 2 && !(first.closed && second.closed) && !strip.empty(); ++end) {
            const std::uint32_t pivot = strip.back()[2];
            double least2 = kInfinity;
            for (auto t = strip.rbegin(); t != strip.rend() && (*t)[2] == pivot; ++t)
                least2 = std::min(least2, width2(*t));
            const double limit2 = square(2.5) * std::max(least2, square(beside.step));
            while (strip.back()[2] == pivot && width2(strip.back()) > limit2) strip.pop_back();
            std::ranges::reverse(strip);
        }
        return strip;
    }

    /// By the normals or the tool axes given. An upright wall follows the strip before it, or else faces outward.
    bool facesDown(const std::vector<TriangleMesh::Triangle>& strip, std::size_t first) {
        const SheetPass& pass = sheet.passes[first];
        const Vec3 inside = (points()[pass.begin] + points()[(pass.begin + pass.end) / 2]) / 2;
        double facing = 0, outward = 0, area = 0;
        for (const TriangleMesh::Triangle& t : strip) {
            const Vec3 normal = (points()[t[1]] - points()[t[0]]).cross(points()[t[2]] - points()[t[0]]);
            facing += normal.dot(sheet.normals[t[0]]);
            outward += normal.dot(points()[t[0]] - inside);
            area += normal.norm();
        }
        if (contacts_ || std::abs(facing) > 0.005 * area) return facing < 0;
        return sideTaken_[first] >= 0 ? sideTaken_[first] == 0 : outward < 0;
    }

    bool contacts_;
    std::vector<int> sideTaken_;         ///< For each pass, by the strip that led to it.
    std::vector<std::uint8_t> covered_;  ///< For each move, a bit for each side that has a triangle.
};

/// Passes that lie side by side though they were not cut in turn: round an island, or the last and the first of a fan.
void joinBorders(StripMaker& maker, const std::vector<DataPass>& passes, double step, const Context& context) {
    std::vector<std::size_t> borders;
    std::vector<Box3> boxes;
    for (std::size_t i = 0; i < passes.size(); ++i) {
        if (!maker.isBorder(i)) continue;
        borders.push_back(i);
        Box3& box = boxes.emplace_back();
        for (const Contact& contact : passes[i].points) box.extend(contact.point);
        box = Box3(box.min() - Vec3::Constant(step), box.max() + Vec3::Constant(step));
    }
    const BoxTree tree(boxes, context);
    for (std::size_t i = 0; i < borders.size(); ++i) {
        tree.meeting(boxes[i], [&](std::uint32_t other) {
            context.checkpoint();
            if (borders[other] <= borders[i] + 1 || !maker.isBorder(borders[i])) return;
            const Beside beside = besideOf(passes[borders[i]], passes[borders[other]]);
            if (beside.step < 1.6 * step) maker.join(borders[i], borders[other], beside);
        });
    }
}

}  // namespace

Sheet sheetFromData(const MachiningData& data, const Context& context) {
    std::vector<DataPass> passes = splitPasses(data, context);
    const std::size_t pairs = std::max<std::size_t>(passes.size(), 1) - 1;
    std::vector<Beside> besides(pairs);
    std::vector<double> steps(pairs);
    parallelFor(pairs, context.stage(0.2, 0.4), [&](std::size_t i) {
        besides[i] = besideOf(passes[i], passes[i + 1]);
        steps[i] = besides[i].step;
    });
    const double usual = middleOf(steps);
    if (usual == kInfinity) throw InputError("it has no two passes side by side, so it gives no surface");
    if (!data.contacts)
        parallelFor(passes.size(), context.stage(0.4, 0.5),
                    [&](std::size_t i) { passes[i].points = withLongMovesDivided(passes[i], usual); });

    StripMaker maker(passes, data.contacts);
    for (std::size_t i = 0; i < pairs; ++i) {
        context.report(0.5 + 0.3 * double(i) / double(pairs));
        // Steps may widen bit by bit, as a raster's do on a steep flank; a sudden one leads to another area.
        const double near = std::min(i > 0 ? steps[i - 1] : kInfinity, i + 1 < pairs ? steps[i + 1] : kInfinity);
        if (steps[i] < kInfinity && steps[i] <= 5 * std::max(usual, near < kInfinity ? near : 0))
            maker.join(i, i + 1, besides[i]);
    }
    joinBorders(maker, passes, usual, context);
    Sheet sheet = std::move(maker.sheet);
    if (data.contacts) return sheet;

    estimateNormals(sheet.mesh.vertices, maker.neighbours, data.cutterRadius, sheet.normals, context.stage(0.8, 1));
    sheet.cutterRadius = data.cutterRadius;
    for (std::size_t i = 0; i < sheet.normals.size(); ++i)
        sheet.mesh.vertices[i] -= data.cutterRadius * sheet.normals[i];
    return sheet;
}

}  // namespace burin

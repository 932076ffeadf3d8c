#include <algorithm>
#include <cmath>
#include <queue>

#include "core/mesh/mending.h"
#include "core/mesh/top_view.h"

namespace burin {
namespace {

/// Connected triangles, measured as they lie once they agree with the greater part of their area.
struct Shell {
    std::span<const std::uint32_t> triangles;
    bool closed = true;
    bool insideOut = false;
    double volume = 0;
    double upArea = 0;  ///< Seen from above.
    double downArea = 0;
    Box3 box;
};

class Orienter {
public:
    Orienter(TriangleMesh& mesh, std::vector<Side>& twins, SurfaceReport& report, const Context& context)
        : mesh_(mesh), twins_(twins), report_(report), context_(context), flip_(mesh.triangles.size(), kUnseen) {
        Box3 box;
        for (const Vec3& vertex : mesh.vertices) box.extend(vertex);
        centre_ = box.center();
        order_.reserve(mesh.triangles.size());  // The shells point into it.
    }

    void findShells() {
        for (std::uint32_t t = 0; t < flip_.size(); ++t)
            if (flip_[t] == kUnseen && twins_[3 * t] != kUnusedSide) shells_.push_back(grow(t));
        for (Shell& shell : shells_) measure(shell);
    }

    void judgeShells() {
        judgeClosedShells();
        judgeOpenShells();
        turnVisiblePatchesUp();
    }

    void flipTriangles() {
        report_.shells = shells_.size();
        for (const Shell& shell : shells_) {
            if (shell.closed) report_.volume += shell.insideOut ? -shell.volume : shell.volume;
            for (const std::uint32_t t : shell.triangles)
                if (bool(flip_[t]) != shell.insideOut) flipTriangle(t);
        }
    }

private:
    static constexpr std::uint8_t kUnseen = 2;

    /// Spreads over sides that agree before any that do not, and over the flattest of those first. Where a mesh
    /// contradicts itself, it is thus cut at the flaw and not in the middle of a sound area.
    Shell grow(std::uint32_t seed) {
        Shell shell;
        const std::size_t first = order_.size();
        std::priority_queue<std::pair<float, Side>> disputed;
        flip_[seed] = 0;
        order_.push_back(seed);
        for (std::size_t at = first; at < order_.size() || !disputed.empty();) {
            if (at % 4096 == 0) context_.checkpoint();
            if (at == order_.size()) {
                spreadOver(disputed.top().second, 1, shell);
                disputed.pop();
                continue;
            }
            const std::uint32_t t = order_[at++];
            for (Side side = 3 * t; side < 3 * t + 3; ++side) {
                if (!isSide(twins_[side]))
                    shell.closed = false;
                else if (startOf(mesh_, side) != startOf(mesh_, twins_[side]))
                    spreadOver(side, 0, shell);
                else
                    disputed.emplace(-normalOf(t).dot(normalOf(twins_[side] / 3)), side);
            }
        }
        shell.triangles = std::span(order_).subspan(first);
        return shell;
    }

    void spreadOver(Side side, std::uint8_t differs, Shell& shell) {
        const Side twin = twins_[side];
        if (!isSide(twin)) return;
        const std::uint8_t wanted = flip_[side / 3] ^ differs;
        if (flip_[twin / 3] == kUnseen) {
            flip_[twin / 3] = wanted;
            order_.push_back(twin / 3);
        } else if (flip_[twin / 3] != wanted) {
            twins_[side] = twins_[twin] = kOpenSide;
            ++report_.twistedEdges;
            shell.closed = false;
        }
    }

    Vec3 normalOf(std::uint32_t triangle) const { return doubleAreaOf(mesh_.corners(triangle)).normalized(); }

    void measure(Shell& shell) {
        double agreeing = 0;
        for (const std::uint32_t t : shell.triangles) {
            if (t % 4096 == 0) context_.checkpoint();
            const auto [a, b, c] = mesh_.corners(t);
            const double sign = flip_[t] ? -1 : 1;
            const Vec3 area = doubleAreaOf({a, b, c}) * (sign / 2);
            agreeing += sign * area.norm();
            shell.volume += area.dot(a - centre_) / 3;
            shell.upArea += std::max(0.0, area.z());
            shell.downArea += std::max(0.0, -area.z());
            shell.box.extend(a).extend(b).extend(c);
        }
        if (agreeing >= 0) return;
        for (const std::uint32_t t : shell.triangles) flip_[t] ^= 1;
        shell.volume = -shell.volume;
        std::swap(shell.upArea, shell.downArea);
    }

    /// By the solid angle that `shell` fills around the point.
    bool encloses(const Shell& shell, const Vec3& point) const {
        double halfAngle = 0;
        for (const std::uint32_t t : shell.triangles) {
            if (t % 4096 == 0) context_.checkpoint();
            const auto [p, q, r] = mesh_.corners(t);
            const Vec3 a = (p - point).normalized(), b = (q - point).normalized(), c = (r - point).normalized();
            halfAngle += (flip_[t] ? -1 : 1) * std::atan2(a.dot(b.cross(c)), 1 + a.dot(b) + b.dot(c) + c.dot(a));
        }
        return std::abs(halfAngle) > kPi;
    }

    bool liesInside(const Shell& inner, const Shell& outer) {
        if (!outer.box.contains(inner.box)) return false;
        if (outer.triangles.size() > triangleTestsLeft_) return true;  // A foam: its boxes will have to do.
        triangleTestsLeft_ -= outer.triangles.size();
        Vec3 top = inner.box.min();
        for (const std::uint32_t t : inner.triangles)
            for (const Vec3& corner : mesh_.corners(t))
                if (corner.z() >= top.z()) top = corner;
        return encloses(outer, top);
    }

    /// A shell of negative volume is inside out, unless it is a void: wound against a shell that holds it.
    void judgeClosedShells() {
        constexpr std::size_t kMostContainers = 256;
        std::vector<Shell*> bySize;
        for (Shell& shell : shells_)
            if (shell.closed) bySize.push_back(&shell);
        std::ranges::stable_sort(bySize, std::greater(), [](const Shell* shell) { return std::abs(shell->volume); });
        std::vector<const Shell*> containers;
        for (Shell* shell : bySize) {
            context_.checkpoint();
            const bool negative = shell->volume < -1e-12 * std::pow(shell->box.diagonal().norm(), 3);
            const bool isVoid = std::ranges::any_of(containers, [&](const Shell* outer) {
                return outer->insideOut != negative && liesInside(*shell, *outer);
            });
            shell->insideOut = negative != isVoid;
            if (!isVoid && containers.size() < kMostContainers) containers.push_back(shell);
        }
    }

    /// Open shells are judged together, for they may be the unjoined faces of one solid. A sheet faces up.
    void judgeOpenShells() {
        Shell all;
        for (const Shell& shell : shells_) {
            if (shell.closed) continue;
            all.volume += shell.volume;
            all.upArea += shell.upArea;
            all.downArea += shell.downArea;
            all.box.extend(shell.box);
        }
        if (all.box.isEmpty()) return;
        const double size = all.box.diagonal().norm();
        const bool isWall = all.upArea + all.downArea < 1e-6 * square(size);
        const bool isSheet = std::max(all.upArea, all.downArea) > 3 * std::min(all.upArea, all.downArea);
        const bool insideOut = !isWall && (isSheet ? all.downArea > all.upArea : all.volume < 0);
        for (Shell& shell : shells_)
            if (!shell.closed) shell.insideOut = insideOut;
    }

    /// Separate patches may be wound against each other, but whatever is seen from above faces up.
    void turnVisiblePatchesUp() {
        if (std::ranges::count(shells_, false, &Shell::closed) < 2) return;
        std::vector<std::uint32_t> shellOf(flip_.size());
        for (std::uint32_t i = 0; i < shells_.size(); ++i)
            for (const std::uint32_t t : shells_[i].triangles) shellOf[t] = i;
        std::vector<std::array<int, 2>> seen(shells_.size());  // Facing up, and down.
        for (const std::uint32_t t : trianglesSeenFromAbove(mesh_, order_, context_))
            ++seen[shellOf[t]][(normalOf(t).z() < 0) != bool(flip_[t]) ? 1 : 0];
        for (std::size_t i = 0; i < shells_.size(); ++i) {
            const auto [up, down] = seen[i];
            if (!shells_[i].closed && std::max(up, down) > 3 * std::min(up, down)) shells_[i].insideOut = down > up;
        }
    }

    /// Swapping the last two corners swaps the first and the last side.
    void flipTriangle(std::uint32_t t) {
        std::swap(mesh_.triangles[t][1], mesh_.triangles[t][2]);
        std::swap(twins_[3 * t], twins_[3 * t + 2]);
        for (const Side side : {3 * t, 3 * t + 2})
            if (isSide(twins_[side])) twins_[twins_[side]] = side;
    }

    TriangleMesh& mesh_;
    std::vector<Side>& twins_;
    SurfaceReport& report_;
    const Context& context_;
    std::vector<std::uint8_t> flip_;
    std::vector<std::uint32_t> order_;
    std::vector<Shell> shells_;
    Vec3 centre_;
    std::size_t triangleTestsLeft_ = 50'000'000;
};

}  // namespace

void orientShells(TriangleMesh& mesh, std::vector<Side>& twins, SurfaceReport& report, const Context& context) {
    Orienter orienter(mesh, twins, report, context);
    orienter.findShells();
    orienter.judgeShells();
    orienter.flipTriangles();
}

void unifyWinding(TriangleMesh& mesh, std::vector<Side>& twins, const Context& context) {
    SurfaceReport unused;
    Orienter orienter(mesh, twins, unused, context);
    orienter.findShells();
    orienter.flipTriangles();
}

}  // namespace burin

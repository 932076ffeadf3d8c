// A plate with a hole of any convex outline, and what a program does to it.
#pragma once
#include "core/contact/assembly.h"
#include "tests/support/trial_job.h"

namespace burin::test {

/// A regular polygon in the circle, drawn apart along X by `stretch` to make a slot. Anticlockwise.
inline Polyline2 holeOutline(double diameter, int sides, double stretch = 0, const Vec2& centre = Vec2::Zero()) {
    Polyline2 outline;
    for (int i = 0; i < sides; ++i) {
        const double angle = 2 * kPi * (i + 0.5) / sides;
        outline.emplace_back(centre + diameter / 2 * Vec2(std::cos(angle), std::sin(angle)) +
                             Vec2(std::copysign(stretch / 2, std::cos(angle)), 0));
    }
    return outline;
}

/// A closed plate from -`half` to `half`, with its top at Z0. The hole holds the origin, and goes through when it is
/// as deep as the plate is thick.
inline TriangleMesh holedPlate(const Polyline2& hole, double depth, double thickness, double half = 14) {
    TriangleMesh mesh;
    const auto wall = [&](const Vec2& a, const Vec2& b, double low) {
        mesh.add(withZ(a, low), withZ(b, low), withZ(b, 0));
        mesh.add(withZ(a, low), withZ(b, 0), withZ(a, 0));
    };
    const auto onSide = [&](const Vec2& at) -> Vec2 { return at * half / at.cwiseAbs().maxCoeff(); };
    const auto topAndBottom = [&](const Vec2& a, const Vec2& b, const Vec2& c) {
        mesh.add(withZ(a, 0), withZ(b, 0), withZ(c, 0));
        mesh.add(withZ(a, -thickness), withZ(c, -thickness), withZ(b, -thickness));
    };
    for (std::size_t i = 0; i < hole.size(); ++i) {
        const Vec2 &a = hole[i], &b = hole[(i + 1) % hole.size()];
        Polyline2 rim{onSide(a)};
        for (const Vec2& corner : {Vec2(half, half), Vec2(-half, half), Vec2(-half, -half), Vec2(half, -half)})
            if (cross(a, corner) > 1e-9 && cross(corner, b) > 1e-9) rim.push_back(corner);
        rim.push_back(onSide(b));
        for (std::size_t k = 1; k < rim.size(); ++k) {
            topAndBottom(a, rim[k - 1], rim[k]);
            wall(rim[k - 1], rim[k], -thickness);
        }
        topAndBottom(a, rim.back(), b);
        wall(b, a, -depth);
        if (depth == thickness) continue;
        mesh.add(Vec3(0, 0, -depth), withZ(a, -depth), withZ(b, -depth));
        mesh.add(Vec3(0, 0, -thickness), withZ(b, -thickness), withZ(a, -thickness));
    }
    return mesh;
}

/// How the stock met the axis of one tool, found by running the whole program through a fine grid.
struct AxisInStock {
    AxisInStock(const TrialJob& trial, const Box3& stock, int tool) : field({stock}, 0.6) {
        for (const Block& block : trial.result.program.blocks) {
            if (block.move.kind == MoveKind::Rapid) continue;
            const Vec3& to = block.move.to;
            const double depth = field.heightAt(xy(to)) - to.z();
            if (block.tool == tool && depth > 0.05) {
                const double sine = (block.from.z() - to.z()) / lengthOf(block.from, block.move);
                steepest = std::max(steepest, degrees(std::asin(std::min(1.0, sine))));
                deepest = std::max(deepest, depth);
            }
            field.cut(assemblyOf(toolNumbered(trial.job, block.tool))[0], block.from, block.move);
        }
    }

    StockField field;
    double steepest = 0;  ///< In degrees, of the moves that end with the tip in stock.
    double deepest = 0;
};

}  // namespace burin::test

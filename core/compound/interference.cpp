#include "core/compound/interference.h"

#include "core/base/bisect.h"
#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/compound/compound_mesh.h"
#include "core/compound/solid_shape.h"
#include "core/region/boolean.h"
#include "core/region/offset.h"
#include "core/toolpath/drape.h"
#include "core/toolpath/pass.h"

namespace burin {
namespace {

Region offsetOutline(const Solid& solid, double radius, double tolerance) {
    if (solid.kind == SolidKind::Sphere) return {{circleLoop(xy(solid.at), solid.radius + radius)}};
    std::vector<Polyline2> shadows;
    for (const SolidFace& face : facesOf(solid, tolerance)) {
        Polyline2& shadow = shadows.emplace_back();
        for (const Vec3& corner : face) shadow.push_back(xy(corner));
        if (signedArea(loopThrough(shadow)) <= 0) shadows.pop_back();
    }
    return offsetRegion(fillLoops(shadows, FillRule::NonZero), radius);
}

/// Finds, names and mends the gouges of passes. Not to be shared between threads.
class PassStudy {
public:
    PassStudy(const Probe& probe, const InterferenceStudy& study, double floor, bool followsOutlines)
        : probe_(probe),
          shrunk_(probe.grown(-study.tolerance)),
          draper_(probe, study.tolerance / 2),
          study_(study),
          radius_(probe.cutter().radius),
          floor_(floor),
          followsOutlines_(followsOutlines) {}

    StudiedPass of(ContactPass contacts) {
        StudiedPass pass{std::move(contacts)};
        for (const ContactPoint& contact : pass.contacts) pass.plain.push_back(tipAt(contact.position, contact.normal));
        for (std::size_t i = 0; i + 1 < pass.plain.size(); ++i)
            if (shrunk_.hits(pass.plain[i], pass.plain[i + 1])) record(pass, i);
        mend(pass);
        return pass;
    }

private:
    Vec3 tipAt(const Vec3& contact, const Vec3& normal) const { return contact + radius_ * (normal - Vec3::UnitZ()); }

    int solidAround(const Vec3& from, const Vec3& to) const {
        for (int i = int(study_.outlines.size()) - 1; i >= 0; --i) {
            const Region& outline = study_.outlines[i];
            if (contains(outline, xy(from)) || contains(outline, xy(to)) || contains(outline, xy(from + to) / 2))
                return i;
        }
        return -1;
    }

    /// Whether the chord between two offset points cuts the corner that the ball should roll over.
    bool clipsEdge(const ContactPoint& a, const ContactPoint& b) const {
        const Vec3 middle = (a.position + radius_ * a.normal + b.position + radius_ * b.normal) / 2;
        return relationOf(a, b) == Relation::Convex &&
               distanceToSegment(middle, a.position, b.position) < radius_ - study_.tolerance / 2;
    }

    /// What the pass's own section explains is concave, unless it is a wall that the flank meets. What it does not
    /// explain stands beside the pass, and only a solid can do that.
    InterferenceKind kindOf(const StudiedPass& pass, std::size_t move, bool nearSolid) const {
        const ContactPass& contacts = pass.contacts;
        if (clipsEdge(contacts[move], contacts[move + 1])) return InterferenceKind::Convex;
        const bool corner = (contacts[move + 1].position - contacts[move].position).norm() < 1e-3;
        if (!nearSolid || (corner && relationOf(contacts[move], contacts[move + 1]) == Relation::Concave))
            return InterferenceKind::Concave;
        const double reach = radius_ - study_.tolerance / 2;
        bool explained = false;
        for (const std::size_t end : {move, move + 1}) {
            const Vec3 centre = pass.plain[end] + Vec3(0, 0, radius_);
            auto at = std::ranges::lower_bound(contacts, centre.x() - radius_, {},
                                               [](const ContactPoint& c) { return c.position.x(); });
            if (at == contacts.begin()) ++at;
            for (; at != contacts.end() && at[-1].position.x() < centre.x() + radius_; ++at) {
                const Vec3 &a = at[-1].position, &b = at->position;
                if (at->face < 0 && a.z() > centre.z() && xy(a - centre).norm() < reach) return InterferenceKind::Side;
                if (at->face < 0 && b.z() > centre.z() && xy(b - centre).norm() < reach) return InterferenceKind::Side;
                explained |= distanceToSegment(centre, a, b) < reach;
            }
        }
        return explained ? InterferenceKind::Concave : InterferenceKind::Side;
    }

    void record(StudiedPass& pass, std::size_t move) const {
        const Vec3 &from = pass.plain[move], &to = pass.plain[move + 1];
        const int solid = solidAround(from, to);
        Interference found{kindOf(pass, move, solid >= 0), move, move + 1, radius_, (from + to) / 2, solid};
        for (double touching = study_.tolerance; found.depth - touching > 1e-4;)
            bisect(touching, found.depth, [&](double layer) { return probe_.grown(-layer).hits(from, to); });
        if (pass.interferences.empty() || pass.interferences.back().last != move ||
            pass.interferences.back().kind != found.kind) {
            pass.interferences.push_back(found);
            return;
        }
        Interference& run = pass.interferences.back();
        found.first = run.first;
        if (found.depth > run.depth) run = found;
        run.last = move + 1;
    }

    /// A point of the path, and whether an arc leads to it.
    struct Knot {
        Vec3 tip;
        bool rolled = false;
    };

    std::vector<Knot> withArcs(const StudiedPass& pass) const {
        const double widest =
            std::sqrt(2 * study_.tolerance / radius_);  // Its chord sags by a quarter of the tolerance.
        std::vector<Knot> knots{{pass.plain.front()}};
        for (std::size_t i = 1; i < pass.plain.size(); ++i) {
            const ContactPoint &a = pass.contacts[i - 1], &b = pass.contacts[i];
            const bool rolls = clipsEdge(a, b);
            const double angle = std::atan2(a.normal.cross(b.normal).norm(), a.normal.dot(b.normal));
            const int pieces = rolls ? int(std::ceil(angle / widest)) : 1;
            for (int piece = 1; piece < pieces; ++piece) {
                const double t = double(piece) / pieces;
                const Vec3 normal = std::sin((1 - t) * angle) * a.normal + std::sin(t * angle) * b.normal;
                knots.push_back({tipAt(a.position + t * (b.position - a.position), normal.normalized()), true});
            }
            knots.push_back({pass.plain[i], rolls});
        }
        return knots;
    }

    bool isClear(const Pass& way) {
        return std::ranges::adjacent_find(way, [&](const Vec3& a, const Vec3& b) { return shrunk_.hits(a, b); }) ==
               way.end();
    }

    /// The move that leaves `from` and the one that comes to `to`, as far as their crossing seen from the side.
    std::optional<Pass> throughCrossing(std::span<const Knot> knots, std::size_t from, std::size_t to) {
        const auto side = [](const Vec3& p) { return Vec2(p.x(), p.z()); };
        const Vec3 &a = knots[from].tip, &b = knots[to].tip, out = knots[from + 1].tip - a,
                   back = knots[to - 1].tip - b;
        const double turn = cross(side(out), side(back));
        if (to < from + 3 || std::abs(turn) < 1e-9) return std::nullopt;
        const double first = cross(side(b - a), side(back)) / turn, second = cross(side(b - a), side(out)) / turn;
        if (std::min(first, second) < -0.05 || std::max(first, second) > 1) return std::nullopt;
        const Pass way{a, a + out * std::max(0.0, first), b + back * std::max(0.0, second), b};
        return isClear(way) ? std::optional(way) : std::nullopt;
    }

    /// Along the outline of a solid that the pass only goes by, the shorter way round, resting on what lies there.
    std::optional<Pass> roundSolid(const StudiedPass& pass, const Vec3& from, const Vec3& to) {
        const int solid = solidAround((from + to) / 2, (from + to) / 2);
        if (!followsOutlines_ || solid < 0 || std::ranges::count(pass.contacts, solid, &ContactPoint::solid) > 0 ||
            study_.outlines[solid].loops.size() != 1)
            return std::nullopt;
        Pass loop;
        const Region outline = offsetRegion(study_.outlines[solid], study_.tolerance);
        for (const Vec2& point : flatten(outline.loops[0], study_.tolerance / 2)) loop.push_back(withZ(point, 0));
        loop.push_back(loop.front());
        // Beside a low or a round solid the ball gets well inside the outline, and is better lifted.
        for (const Vec3& end : {from, to})
            if (contains(outline, xy(end)) && distanceToBorder(outline, xy(end)) > 3 * study_.tolerance)
                return std::nullopt;
        loop = startingAt(loop, nearestOn(loop, xy(from)));
        Pass round = upTo(loop, nearestOn(loop, xy(to)));
        if (lengthOf(round) > lengthOf(loop) / 2) {
            std::ranges::reverse(loop);
            round = upTo(loop, nearestOn(loop, xy(to)));
        }
        round.push_back(to);
        Pass way{from};
        for (const Vec3& point : round)
            if (xy(point - way.back()).norm() > 1e-6)
                std::ranges::copy(draper_.over(xy(way.back()), xy(point), floor_), std::back_inserter(way));
        return way;
    }

    /// Points that gouge are left out. A gap is closed through the loop's crossing, or else round the solid beside it,
    /// or else by lifting the ball until it rests on the surface. Above a clear tip all is clear, so the joins are.
    void mend(StudiedPass& pass) {
        Pass& out = pass.mended;
        const auto add = [&](const Pass& points) {
            for (const Vec3& point : points)
                if (out.empty() || out.back() != point) out.push_back(point);
        };
        const auto lift = [&](const Vec3& to) {
            add(draper_.over(xy(out.empty() ? pass.contacts.front().position : out.back()), xy(to), floor_));
        };
        const std::vector<Knot> knots = withArcs(pass);
        std::optional<std::size_t> last;
        for (std::size_t i = 0; i < knots.size(); ++i) {
            const Knot& knot = knots[i];
            if (shrunk_.hits(knot.tip)) continue;
            if (!last) {
                if (i > 0) lift(knot.tip);
            } else if (*last + 1 == i && !shrunk_.hits(out.back(), knot.tip)) {
                if (knot.rolled && (pass.arcs.empty() || pass.arcs.back().back() != out.back()))
                    pass.arcs.push_back({out.back()});
                if (knot.rolled) pass.arcs.back().push_back(knot.tip);
            } else if (const std::optional<Pass> crossing = throughCrossing(knots, *last, i)) {
                add(*crossing);
                ++pass.crossings;
            } else if (const std::optional<Pass> detour = roundSolid(pass, out.back(), knot.tip)) {
                add(*detour);
                ++pass.detours;
            } else {
                lift(knot.tip);
            }
            add({knot.tip});
            last = i;
        }
        if (last != knots.size() - 1) lift(pass.contacts.back().position);
    }

    Probe probe_, shrunk_;
    Draper draper_;
    const InterferenceStudy& study_;
    double radius_, floor_;
    bool followsOutlines_;
};

}  // namespace

std::string_view nameOf(InterferenceKind kind) {
    return kind == InterferenceKind::Concave ? "concave" : kind == InterferenceKind::Convex ? "convex" : "side";
}

InterferenceStudy studyInterference(const CompoundSurface& surface, const InterferenceParameters& parameters,
                                    const Context& context) {
    InterferenceStudy study{.tolerance = 2 * surface.tolerance};
    if (!(parameters.radius > 2 * study.tolerance && parameters.radius <= 1e3))
        throw InputError("the ball's radius must be more than four times the surface's tolerance, and at most 1000");
    if (!(parameters.step > 0 && parameters.stepover > 0))
        throw InputError("the step and the stepover must be more than 0");
    const HeightTree tree(meshCompound(surface, context.stage(0, 0.4, "Meshing")), context.stage(0.4, 0.5));
    const Box3& box = tree.bounds();
    const double lines = std::ceil(box.sizes().y() / parameters.stepover);
    if (lines * std::ceil(box.sizes().x() / parameters.step) > 2e6)
        throw InputError("that makes over two million contact points; raise the step or the stepover");
    for (const Solid& solid : surface.solids) {
        context.checkpoint();
        study.outlines.push_back(offsetOutline(solid, parameters.radius, surface.tolerance));
    }

    const Probe probe(tree, assemblyOf({.diameter = 2 * parameters.radius}));
    const ExactSurface exact(surface);
    std::vector<std::vector<StudiedPass>> found(std::size_t(lines), std::vector<StudiedPass>{});
    parallelFor(found.size(), context.stage(0.5, 1, "Finding interference"), [&](std::size_t line) {
        ExactSurface mine = exact;
        PassStudy passStudy(probe, study, box.min().z() + surface.thickness - parameters.radius,
                            parameters.followsOutlines);
        const double y = box.center().y() + (double(line) - (lines - 1) / 2) * parameters.stepover;
        for (ContactPass& contacts : contactPasses(mine, y, box.min().x(), box.max().x(), parameters.step))
            found[line].push_back(passStudy.of(std::move(contacts)));
    });
    for (std::vector<StudiedPass>& passes : found) std::ranges::move(passes, std::back_inserter(study.passes));
    return study;
}

}  // namespace burin

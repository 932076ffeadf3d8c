#include "render/figures.h"

#include <algorithm>

namespace burin::render {
namespace {

constexpr int kSectors = 48;

Vec2 onCircle(int step, int steps) { return {std::cos(2 * kPi * step / steps), std::sin(2 * kPi * step / steps)}; }

/// The outward normal of the profile's piece that starts at point `i`; zero where there is none.
Vec2 profileNormal(std::span<const Vec2> profile, std::size_t i) {
    return i < profile.size() - 1 ? Vec2(-leftOf(profile[i + 1] - profile[i]).normalized()) : Vec2::Zero();
}

Vec2 blendedUnlessSharp(const Vec2& own, const Vec2& neighbour) {
    return own.dot(neighbour) > 0.9 ? Vec2((own + neighbour).normalized()) : own;
}

/// An edge of a region, from its lower end. While it is the left side of an unfinished trapezoid, `partner` is the
/// right side and `since` the trapezoid's bottom.
struct Side {
    Vec2 low, high;
    const Side* partner = nullptr;
    double since = 0;

    double xAt(double y) const { return low.x() + (high.x() - low.x()) * (y - low.y()) / (high.y() - low.y()); }
};

void finishTrapezoid(Side& left, double y, double z, Shape& shape) {
    if (!left.partner) return;
    const std::int32_t a = shape.addPoint({left.xAt(left.since), left.since, z});
    const std::int32_t b = shape.addPoint({left.partner->xAt(left.since), left.since, z});
    const std::int32_t c = shape.addPoint({left.partner->xAt(y), y, z});
    const std::int32_t d = shape.addPoint({left.xAt(y), y, z});
    shape.triangles.insert(shape.triangles.end(), {a, b, c, a, c, d});
    left.partner = nullptr;
}

SharedShape symbolShape(Symbol symbol, double radius) {
    const std::vector<Vec2> outline = outlineOf(symbol);
    Shape shape;
    for (std::size_t i = 0; i < outline.size(); ++i) {
        const Vec2& next = outline[(i + 1) % outline.size()];
        shape.addTriangle(Vec3::Zero(), withZ(outline[i] * radius, 0), withZ(next * radius, 0));
    }
    return share(std::move(shape));
}

}  // namespace

Shape revolved(std::span<const Vec2> profile) {
    Shape shape;
    for (std::size_t i = 0; i + 1 < profile.size(); ++i) {
        const Vec2 own = profileNormal(profile, i);
        if (own.isZero()) continue;
        const std::array normals{blendedUnlessSharp(own, profileNormal(profile, i - 1)),
                                 blendedUnlessSharp(own, profileNormal(profile, i + 1))};
        const auto first = std::int32_t(shape.points.size());
        for (int sector = 0; sector < kSectors; ++sector) {
            const Vec2 out = onCircle(sector, kSectors);
            for (const std::size_t end : {0, 1}) {
                shape.addPoint(withZ(out * profile[i + end].x(), profile[i + end].y()));
                shape.normals.emplace_back(withZ(out * normals[end].x(), normals[end].y()).cast<float>());
            }
            const std::int32_t here = first + 2 * sector, next = first + 2 * ((sector + 1) % kSectors);
            shape.triangles.insert(shape.triangles.end(), {here, next, next + 1, here, next + 1, here + 1});
        }
    }
    return shape;
}

Shape arrow(const Vec3& direction, double length) {
    const double shaft = length * 0.028, head = length * 0.095, neck = length * 0.72;
    Shape shape = revolved(std::vector<Vec2>{{0, 0}, {shaft, 0}, {shaft, neck}, {head, neck}, {0, length}});
    const Vec3 side = direction.unitOrthogonal();
    for (Eigen::Vector3f& p : shape.points)
        p = (side * p.x() + direction.cross(side) * p.y() + direction * p.z()).cast<float>();
    shape.normals.clear();
    return shape;
}

Shape stockEdges(const Stock& stock) {
    const Box2 plan = xy(stock.box);
    std::vector<Vec2> rim;
    if (stock.round) {
        constexpr int kSteps = 160;
        for (int i = 0; i < kSteps; ++i)
            rim.emplace_back(plan.center() + onCircle(i, kSteps) * plan.sizes().minCoeff() / 2);
    } else {
        rim = {plan.min(), plan.corner(Box2::BottomRight), plan.max(), plan.corner(Box2::TopLeft)};
    }
    const double bottom = stock.box.min().z(), top = stock.box.max().z();
    const double pitch = stock.box.diagonal().norm() / 50;
    Shape shape;
    const auto addDashed = [&](const Vec3& from, const Vec3& to) {
        const int dashes = pitch > 0 ? int(std::ceil((to - from).norm() / pitch)) : 0;
        const Vec3 step = (to - from) / (dashes - 0.4);
        for (int i = 0; i < dashes; ++i) shape.addSegment(from + step * i, from + step * (i + 0.6));
    };
    for (std::size_t i = 0; i < rim.size(); ++i) {
        if (i % (rim.size() / 4) == 0) addDashed(withZ(rim[i], bottom), withZ(rim[i], top));
        if (stock.round && i % 2 == 1) continue;
        for (const double z : {bottom, top}) addDashed(withZ(rim[i], z), withZ(rim[(i + 1) % rim.size()], z));
    }
    return shape;
}

Shape floorGrid(const Box3& box) {
    Shape shape;
    const double span = box.isEmpty() ? 0 : xy(box).sizes().maxCoeff();
    if (!(span > 0)) return shape;
    double step = std::pow(10, std::floor(std::log10(span / 4)));
    if (span / step > 20) step *= 5;
    const Vec2 low = ((xy(box).min() / step).array().floor() - 2) * step;
    const Vec2 high = ((xy(box).max() / step).array().ceil() + 2) * step;
    const double z = box.min().z();
    for (int i = 0; i <= std::lround((high.x() - low.x()) / step); ++i)
        shape.addSegment({low.x() + i * step, low.y(), z}, {low.x() + i * step, high.y(), z});
    for (int i = 0; i <= std::lround((high.y() - low.y()) / step); ++i)
        shape.addSegment({low.x(), low.y() + i * step, z}, {high.x(), low.y() + i * step, z});
    return shape;
}

Shape filled(std::span<const std::vector<Vec2>> loops, double z) {
    std::vector<Side> sides;
    std::vector<double> stops;
    for (const std::vector<Vec2>& loop : loops) {
        for (std::size_t i = 0; i < loop.size(); ++i) {
            const Vec2 &a = loop[i], &b = loop[(i + 1) % loop.size()];
            if (a.y() != b.y()) sides.push_back(a.y() < b.y() ? Side{a, b} : Side{b, a});
            stops.push_back(a.y());
        }
    }
    std::ranges::sort(sides, {}, [](const Side& side) { return side.low.y(); });
    std::ranges::sort(stops);
    stops.erase(std::unique(stops.begin(), stops.end()), stops.end());

    // A sweep upward. Between two stops the sides keep their order, and pair off from the left.
    Shape shape;
    std::vector<Side*> active;
    auto waiting = sides.begin();
    for (std::size_t stop = 0; stop < stops.size(); ++stop) {
        const double y = stops[stop];
        for (Side* side : active)
            if (side->high.y() <= y) finishTrapezoid(*side, y, z, shape);
        std::erase_if(active, [y](const Side* side) { return side->high.y() <= y; });
        for (; waiting != sides.end() && waiting->low.y() <= y; ++waiting) {
            const double middle = (y + stops[stop + 1]) / 2;
            const auto xOf = [middle](const Side* side) { return side->xAt(middle); };
            active.insert(std::ranges::lower_bound(active, waiting->xAt(middle), {}, xOf), &*waiting);
        }
        for (std::size_t i = 0; i + 1 < active.size(); i += 2) {
            finishTrapezoid(*active[i + 1], y, z, shape);
            if (active[i]->partner == active[i + 1]) continue;
            finishTrapezoid(*active[i], y, z, shape);
            active[i]->partner = active[i + 1];
            active[i]->since = y;
        }
    }
    return shape;
}

Shape facesAtHeight(const TriangleMesh& mesh, double z) {
    constexpr double kFlatness = 0.002;
    Shape shape;
    for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
        const auto [a, b, c] = mesh.corners(i);
        if ((Vec3(a.z(), b.z(), c.z()).array() - z).abs().maxCoeff() < kFlatness) shape.addTriangle(a, b, c);
    }
    return shape;
}

std::vector<Vec2> outlineOf(Symbol symbol) {
    switch (symbol) {
        case Symbol::TriangleUp:
            return {{-1.05, -0.65}, {1.05, -0.65}, {0, 1.15}};
        case Symbol::TriangleDown:
            return {{1.05, 0.65}, {-1.05, 0.65}, {0, -1.15}};
        case Symbol::Cross:
            return {{0.45, 0},  {1, 0.55},   {0.55, 1},   {0, 0.45},  {-0.55, 1}, {-1, 0.55},
                    {-0.45, 0}, {-1, -0.55}, {-0.55, -1}, {0, -0.45}, {0.55, -1}, {1, -0.55}};
        case Symbol::House:
            return {{-0.75, -0.8}, {0.75, -0.8}, {0.75, 0.25}, {0, 1.05}, {-0.75, 0.25}};
        case Symbol::Shield:
            return {{0.75, 0.8}, {-0.75, 0.8}, {-0.75, -0.25}, {0, -1.05}, {0.75, -0.25}};
        case Symbol::Diamond:
            return {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};
        default:
            return {{0.72, 0.72}, {-0.72, 0.72}, {-0.72, -0.72}, {0.72, -0.72}};
    }
}

std::vector<Drawable> symbols(Symbol symbol, const std::vector<Vec3>& anchors, double radius, Look look,
                              std::optional<Rgb> rim) {
    if (anchors.empty()) return {};
    look.lift += 3 * radius;  // Clear of the sloping surface that the anchor lies on.
    if (!rim) return {{symbolShape(symbol, radius), look, anchors}};
    Look under = look;
    under.colour = *rim;
    under.lift -= 0.5;
    return {{symbolShape(symbol, radius + 2), under, anchors}, {symbolShape(symbol, radius), look, anchors}};
}

std::vector<Drawable> ring(const Vec3& anchor, double radius, const Look& look) {
    const auto band = [radius](double halfWidth) {
        return share(revolved(std::vector<Vec2>{{radius + halfWidth, 0}, {radius - halfWidth, 0}}));
    };
    Look under = look;
    under.colour = 0xffffff;
    under.lift -= 0.5;
    return {{band(2.5), under, {anchor}}, {band(1.3), look, {anchor}}};
}

}  // namespace burin::render

// Three blends that meet in a corner.
#include <algorithm>
#include <utility>
#include "core/base/bisect.h"
#include "core/base/error.h"
#include "core/blend/blend.h"

namespace burin {
namespace {

class ThirdSheet {
public:
    ThirdSheet(const Sheet& sheet, const Context& context) : sheet_(sheet), nearest_(sheet.mesh, context) {}

    /// Where the ball cuts into the sheet, or lies behind it; nothing where it is clear.
    std::optional<Contact> meets(const Vec3& centre, double offset) const {
        const auto found = nearest_.within(centre, 2 * std::abs(offset));
        if (!found) return std::nullopt;
        const Contact contact = contactAt(sheet_, found->place);
        return (centre - contact.point).dot(contact.normal) / offset < 1 ? std::optional(contact) : std::nullopt;
    }

private:
    const Sheet& sheet_;
    NearestPlaces nearest_;
};

/// The ball's surface between three normals, as arcs from the first to places between the other two.
Blend cornerOf(const BlendSection& ball, const Vec3& third, double offset, double tolerance) {
    const Blend edge{offset, {{ball.centre, {ball.normals[1], third}}}};
    const int parts = arcParts(edge, tolerance / 10);
    Blend corner{.offset = offset, .corner = true};
    for (int k = 0; k <= parts; ++k)
        corner.sections.push_back(
            {ball.centre, {ball.normals[0], edge.at(edge.sections[0], double(k) / parts).normal}});
    if (ball.forward().dot(third) * offset > 0) std::ranges::reverse(corner.sections);
    return corner;
}

/// Adds the stretches of `blend` that are clear of the third sheet, and a corner at each place where one ends on it.
void addStretches(const Blend& blend, const ThirdSheet& third, double tolerance, std::vector<Blend>& edges,
                  std::vector<Blend>& corners) {
    const auto isClear = [&](const BlendSection& section) { return !third.meets(section.centre, blend.offset); };
    Blend stretch{blend.offset};
    if (isClear(blend.sections[0])) stretch.sections.push_back(blend.sections[0]);
    for (std::size_t i = 1; i < blend.sections.size(); ++i) {
        const BlendSection &from = blend.sections[i - 1], &to = blend.sections[i];
        const auto at = [&](double share) { return between(from, to, share); };
        const int parts = int(2 * (to.centre - from.centre).norm() / std::abs(blend.offset)) + 1;
        for (int k = 1; k <= parts; ++k) {
            const bool wasClear = !stretch.sections.empty();
            if (isClear(at(double(k) / parts)) == wasClear) continue;
            double clear = double(wasClear ? k - 1 : k) / parts, blocked = double(wasClear ? k : k - 1) / parts;
            while (std::abs(clear - blocked) > 1e-9)
                bisect(clear, blocked, [&](double share) { return isClear(at(share)); });
            stretch.sections.push_back(at(clear));
            const Vec3 centre = at(clear).centre;
            const std::optional<Contact> contact = third.meets(at(blocked).centre, blend.offset);
            if (contact && std::ranges::none_of(corners, [&](const Blend& known) {
                    return (known.sections[0].centre - centre).norm() < std::abs(blend.offset) / 10;
                }))
                corners.push_back(cornerOf(at(clear), contact->normal, blend.offset, tolerance));
            if (wasClear) edges.push_back(std::exchange(stretch, {blend.offset}));
        }
        if (!stretch.sections.empty()) stretch.sections.push_back(to);
    }
    stretch.closed = blend.closed && stretch.sections.size() == blend.sections.size() && isClear(blend.sections[0]) &&
                     stretch.sections[0].centre == blend.sections[0].centre;
    if (stretch.sections.size() > 1) edges.push_back(std::move(stretch));
}

}  // namespace

Blends findCornerBlends(const std::array<const Sheet*, 3>& sheets, const BlendSettings& settings,
                        const Context& context) {
    if (settings.endRadius && *settings.endRadius != settings.radius)
        throw InputError("three surfaces are blended with one radius");
    Blends all;
    std::vector<Blend> corners;
    BlendSettings alike = settings;
    for (std::size_t k = 0; k < 3; ++k) {
        const Blends pair =
            findBlends(*sheets[k], *sheets[(k + 1) % 3], alike, context.stage(double(k) / 3, double(k + 1) / 3));
        alike.side = pair.list[0].offset > 0 ? BlendSide::Concave : BlendSide::Convex;
        const ThirdSheet third(*sheets[(k + 2) % 3], context);
        for (const Blend& blend : pair.list) addStretches(blend, third, settings.tolerance, all.list, corners);
        all.warnings.insert(all.warnings.end(), pair.warnings.begin(), pair.warnings.end());
    }
    if (corners.empty()) throw InputError("the three surfaces do not meet in a corner that the ball fits");
    all.list.insert(all.list.end(), corners.begin(), corners.end());
    return all;
}

}  // namespace burin

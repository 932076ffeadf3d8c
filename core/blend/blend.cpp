#include "core/blend/blend.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/bisect.h"
#include "core/base/error.h"
#include "core/base/number.h"
#include "core/blend/changing_radius.h"
#include "core/blend/spine.h"

namespace burin {
namespace {

std::string placeText(const Vec3& p) {
    return fmt::format("({}, {}, {})", formatNumber(p.x(), 2), formatNumber(p.y(), 2), formatNumber(p.z(), 2));
}

/// The largest radius up to `radius` that gives a blend, to about 2%; 0 when none does.
double largestRadius(const SpineTracer& tracer, double radius, double sign, const Context& context) {
    const auto fits = [&](double tried) { return !tracer.trace(sign * tried, context).blends.empty(); };
    double high = radius, low = radius / 2;
    for (; !fits(low); low /= 2) {
        high = low;
        if (low < radius / 100 && low < 1) return 0;
    }
    for (int i = 0; i < 6; ++i) bisect(low, high, fits);
    return low;
}

[[noreturn]] void explainNoBlend(const SpineTracer& tracer, const Spines& failed, const BlendSettings& settings,
                                 const Context& context) {
    for (const double sign : {1.0, -1.0}) {
        if (settings.side == (sign > 0 ? BlendSide::Convex : BlendSide::Concave)) continue;
        const double largest = largestRadius(tracer, settings.radius, sign, context);
        if (largest == 0) continue;
        throw InputError(fmt::format(
            "a radius of {} mm does not fit: {}. The largest {} that fits has a radius of about {} mm",
            formatNumber(settings.radius, 3),
            failed.tight ? "the ball runs into a surface at " + placeText(*failed.tight)
                         : "the ball would touch beyond the edge of a surface",
            sign > 0 ? "concave fillet" : "convex round", formatNumber(std::floor(largest * 100) / 100, 2)));
    }
    if (failed.tangent)
        throw InputError("the surfaces are tangent or lie on each other, so there is no corner to blend");
    throw InputError(fmt::format("the surfaces do not meet{}: no ball with a radius of up to {} mm touches both",
                                 settings.side == BlendSide::Concave  ? " in a concave corner"
                                 : settings.side == BlendSide::Convex ? " in a convex edge"
                                                                      : "",
                                 formatNumber(settings.radius, 3)));
}

}  // namespace

BlendSection between(const BlendSection& a, const BlendSection& b, double share) {
    BlendSection section{a.centre + (b.centre - a.centre) * share};
    section.scale = std::lerp(a.scale, b.scale, share);
    section.lean = a.lean + (b.lean - a.lean) * share;
    for (int k = 0; k < 2; ++k)
        section.normals[k] = (a.normals[k] + (b.normals[k] - a.normals[k]) * share).normalized();
    return section;
}

Contact Blend::at(const BlendSection& section, double share) const {
    // The arc is a rational quadratic Bézier curve, here on the unit sphere. Its middle control point lies on the
    // bisector at 1 / cos(half), and has the weight cos(half).
    const Vec3 first = section.normals[0] - section.lean, second = section.normals[1] - section.lean;
    const double half = std::atan2(first.cross(second).norm(), first.dot(second)) / 2;
    const double v = 0.5 + 0.5 * std::tan((share - 0.5) * half) / std::tan(half / 2);
    const Vec3 middle = (first + second).normalized() * std::sqrt(1 - section.lean.squaredNorm());
    const Vec3 normal = section.lean + (square(1 - v) * first + 2 * v * (1 - v) * middle + square(v) * second) /
                                           (square(1 - v) + 2 * v * (1 - v) * std::cos(half) + square(v));
    return {section.centre - offsetAt(section) * normal, normal};
}

Blends findBlends(const Sheet& first, const Sheet& second, const BlendSettings& settings, const Context& context) {
    if (!(settings.radius > 0)) throw InputError("the blend's radius must be more than 0");
    if (settings.endRadius && *settings.endRadius != settings.radius) {
        BlendSettings smallest = settings;
        smallest.radius = std::min(settings.radius, *settings.endRadius);
        smallest.endRadius.reset();
        Blends blends = findBlends(first, second, smallest, context.stage(0, 0.7));
        for (Blend& blend : blends.list)
            blend = withChangingRadius(blend, {&first, &second}, settings, context.stage(0.7, 1));
        return blends;
    }
    const SpineTracer tracer(first, second, settings, context.stage(0, 0.3));
    const double offset = settings.side == BlendSide::Convex ? -settings.radius : settings.radius;
    Spines spines = tracer.trace(offset, context.stage(0.3, 1));
    const Context trials = context.stage(1, 1);
    // Surfaces that pass through each other have a convex edge too. It is not meant if a fillet is merely too large.
    if (spines.blends.empty() && settings.side == BlendSide::Either &&
        tracer.trace(offset / 2, trials).blends.empty()) {
        Spines rounds = tracer.trace(-offset, trials);
        if (!rounds.blends.empty()) spines = std::move(rounds);
    }
    if (spines.blends.empty()) explainNoBlend(tracer, spines, settings, trials);

    Blends blends{std::move(spines.blends)};
    std::ranges::stable_sort(blends.list, std::greater(), spineLength);
    if (spines.tight)
        blends.warnings.push_back(
            fmt::format("A radius of {} mm does not fit everywhere: the blend stops where the ball "
                        "would run into a surface, as at {}.",
                        formatNumber(settings.radius, 3), placeText(*spines.tight)));
    if (spines.fades)
        blends.warnings.push_back(
            fmt::format("The blend stops where the surfaces become tangent, as at {}.", placeText(*spines.fades)));
    if (const auto gap = gapBetween(blends.list); gap && blends.warnings.empty())
        blends.warnings.push_back(
            fmt::format("The blend is not whole: it breaks off at {} and goes on at {}, since a surface "
                        "does not reach the ball in between.",
                        placeText((*gap)[0]), placeText((*gap)[1])));
    return blends;
}

double spineLength(const Blend& blend) {
    double length = 0;
    for (std::size_t i = 1; i < blend.sections.size(); ++i)
        length += (blend.sections[i].centre - blend.sections[i - 1].centre).norm();
    return length;
}

int arcParts(const Blend& blend, double deviation, double layer) {
    double widest = 0;
    for (const BlendSection& section : blend.sections) widest = std::max(widest, section.angle());
    const double radius = std::max(std::abs(blend.offset), std::abs(blend.offset - layer));
    return int(std::clamp(std::ceil(widest / std::sqrt(8 * deviation / radius)), 2.0, 4000.0));
}

TriangleMesh meshOf(std::span<const Blend> blends, double deviation) {
    TriangleMesh mesh;
    for (const Blend& blend : blends) {
        const auto parts = std::uint32_t(arcParts(blend, deviation)), first = std::uint32_t(mesh.vertices.size());
        const auto rows = std::uint32_t(blend.sections.size() - (blend.closed ? 1 : 0));
        for (std::uint32_t row = 0; row < rows; ++row)
            for (std::uint32_t k = 0; k <= parts; ++k)
                mesh.vertices.push_back(blend.at(blend.sections[row], double(k) / parts).point);
        for (std::uint32_t row = 0; row + 1 < blend.sections.size(); ++row) {
            std::uint32_t here = first + row * (parts + 1), next = first + (row + 1) % rows * (parts + 1);
            if (blend.offset > 0) std::swap(here, next);
            for (std::uint32_t k = 0; k < parts; ++k) {
                mesh.triangles.push_back({here + k, here + k + 1, next + k + 1});
                mesh.triangles.push_back({here + k, next + k + 1, next + k});
            }
        }
    }
    return mesh;
}

}  // namespace burin

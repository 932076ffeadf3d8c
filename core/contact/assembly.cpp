#include "core/contact/assembly.h"

#include <span>

#include "core/contact/outline.h"

namespace burin {
namespace {

/// A taper that widens less than this for its length counts as a cylinder, since its slope would swamp all precision.
constexpr double kSlightestTaper = 1e-6;

Profile cutterOf(std::span<const ToolSegment> segments) {
    Profile cutter;
    for (const ToolSegment& segment : segments) {
        if (!segment.cuts()) break;
        cutter.radius = segment.to.x();
        if (segment.arcRadius > 0) {
            cutter.corner = segment.arcRadius;
        } else if (segment.isLevel()) {
            cutter.flat = segment.to.x();
        } else if (segment.heading.x() > 0) {
            cutter.sinFlank = segment.heading.y();
            cutter.cosFlank = segment.heading.x();
        }
    }
    return cutter;
}

/// What a straight segment encloses, and all above that.
Profile bodyAbove(const ToolSegment& segment) {
    const double radius = segment.isLevel() ? segment.to.x() : std::max(segment.from.x(), segment.to.x());
    Profile body{.radius = radius, .flat = radius, .base = segment.from.y()};
    if (segment.isLevel() || segment.heading.x() < kSlightestTaper) return body;
    body.flat = segment.from.x();
    body.sinFlank = segment.heading.y();
    body.cosFlank = segment.heading.x();
    return body;
}

}  // namespace

Assembly assemblyOf(const Tool& tool) {
    const std::vector<ToolSegment> segments = segmentsOf(tool);
    Assembly bodies;
    bodies.reserve(4);
    bodies.push_back(cutterOf(segments));
    bool inHolder = false;
    for (const ToolSegment& segment : segments) {
        if (segment.cuts()) continue;
        const Profile body = bodyAbove(segment), &last = bodies.back();
        // The holder's face is kept however narrow, since it may not touch even what the cutter may.
        const bool isFace = segment.role == ToolRole::Holder && !inHolder;
        if (!isFace && body.radius <= last.radius) continue;
        if (inHolder && body.base == last.base && body.flat >= last.radius) bodies.pop_back();
        bodies.push_back(body);
        inHolder = segment.role == ToolRole::Holder;
    }
    return bodies;
}

Assembly planningAssembly(const Tool& tool, double allowance, double clearance) {
    Assembly bodies = assemblyOf(tool);
    bodies[0] = bodies[0].grown(allowance);
    const double margin = std::max(allowance, clearance);
    for (Profile& body : std::span(bodies).subspan(1)) {  // Their corners stay sharp, which is quicker to ask about.
        body.radius += margin;
        body.flat += margin * body.mitre();
        body.base -= margin;
    }
    return bodies;
}

Assembly bodiesAboveCutter(const Tool& tool) {
    Assembly bodies = assemblyOf(tool);
    const double neck = tool.neckDiameter / 2;
    if (neck > 0)
        bodies[0] = {.radius = neck, .flat = neck, .base = tool.diameter / 2};
    else
        bodies.erase(bodies.begin());
    return bodies;
}

Assembly grown(Assembly assembly, double layer) {
    for (Profile& body : assembly) body = body.grown(layer);
    return assembly;
}

Assembly cylindersAboveCutter(const Assembly& assembly) {
    constexpr int kSteps = 8;
    Assembly cylinders;
    for (const Profile& body : std::span(assembly).subspan(1)) {
        const int steps = body.hasFlank() ? kSteps : 1;
        const double width = (body.radius - body.flat) / steps;
        for (int step = 0; step < steps; ++step) {
            const double radius = body.radius - width * (steps - 1 - step);
            cylinders.push_back({.radius = radius, .flat = radius, .base = body.base + body.rise(radius - width)});
        }
    }
    return cylinders;
}

double stepoverFor(const Tool& tool, double scallop) {
    const Profile cutter = cutterOf(segmentsOf(tool));
    if (cutter.corner == 0 && !cutter.hasFlank()) return tool.diameter / 10;
    const double inCorner = std::min(scallop, cutter.corner * (1 - cutter.cosFlank));
    const double onFlank = (scallop - inCorner) * cutter.cosFlank / cutter.sinFlank;
    return 2 * std::min(cutter.radius, std::sqrt(inCorner * (2 * cutter.corner - inCorner)) + onFlank);
}

}  // namespace burin

#include "core/contact/assembly.h"

namespace burin {
namespace {

Profile cylinder(double diameter, double base) { return {.radius = diameter / 2, .flat = diameter / 2, .base = base}; }

Profile cutterOf(const Tool& tool) {
    const double radius = tool.diameter / 2;
    const double half = radians(tool.angle / 2);
    switch (tool.shape) {
        case ToolShape::Ball:
            return {.radius = radius, .corner = radius};
        case ToolShape::Bull:
            return {.radius = radius, .flat = radius - tool.cornerRadius, .corner = tool.cornerRadius};
        case ToolShape::Cone:
            return {.radius = radius, .sinFlank = std::cos(half), .cosFlank = std::sin(half)};
        case ToolShape::Taper:
            return {.radius = radius,
                    .corner = tool.tipDiameter / 2,
                    .sinFlank = std::cos(half),
                    .cosFlank = std::sin(half)};
        case ToolShape::Flat:
            break;
    }
    return cylinder(tool.diameter, 0);
}

}  // namespace

Assembly assemblyOf(const Tool& tool) {
    Assembly bodies{cutterOf(tool)};
    if (tool.shankDiameter > tool.diameter) bodies.push_back(cylinder(tool.shankDiameter, tool.fluteLength));
    if (tool.holderDiameter > 0) bodies.push_back(cylinder(tool.holderDiameter, tool.stickout));
    return bodies;
}

Assembly planningAssembly(const Tool& tool, double allowance, double clearance) {
    Assembly bodies = assemblyOf(tool);
    bodies[0] = bodies[0].grown(allowance);
    const double margin = std::max(allowance, clearance);
    for (std::size_t i = 1; i < bodies.size(); ++i)
        bodies[i] = cylinder(2 * (bodies[i].radius + margin), bodies[i].base - margin);
    return bodies;
}

Assembly grown(Assembly assembly, double layer) {
    for (Profile& body : assembly) body = body.grown(layer);
    return assembly;
}

double stepoverFor(const Tool& tool, double scallop) {
    const Profile cutter = cutterOf(tool);
    if (cutter.corner == 0 && !cutter.hasFlank()) return tool.diameter / 10;
    const double inCorner = std::min(scallop, cutter.corner * (1 - cutter.cosFlank));
    const double onFlank = (scallop - inCorner) * cutter.cosFlank / cutter.sinFlank;
    return 2 * std::min(cutter.radius, std::sqrt(inCorner * (2 * cutter.corner - inCorner)) + onFlank);
}

}  // namespace burin

#include "core/stock/load.h"

#include <algorithm>
#include <cmath>

#include "core/contact/assembly.h"

namespace burin {
namespace {

constexpr double kCarbideModulus = 590e3;
/// Over its flutes a cutter is as stiff as a rod of this share of its diameter.
constexpr double kCoreShare = 0.8;
constexpr double kTanHelix = 0.78;  // 38°
/// The resultant of a tangential force and a radial one of 0.4 times as much.
constexpr double kWithRadial = 1.077;
/// Kienzle's law does not hold for chips thinner than an edge is sharp.
constexpr double kThinnestChip = 0.003;
constexpr double kUnbalancedShare = 0.25;
/// A tool of unknown length stands out at least this many diameters.
constexpr double kLeastStickout = 3;

/// The arc over which a tooth cuts, from where its chip is nothing.
struct ToothArc {
    double angle;
    double sumOfSines;  ///< The integral of the chip over the arc, for a feed per tooth of 1.
    double greatestSine;
};

ToothArc toothArcOf(double width, double radius) {
    const double sum = std::clamp(width / radius, 1e-6, 2.0);
    return {std::acos(1 - sum), sum, sum < 1 ? std::sqrt(sum * (2 - sum)) : 1};
}

/// The greatest force in a turn over the mean. The helix spreads each tooth's cut over the angle `lag`.
double peakOverMean(const ToothArc& arc, double lag, int teeth) {
    const double pitch = 2 * kPi / teeth;
    const double mean = arc.sumOfSines / pitch;
    if (lag < arc.angle)
        return std::max(1.0, std::lerp(arc.greatestSine, arc.sumOfSines / arc.angle, lag / arc.angle) / mean);
    const double whole = std::floor(lag / pitch);
    const double teethInCut = std::max(1.0, whole + std::min(1.0, (lag - whole * pitch) / arc.angle));
    return std::max(1.0, teethInCut * arc.sumOfSines / lag / mean);
}

}  // namespace

void Load::include(const Load& other) {
    for (const auto figure :
         {&Load::chip, &Load::meanForce, &Load::force, &Load::power, &Load::stress, &Load::deflection})
        this->*figure = std::max(this->*figure, other.*figure);
}

LoadModel::LoadModel(const Tool& tool, int teeth, const CuttingForce& material)
    : tool_(tool), cutter_(assemblyOf(tool)[0]), teeth_(teeth), material_(material) {
    constexpr int kTaperSteps = 12;
    const double flutes = tool.fluteLength > 0 ? tool.fluteLength : kInfinity;
    const double tapered = cutter_.hasFlank() ? std::min(flutes, cutter_.rise(cutter_.radius)) : 0;
    for (int step = 1; step <= kTaperSteps && tapered > 0; ++step)
        rods_.push_back({tapered * step / kTaperSteps, kCoreShare * 2 * radiusAt(tapered * step / kTaperSteps)});
    if (flutes > tapered) rods_.push_back({flutes, kCoreShare * tool.diameter});
    if (tool.shoulderLength > flutes) rods_.push_back({tool.shoulderLength, tool.shoulderDiameter});
    if (flutes < kInfinity) rods_.push_back({kInfinity, tool.shankDiameter > 0 ? tool.shankDiameter : tool.diameter});
}

double LoadModel::radiusAt(double height) const {
    const double cornerTop = cutter_.corner * (1 - cutter_.cosFlank);
    if (height < cornerTop) return cutter_.flat + std::sqrt(height * (2 * cutter_.corner - height));
    if (!cutter_.hasFlank()) return cutter_.radius;
    return std::min(cutter_.radius, cutter_.cornerEnd() + (height - cornerTop) / cutter_.tanFlank());
}

/// An edge that leans takes a thinner chip, by this share.
double LoadModel::leadAt(double height) const {
    if (height < cutter_.corner * (1 - cutter_.cosFlank)) return std::sqrt(1 - square(1 - height / cutter_.corner));
    return radiusAt(height) < cutter_.radius ? cutter_.sinFlank : 1;
}

void LoadModel::bend(double height, double stickout, Load& load) const {
    double stress = 0, deflection = 0, from = height;
    const auto work = [height](double z) { return z * z * (z / 3 - height / 2); };  // The integral of z (z - height).
    for (const Rod& rod : rods_) {
        const double to = std::min(rod.top, stickout);
        if (to <= from) continue;
        const double cube = rod.diameter * square(rod.diameter);
        stress = std::max(stress, 32 * (to - height) / (kPi * cube));
        deflection += (work(to) - work(from)) * 64 / (kCarbideModulus * kPi * cube * rod.diameter);
        from = to;
    }
    load.stress = float(stress * load.force);
    load.deflection = float(deflection * load.force);
}

Load LoadModel::of(const Bite& bite, double speed, bool centred) const {
    if (!(bite.volume > 0 && bite.minutes > 0 && speed > 0)) return {};
    // The cut is taken as the rectangle that has the bite's section, and its mean and spread of height.
    const double mean = bite.firstMoment / bite.volume;
    const double depth = std::sqrt(std::max(12 * (bite.secondMoment / bite.volume - square(mean)), 1e-6));
    const double height = std::max(mean, depth / 2);
    const double radius = std::max(radiusAt(height + depth / 2), cutter_.radius / 50);
    const ToothArc arc = toothArcOf(bite.volume / bite.length / depth, radius);

    const double chip = bite.length / bite.minutes / (speed * teeth_) * leadAt(height);
    const double meanChip = std::max(chip * arc.sumOfSines / arc.angle, kThinnestChip);
    const double effort = material_.specific * std::pow(meanChip, -material_.exponent) * bite.volume / bite.minutes;
    const double meanForce = effort / (kPi * tool_.diameter * speed);
    const double peak = meanForce * cutter_.radius / radius * kWithRadial *
                        peakOverMean(arc, depth * kTanHelix / cutter_.radius, teeth_);

    Load load{.chip = float(chip * arc.greatestSine),
              .meanForce = float(meanForce),
              .force = float(centred ? peak * kUnbalancedShare : peak),
              .power = float(effort / 6e7)};
    const double least =
        std::max({tool_.fluteLength, tool_.shoulderLength, height + depth / 2, kLeastStickout * tool_.diameter});
    bend(height, tool_.stickout > 0 ? tool_.stickout : least, load);
    return load;
}

}  // namespace burin

#pragma once

#include <vector>

#include "core/contact/profile.h"
#include "core/contact/tool.h"

namespace burin {

/// The stock that a stretch of path takes. Heights are measured from the tool's tip.
struct Bite {
    double volume = 0;
    double firstMoment = 0, secondMoment = 0;  ///< Of the volume's height.
    double length = 0, minutes = 0;            ///< Of the stretch.

    Bite operator+(const Bite& other) const {
        return {volume + other.volume, firstMoment + other.firstMoment, secondMoment + other.secondMoment,
                length + other.length, minutes + other.minutes};
    }
};

/// Kienzle's law: a chip h thick takes `specific` · h^-`exponent` newtons for each mm² of its section.
struct CuttingForce {
    double specific = 800, exponent = 0.25;  ///< As for hardened aluminium.
};

/// What a cut asks of its tool and the spindle.
struct Load {
    float chip = 0;        ///< The greatest thickness.
    float meanForce = 0;   ///< Tangential, in N: the torque over the cutter's radius.
    float force = 0;       ///< The peak in a turn, in N.
    float power = 0;       ///< In kW.
    float stress = 0;      ///< Of bending, in MPa.
    float deflection = 0;  ///< Of the tip.

    /// Raises each figure to the other's.
    void include(const Load& other);
};

/// The stress at which carbide counts as broken, in MPa.
inline constexpr double kBreakingStress = 2000;

/// Where a tool's entry does not say.
inline int usualTeethOf(const Tool& tool) {
    if (tool.shape == ToolShape::Ball || tool.use == ToolUse::Drill) return 2;
    return std::max(3, int(tool.diameter / 12));
}

/// Estimates the load on a solid carbide cutter. docs/reference/load.md has the method.
class LoadModel {
public:
    LoadModel(const Tool& tool, int teeth, const CuttingForce& material);

    /// At `speed` rev/min. A `centred` cut is a plunge with stock all round, in which the teeth mostly balance.
    Load of(const Bite& bite, double speed, bool centred = false) const;

private:
    /// A length of the tool, up to `top`, that bends as a plain rod.
    struct Rod {
        double top, diameter;
    };

    double radiusAt(double height) const;
    double leadAt(double height) const;
    void bend(double height, double stickout, Load& load) const;

    Tool tool_;
    Profile cutter_;
    int teeth_;
    CuttingForce material_;
    std::vector<Rod> rods_;  ///< From the tip. The last has no end.
};

}  // namespace burin

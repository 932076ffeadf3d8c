// The CC data of a blend.
#pragma once
#include "core/blend/blend.h"

namespace burin {

enum class BlendPath {
    Section,   ///< Across the blend, from one surface to the other.
    Sweep,     ///< Along it.
    Cartesian  ///< On upright parallel planes: those of the inputs' passes, and more between them.
};

struct BlendPassSettings {
    BlendPath path = BlendPath::Section;
    double cutterRadius = 3;  ///< Of a ball.
    double scallop = 0.01;
    double tolerance = 0.01;  ///< Of the job; chords use about a tenth.
    std::optional<double>
        angle;          ///< Of the planes, in degrees from X. Else as the inputs' passes, or across the blend.
    bool merge = true;  ///< Cartesian passes go on along the inputs' own, which stop at the contact curves.

    /// Between passes on a plane.
    double stepover() const;
    double chord() const { return tolerance / 10; }
};

struct BlendPasses {
    std::vector<ContactRun> list;  ///< In cutting order, to and fro.
    std::vector<std::string> warnings;
};

/// Throws InputError when the cutter is larger than a concave blend.
BlendPasses blendPasses(std::span<const Blend> blends, const std::array<const Sheet*, 2>& sheets,
                        const BlendPassSettings& settings, const Context& context = {});

/// The Cartesian style of `blendPasses`.
BlendPasses cartesianPasses(std::span<const Blend> blends, const std::array<const Sheet*, 2>& sheets,
                            const BlendPassSettings& settings, const Context& context);

}  // namespace burin

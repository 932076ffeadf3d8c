// From the crossings of two offset polyhedra to the positions of the rolling ball.
#pragma once
#include "core/blend/blend.h"
#include "core/blend/crossing.h"

namespace burin {

struct Spines {
    std::vector<Blend> blends;
    std::optional<Vec3> tight;  ///< A place where the ball, touching both surfaces, runs into one of them elsewhere.
    bool tangent = false;       ///< Somewhere the surfaces are too nearly tangent for a blend.
};

class SpineTracer {
public:
    /// The sheets must outlive the tracer. Of the settings, the radius and the side are not used.
    SpineTracer(const Sheet& first, const Sheet& second, const BlendSettings& settings, const Context& context);

    Spines trace(double offset, const Context& context) const;

private:
    using Sections = std::vector<BlendSection>;

    BlendSection sectionAt(const CrossingKnot& knot, double offset) const;
    Sections sectionsAlong(const CrossingCurve& curve, double offset) const;
    std::optional<Vec3> obstacleTo(const Vec3& centre, double radius) const;
    void extend(Sections& sections, double offset) const;
    void addPiece(Sections sections, bool closed, double offset, Spines& spines) const;

    std::array<const Sheet*, 2> sheets_;
    std::array<std::optional<NearestPlaces>, 2> nearest_;
    double tolerance_;
    bool extend_;
};

}  // namespace burin

// From the crossings of two offset polyhedra to the positions of the rolling ball.
#pragma once
#include "core/blend/blend.h"
#include "core/blend/crossing.h"

namespace burin {

struct Spines {
    std::vector<Blend> blends;
    std::optional<Vec3> tight;  ///< A place where the ball, touching both surfaces, runs into one of them elsewhere.
    bool tangent = false;       ///< Somewhere the surfaces are too nearly tangent for a blend.
    std::optional<Vec3> fades;  ///< A place where a blend ends for that reason.
};

/// The ball that touches the tangent planes at both contacts, in the plane across the spine that lies between them.
BlendSection ballOn(const Contact& first, const Contact& second, double offset);

/// Whether the surfaces are within a degree of tangent.
bool isTangent(const BlendSection& section);

/// The ends of the shortest gap across which one of `blends` leads to another, or to its own start.
std::optional<std::array<Vec3, 2>> gapBetween(std::span<const Blend> blends);

class SpineTracer {
public:
    /// The sheets must outlive the tracer. Of the settings, the radius and the side are not used.
    SpineTracer(const Sheet& first, const Sheet& second, const BlendSettings& settings, const Context& context);

    Spines trace(double offset, const Context& context) const;

private:
    using Sections = std::vector<BlendSection>;

    /// Why a piece of a spine goes no further.
    struct End {
        enum Cause { Border, Obstacle, Tangency, Unpainted } cause = Border;
        Vec3 place = Vec3::Zero();
    };
    struct Piece {
        Sections sections;
        bool closed = false;
        std::array<End, 2> ends;  ///< Its start, and its finish.
    };

    BlendSection sectionAt(const CrossingKnot& knot, double offset) const;
    Sections sectionsAlong(const CrossingCurve& curve, double offset) const;
    std::optional<Vec3> obstacleTo(const Vec3& centre, double radius) const;
    bool isPainted(const BlendSection& section, double offset) const;
    void splitCurve(const CrossingCurve& curve, double offset, std::vector<Piece>& pieces, Spines& spines,
                    const Context& context) const;
    std::optional<BlendSection> settled(const BlendSection& guess, double offset) const;
    std::optional<Sections> bridge(const BlendSection& from, const BlendSection& to, double offset) const;
    void closeGaps(std::vector<Piece>& pieces, double offset, const Context& context) const;
    void extend(Sections& sections, double offset) const;
    void addPiece(Sections sections, bool closed, double offset, Spines& spines) const;

    std::array<const Sheet*, 2> sheets_;
    std::array<std::optional<NearestPlaces>, 2> nearest_, painted_;
    double tolerance_;
    bool extend_;
};

}  // namespace burin

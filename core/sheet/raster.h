// Shaded pictures without a display: parallel projection into a depth buffer.
#pragma once
#include "core/base/context.h"
#include "core/mesh/triangle_mesh.h"
#include "core/sheet/page_canvas.h"

namespace burin::sheet {

/// Solids come first, then `outline`, and then what lies over them.
class Raster {
public:
    /// Looks from the direction `eye`, with Z up or, from straight above, Y. `room` fits inside a margin, in pixels.
    Raster(int width, int height, const Vec3& eye, const Box3& room, double margin);

    /// `turn` takes the mesh into the picture's space.
    void solid(const TriangleMesh& mesh, const Eigen::Matrix3d& turn, Rgb colour, const Context& context);
    /// Darkens the creases and silhouettes of the solids, and what lies far off, so that steps show from above.
    void outline();
    /// Tints what lies behind a convex body.
    void veil(const TriangleMesh& mesh, const Eigen::Matrix3d& turn, Rgb colour, double share);
    /// Where a solid is in front, it shows with `hiddenShare` of its strength.
    void line(const Vec3& from, const Vec3& to, Rgb colour, double hiddenShare, bool bold);

    Vec2 pixelOf(const Vec3& point) const;
    double pixelsPerMillimetre() const;
    Image image() const;

private:
    struct Sample {
        float depth = -std::numeric_limits<float>::infinity();  ///< Rises toward the eye.
        Rgb colour = kPaper;
        std::array<std::int8_t, 3> normal{};
        std::uint8_t light = 255;
    };

    Vec3 sampleOf(const Vec3& point) const { return view_ * point; }
    template <class Visit>
    void scan(const std::array<Vec3, 3>& corners, const Visit& visit);

    int width_, height_;  ///< In samples.
    Transform view_;      ///< To samples, across and down, and depth in the same measure.
    double scale_;
    std::vector<Sample> samples_;
};

}  // namespace burin::sheet

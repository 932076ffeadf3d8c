#pragma once
#include <memory>
#include <optional>

#include "render/camera.h"
#include "render/picking.h"
#include "render/shape.h"

namespace burin::render {

/// The groups of drawables that are replaced together, in the order of drawing.
enum class Layer {
    Grid,
    Part,
    Unreached,
    Stock,
    Drawing,
    Path,
    Slices,
    Offset,
    Simulation,
    Compound,
    Interference,
    Glyphs,
    Selection,
    Findings,
    Cursor,
    Tool,
    Contact,
    Origin,
    Areas,
    Blockers,
    PosedTool,
    Cone,
    Blend,
    RollingBall,
    Face,
    Body,
    Fixtures,
    Uncut,
    Faces,
    Tabs,
    Chosen,
    Shading,
    Machine,
    Axes,
    Measure,
    Handles,
};

/// Draws layers with VTK into an OpenGL context that someone else owns.
class Scene {
public:
    Scene();
    ~Scene();

    /// These three need the context to be current. `detach` comes before the context goes; a new one may follow.
    void attach();
    void detach();
    /// Draws into the bound framebuffer, which has `pixelRatio` of its pixels to each of the camera's.
    void draw(const Camera& camera, double pixelRatio, bool antialiased);

    /// For drawing in software: of a very large shape only what the pixels can show is drawn, and in a frame that is
    /// not antialiased a draft, unless the camera has stayed where it was.
    void thinLargeShapes(bool thin);

    /// Replaces the layer's contents. A shape that was there already is not sent to the graphics card again.
    /// Returns false when that changes nothing.
    bool show(Layer layer, std::vector<Drawable> drawables);
    /// Shifts the layer away from where its shapes lie.
    void place(Layer layer, const Vec3& position);
    /// The inside of a solid that `section` opens is painted `cut`.
    void setSection(const std::optional<SectionPlane>& section, Rgb cut);
    void setBackground(Rgb top, Rgb bottom);

private:
    struct State;
    std::unique_ptr<State> state_;
};

}  // namespace burin::render

#include "render/scene.h"

#include <vtkActor.h>
#include <vtkCamera.h>
#include <vtkCellArray.h>
#include <vtkFloatArray.h>
#include <vtkGenericOpenGLRenderWindow.h>
#include <vtkLight.h>
#include <vtkNew.h>
#include <vtkOpenGLState.h>
#include <vtkPlane.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkPolyDataMapper.h>
#include <vtkProperty.h>
#include <vtkRenderer.h>
#include <vtkTypeInt32Array.h>
#include <vtk_glew.h>

#include <algorithm>
#include <map>
#include "render/thinning.h"

namespace burin::render {
namespace {

constexpr std::size_t kLargeShape = 200'000;  // Primitives.
constexpr std::size_t kDraftShape = 40'000;
constexpr double kFacePixels = 2;
constexpr double kLinePixels = 1;  // Merging passes that are further apart would show as a missing one.

Vec3 channelsOf(Rgb colour) { return Vec3((colour >> 16) & 255, (colour >> 8) & 255, colour & 255) / 255; }

vtkSmartPointer<vtkFloatArray> vectorArray(const std::vector<Eigen::Vector3f>& vectors) {
    auto array = vtkSmartPointer<vtkFloatArray>::New();
    array->SetNumberOfComponents(3);
    array->SetNumberOfTuples(vtkIdType(vectors.size()));
    std::copy_n(vectors.front().data(), 3 * vectors.size(), array->GetPointer(0));
    return array;
}

vtkSmartPointer<vtkCellArray> cellArray(const std::vector<std::int32_t>& indices, int cellSize) {
    vtkNew<vtkTypeInt32Array> connectivity;
    connectivity->SetNumberOfValues(vtkIdType(indices.size()));
    std::ranges::copy(indices, connectivity->GetPointer(0));
    auto cells = vtkSmartPointer<vtkCellArray>::New();
    cells->SetData(cellSize, connectivity);
    return cells;
}

vtkSmartPointer<vtkPolyData> polyData(const Shape& shape) {
    auto data = vtkSmartPointer<vtkPolyData>::New();
    if (shape.empty()) return data;
    vtkNew<vtkPoints> points;
    points->SetData(vectorArray(shape.points));
    data->SetPoints(points);
    if (!shape.normals.empty()) data->GetPointData()->SetNormals(vectorArray(shape.normals));
    if (!shape.triangles.empty()) data->SetPolys(cellArray(shape.triangles, 3));
    if (!shape.segments.empty()) data->SetLines(cellArray(shape.segments, 2));
    return data;
}

/// A copy of a symbol at each of its anchors, in the plane of the screen.
Shape facingTheEye(const Drawable& symbol, const Camera& camera) {
    const Vec3 right = camera.right() * camera.scale, up = camera.up() * camera.scale;
    Shape shape;
    for (const Vec3& anchor : symbol.anchors) {
        const auto first = std::int32_t(shape.points.size());
        for (const Eigen::Vector3f& p : symbol.shape->points) shape.addPoint(anchor + right * p.x() + up * p.y());
        for (const std::int32_t index : symbol.shape->triangles) shape.triangles.push_back(first + index);
    }
    return shape;
}

/// A light that moves with the eye, which is at +Z.
void addLight(vtkRenderer& renderer, const Vec3& from, double intensity) {
    vtkNew<vtkLight> light;
    light->SetLightTypeToCameraLight();
    light->SetPosition(from.data());
    light->SetIntensity(intensity);
    renderer.AddLight(light);
}

/// Gives a mapper its shape, or what stands in for that.
class Feed {
public:
    void whole(const Shape& shape, vtkPolyDataMapper& mapper) {
        if (!whole_) whole_ = polyData(shape);
        mapper.SetInputData(whole_);
    }

    void thinned(const Shape& shape, const Camera& camera, bool atRest, vtkPolyDataMapper& mapper) {
        if (atRest && camera != seenBy_) {
            seen_ = polyData(thinnedFor(shape, camera, shape.triangles.empty() ? kLinePixels : kFacePixels));
            seenBy_ = camera;
        }
        if (camera != seenBy_ && !draft_) draft_ = polyData(draftOf(shape, kDraftShape));
        mapper.SetInputData(camera == seenBy_ ? seen_ : draft_);
    }

private:
    vtkSmartPointer<vtkPolyData> whole_, draft_, seen_;
    std::optional<Camera> seenBy_;
};

/// A drawable, as VTK has it.
struct Prop {
    Drawable drawable;
    vtkSmartPointer<vtkActor> actor = vtkSmartPointer<vtkActor>::New();
    vtkSmartPointer<vtkPolyDataMapper> mapper = vtkSmartPointer<vtkPolyDataMapper>::New();
    std::shared_ptr<Feed> feed = std::make_shared<Feed>();

    bool lit() const { return !drawable.shape->normals.empty() && drawable.anchors.empty(); }

    void pose(const Vec3& position, const Camera& camera, double pixelRatio) const {
        const Look& look = drawable.look;
        vtkProperty& property = *actor->GetProperty();
        property.SetColor(channelsOf(look.colour).data());
        property.SetSpecularColor(1, 1, 1);
        property.SetOpacity(look.opacity);
        property.SetLineWidth(float(look.width * pixelRatio));
        property.SetBackfaceCulling(lit() && look.opacity < 1);
        property.SetLighting(lit());
        property.SetAmbient(lit() ? 0.3 : 1);
        property.SetDiffuse(lit() ? 0.7 : 0);
        property.SetSpecular(lit() ? 0.2 : 0);
        property.SetSpecularPower(36);
        // In a parallel projection a shift toward the eye changes the depth alone.
        const Vec3 lifted = position + camera.towardEye() * look.lift * camera.scale;
        actor->SetPosition(lifted.x(), lifted.y(), lifted.z());
        actor->SetScale(look.pixelSized ? camera.scale : 1);
    }
};

struct Contents {
    std::vector<Prop> props;
    Vec3 position = Vec3::Zero();
};

}  // namespace

struct Scene::State {
    vtkSmartPointer<vtkGenericOpenGLRenderWindow> window;
    vtkNew<vtkRenderer> main, overlay;
    vtkNew<vtkCamera> eye;
    vtkNew<vtkPlane> plane;
    vtkNew<vtkProperty> cutFace;
    bool sectioned = false;
    bool thinning = false;
    std::map<Layer, Contents> layers;
    std::vector<Prop> retired;  ///< Their buffers can be freed only while the context is current.

    vtkRenderer& rendererOf(const Prop& prop) { return prop.drawable.look.onTop ? *overlay : *main; }

    void supply(const Prop& prop, const Camera& camera, bool atRest) const {
        const Shape& shape = *prop.drawable.shape;
        if (!prop.drawable.anchors.empty())
            prop.mapper->SetInputData(polyData(facingTheEye(prop.drawable, camera)));
        else if (thinning && primitivesOf(shape) > kLargeShape)
            prop.feed->thinned(shape, camera, atRest, *prop.mapper);
        else
            prop.feed->whole(shape, *prop.mapper);
    }

    void applySection(const Prop& prop) {
        const bool cut = sectioned && prop.drawable.look.sectioned;
        if (cut == (prop.mapper->GetNumberOfClippingPlanes() > 0)) return;
        prop.mapper->RemoveAllClippingPlanes();
        if (cut) prop.mapper->AddClippingPlane(plane);
        prop.mapper->Modified();
        prop.actor->SetBackfaceProperty(cut && prop.lit() ? cutFace.Get() : nullptr);
    }

    /// Translucent props come last and are blended in that order, which is far cheaper than VTK's own pass for them.
    void arrange() {
        for (vtkRenderer* renderer : {main.Get(), overlay.Get()}) renderer->GetViewProps()->RemoveAllItems();
        for (const bool translucent : {false, true})
            for (const auto& [layer, contents] : layers)
                for (const Prop& prop : contents.props)
                    if ((prop.drawable.look.opacity < 1) == translucent)
                        rendererOf(prop).GetViewProps()->AddItem(prop.actor);
    }

    void aim(const Camera& camera) {
        double reach = camera.scale * camera.size.y();
        for (const auto& [layer, contents] : layers) {
            for (const Prop& prop : contents.props) {
                if (prop.mapper->GetInput()->GetNumberOfPoints() == 0) continue;
                const Vec3 centre(prop.actor->GetCenter());
                reach = std::max(reach, (centre - camera.focus).norm() + prop.actor->GetLength() / 2);
            }
        }
        eye->SetFocalPoint(camera.focus.data());
        eye->SetPosition(Vec3(camera.focus + camera.towardEye() * 4 * reach).data());
        eye->SetViewUp(camera.up().data());
        eye->SetParallelScale(camera.scale * camera.size.y() / 2);
        eye->SetClippingRange(2.9 * reach, 5.1 * reach);
    }

    void freeRetired() {
        for (const Prop& prop : retired) prop.actor->ReleaseGraphicsResources(window);
        retired.clear();
    }
};

Scene::Scene() : state_(std::make_unique<State>()) {
    state_->eye->ParallelProjectionOn();
    state_->main->GradientBackgroundOn();
    state_->main->SetBackgroundAlpha(1);
    state_->overlay->SetLayer(1);
    state_->cutFace->SetAmbient(1);
    state_->cutFace->SetDiffuse(0);
    for (vtkRenderer* renderer : {state_->main.Get(), state_->overlay.Get()}) {
        renderer->SetActiveCamera(state_->eye);
        addLight(*renderer, {-0.6, 0.75, 0.7}, 0.68);
        addLight(*renderer, {0.9, 0.1, 0.35}, 0.16);
        addLight(*renderer, {-0.15, -0.2, 1}, 0.34);
    }
}

Scene::~Scene() = default;

void Scene::attach() {
    auto& window = state_->window;
    window = vtkSmartPointer<vtkGenericOpenGLRenderWindow>::New();
    window->SetOwnContext(0);
    window->SetFrameBlitModeToBlitToCurrent();
    window->SetNumberOfLayers(2);
    window->AddRenderer(state_->main);
    window->AddRenderer(state_->overlay);
    window->SetReadyForRendering(true);
    window->SetIsCurrent(true);
    window->OpenGLInitContext();
}

void Scene::detach() {
    auto& window = state_->window;
    if (!window) return;
    state_->freeRetired();
    window->RemoveRenderer(state_->main);
    window->RemoveRenderer(state_->overlay);
    window->Finalize();
    window = nullptr;
}

void Scene::draw(const Camera& camera, double pixelRatio, bool antialiased) {
    auto& window = state_->window;
    if (!window) return;
    for (const auto& [layer, contents] : state_->layers) {
        for (const Prop& prop : contents.props) {
            prop.pose(contents.position, camera, pixelRatio);
            state_->supply(prop, camera, antialiased);
            state_->applySection(prop);
        }
    }
    state_->arrange();
    state_->aim(camera);

    vtkOpenGLState& gl = *window->GetState();
    window->SetIsCurrent(true);
    gl.Reset();
    gl.Push();
    gl.vtkglDepthFunc(GL_LEQUAL);
    gl.vtkglEnable(GL_BLEND);
    gl.vtkglBlendFuncSeparate(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    state_->freeRetired();
    window->SetSize(int(std::lround(camera.size.x() * pixelRatio)), int(std::lround(camera.size.y() * pixelRatio)));
    window->SetMultiSamples(antialiased ? 4 : 0);
    window->Render();
    gl.Pop();
}

void Scene::thinLargeShapes(bool thin) { state_->thinning = thin; }

bool Scene::show(Layer layer, std::vector<Drawable> drawables) {
    std::vector<Prop>& props = state_->layers[layer].props;
    std::erase_if(drawables, [](const Drawable& drawable) { return !drawable.shape || drawable.shape->empty(); });
    if (std::ranges::equal(props, drawables, {}, &Prop::drawable)) return false;
    std::vector<Prop> old = std::exchange(props, {});
    for (Drawable& drawable : drawables) {
        const auto same = std::ranges::find(old, drawable.shape, [](const Prop& prop) { return prop.drawable.shape; });
        if (same != old.end()) {
            props.push_back({std::move(drawable), same->actor, same->mapper, same->feed});
            old.erase(same);
            continue;
        }
        const Prop& prop = props.emplace_back(Prop{std::move(drawable)});
        prop.actor->SetMapper(prop.mapper);
        prop.actor->ForceOpaqueOn();
    }
    if (state_->window) std::ranges::move(old, std::back_inserter(state_->retired));
    return true;
}

void Scene::place(Layer layer, const Vec3& position) { state_->layers[layer].position = position; }

void Scene::setSection(const std::optional<SectionPlane>& section, Rgb cut) {
    state_->sectioned = section.has_value();
    if (!section) return;
    state_->plane->SetNormal(Vec3(-section->normal).data());
    state_->plane->SetOrigin(Vec3(section->normal * section->offset).data());
    state_->cutFace->SetColor(channelsOf(cut).data());
}

void Scene::setBackground(Rgb top, Rgb bottom) {
    state_->main->SetBackground(channelsOf(bottom).data());
    state_->main->SetBackground2(channelsOf(top).data());
}

}  // namespace burin::render

#include "ui/view/machine_scene.h"

#include "core/document/machine_bodies.h"
#include "core/document/setups.h"

namespace burin::ui {
namespace {

constexpr Rgb kTableGrey = 0x9aa5b3, kTrunnionBlue = 0x5f7896;

render::PartShape shapeOfBody(TriangleMesh mesh, const Context& context) {
    return mesh.triangles.empty() ? render::PartShape()
                                  : render::partShape(Surface(std::move(mesh), context).mesh(), context);
}

render::SharedShape moved(const render::SharedShape& shape, const Transform& transform) {
    if (!shape) return shape;
    render::Shape copy = render::transformed(*shape, transform);
    for (Eigen::Vector3f& normal : copy.normals) normal = transform.linear().cast<float>() * normal;
    return render::share(std::move(copy));
}

}  // namespace

std::optional<Vec3> anglesAtCursor(const Session& session) {
    const auto computed = session.document.computed();
    const std::optional<Cursor>& cursor = session.cursor();
    if (!computed || !cursor || computed->result.angles.empty()) return std::nullopt;
    return computed->result.angles[cursor->place.block];
}

MachineView::MachineView(Session& session, ViewArea& view) : QObject(&view), session_(session), view_(view) {
    follow(this, {&session.document.jobChanged}, [this] { loadBodies(); });
    follow(this,
           {&session.document.jobChanged, &session.document.resultChanged, &session.selectionChanged,
            &session.cursorChanged, &session.machineViewChanged},
           [this] { showBodies(); });
    follow(this, {&session.document.resultChanged, &session.selectionChanged, &themeChanged()}, [this] { showAxes(); });
}

void MachineView::loadBodies() {
    if (const std::string key = machineKeyOf(session_.job()); std::exchange(key_, key) == key) return;
    table_ = trunnion_ = {};
    session_.background.cancel(Task::Machine);
    if (machineOf(session_.job()) == Machine::ThreeAxis) return;
    session_.start(Task::Machine, "Drawing the machine", [this, job = session_.job()](const Context& context) {
        TableBodies bodies = tableBodiesOf(job);
        return
            [this, table = shapeOfBody(std::move(bodies.table), context),
             trunnion = shapeOfBody(std::move(bodies.trunnion), context), linkage = tableConventionsOf(job).linkage] {
                std::tie(table_, trunnion_, linkage_) = std::tie(table, trunnion, linkage);
                showBodies();
            };
    });
}

void MachineView::showBodies() {
    const Node node = session_.selection();
    if (machineOf(session_.job()) == Machine::ThreeAxis || !node.followsCursor())
        return view_.display(render::Layer::Machine, {});
    Vec3 angles = anglesAtCursor(session_).value_or(Vec3::Zero());
    if (linkage_.mount != RotaryMount::Table) angles.head<2>().setZero();
    if (linkage_.mount == RotaryMount::Head) angles.z() = 0;
    view_.turnWithTable(session_.machineView() ? Kinematics::toPart(angles) : Eigen::Matrix3d::Identity());
    if (!session_.machineView() && node.kind != Node::Machine) return view_.display(render::Layer::Machine, {});

    const Transform underTable = linkage_.toPart({0, 0, angles.z()});
    const render::Look edges{.colour = theme().edge, .lift = 1};
    view_.display(render::Layer::Machine, {{table_.faces, {.colour = kTableGrey}},
                                           {table_.edges, edges},
                                           {moved(trunnion_.faces, underTable), {.colour = kTrunnionBlue}},
                                           {moved(trunnion_.edges, underTable), edges}});
}

void MachineView::showAxes() {
    constexpr std::size_t kMostAxes = 500;
    const Node node = session_.selection();
    const OperationResult* const result =
        node.kind == Node::Operation ? session_.document.resultOf(node.index) : nullptr;
    render::Shape axes;
    if (result != nullptr && result->toolpath && result->toolpath->turns()) {
        const Toolpath& path = *result->toolpath;
        const double length = session_.workpiece().surface->bounds().diagonal().norm() / 16,
                     spacing = result->cutLength / kMostAxes;
        double since = 0;
        for (std::size_t i = 0; i < path.moves.size(); ++i) {
            const Move& move = path.moves[i];
            if (move.kind != MoveKind::Cut || (since += (move.to - path.from(i)).norm()) < spacing) continue;
            axes.addSegment(move.to, move.to + length * move.axis);
            since = 0;
        }
    }
    view_.display(render::Layer::Axes,
                  {{render::share(std::move(axes)), {.colour = hue::kOrange, .opacity = 0.8, .sectioned = true}}});
}

}  // namespace burin::ui

#include "ui/view/view_menu.h"

#include <QMenu>

#include "core/base/number.h"
#include "core/document/setups.h"
#include "ui/verify/remedies.h"

namespace burin::ui {
namespace {

using Settings = std::vector<std::pair<std::string, Value>>;

std::vector<double> numbersOf(const Vec3& point) { return {point.x(), point.y(), point.z()}; }

class ViewMenu : public QMenu {
public:
    ViewMenu(Session& session, QWidget* parent) : QMenu(parent), session_(session) {
        setObjectName("viewMenu");
        setAttribute(Qt::WA_DeleteOnClose);
    }

    void offer(const QString& text, const Callback& run) { addAction(plainCaption(text), this, run); }

    void offerForFinding(const Finding& finding) {
        addHeading(findingText(finding, session_.unit()));
        offer(QString("Show line %1").arg(finding.line), [this, finding] { session_.moveCursorToFinding(finding); });
        if (const Remedy remedy = remedyFor(session_, finding, false); !remedy.label.isEmpty())
            offer(remedy.label, remedy.apply);
    }

    void offerForMove(const render::PathPlace& place) {
        const Block block = session_.document.computed()->result.program.blocks[place.block];
        const Node node{Node::Operation, std::size_t(block.operation)};
        addHeading(nodeTitle(session_.job(), node));
        offer("Edit this operation", [this, node] { session_.select(node); });
        offer(QString("Show line %1").arg(block.line), [this, place] { session_.moveCursor(place); });
        offer("Simulate up to here", [this, place] {
            session_.select({Node::Simulation});
            session_.moveCursor(place);
        });
        offer("Leave this operation out", [this, node] {
            session_.attempt("Leave out", [&] { return withValue(session_.job(), node, "enabled", false); });
        });
    }

    void offerForHole(const Hole& hole) {
        addHeading("Hole Ø" + lengthText(hole.diameter, session_.unit()));
        if (hole.opensToward(up())) {
            const Settings ofThisSize{{"diameters", formatNumber(hole.diameter, 3)}};
            Tool drill = toolOfKind("drill");
            drill.diameter = std::round(hole.diameter * 1e3) / 1e3;
            offer("Drill the holes of this size", [=, this] { add("holes", ofThisSize, drill); });
            offer("Bore the holes of this size", [=, this] { add("bore", ofThisSize); });
        }
        offerOrigin("Put the origin at its centre", hole.top);
    }

    void offerForFace(const render::FaceHit& hit, const Snap& snap) {
        addHeading("Face");
        const Vec3 place = toMachine() * hit.point;
        const Settings picked{{"source", std::string("face")}, {"face", numbersOf(place)}};
        if (hit.normal.dot(up()) > 0.9999) {
            offer("Pocket this floor", [=, this] { add("pocket", picked); });
            offer("Contour the nearest edge", [=, this] { add("contour", picked); });
        }
        Vec3 normal = (session_.workpiece().placement.linear().transpose() * hit.normal).normalized();
        if (const Vec3 square = normal.array().round() + 0.0; (square - normal).norm() < 1e-5) normal = square;
        offer("Make this face the top", [this, normal] {
            session_.attempt("Change up",
                             [&] { return withValue(session_.job(), {Node::Setup}, "up", numbersOf(normal)); });
        });
        offer("Add a set-up from this side", [this, direction = hit.normal] {
            Job job = session_.job();
            addNumberedSetup(job, direction);
            session_.document.edit(job, "Add set-up");
            session_.select({Node::FurtherSetup, job.setups.size() - 1});
        });
        offerOrigin("Put the origin here", snap.point);
    }

private:
    /// The style draws no text on a section.
    void addHeading(const QString& text) {
        addSeparator();
        addAction(plainCaption(text))->setEnabled(false);
    }
    Eigen::Matrix3d toMachine() const {
        const Parameters* const setup = setupOfNode(session_.job(), session_.selection());
        return setup != nullptr ? Eigen::Matrix3d(clampingFor(*setup).transpose()) : Eigen::Matrix3d::Identity();
    }
    Vec3 up() const { return toMachine().row(2); }

    void offerOrigin(const QString& text, const Vec3& place) {
        offer(text, [this, place] {
            session_.attempt("Move origin", [&] { return withOriginAt(session_.job(), session_.workpiece(), place); });
        });
    }

    void add(const std::string& kind, const Settings& settings, const std::optional<Tool>& tool = std::nullopt) {
        Node added{Node::Operation};
        const bool done = session_.attempt("Add operation", [&] {
            Job job = session_.job();
            Node preferred{Node::Part};
            if (tool) {
                const auto fits = [&](const Parameters& entry) { return bareCutterOf(toolOf(entry)) == *tool; };
                if (std::ranges::none_of(job.tools, fits)) addTool(job, *tool);
                preferred = {Node::Tool, std::size_t(std::ranges::find_if(job.tools, fits) - job.tools.begin())};
            }
            job = withOperation(std::move(job), kind, preferred);
            for (const auto& [key, value] : settings) job.operations.back().parameters.set(key, value);
            added.index = joinSetup(job, session_.selection());
            return job;
        });
        if (done) session_.select(added);
    }

    Session& session_;
};

}  // namespace

void offerViewMenu(Session& session, ViewArea& view, JobScene& scene, Snaps& snaps, Measuring& measuring) {
    view.onMenu([&](const render::Aim& aim, const QPoint& where) {
        if (!finishTyping()) return;
        auto* menu = new ViewMenu(session, &view);
        if (const Finding* const finding = scene.findingAt(aim))
            menu->offerForFinding(*finding);
        else if (const auto place = session.document.resultIsCurrent() ? scene.moveAt(aim) : std::nullopt)
            menu->offerForMove(*place);
        const std::optional<Snap> snap = snaps.at(aim);
        const Hole* const hole = snaps.holeAt(aim);
        if (hole != nullptr)
            menu->offerForHole(*hole);
        else if (aim.face && snap)
            menu->offerForFace(*aim.face, *snap);
        menu->addSeparator();
        if (snap || hole != nullptr) menu->offer("Measure from here", [&measuring, aim] { measuring.beginAt(aim); });
        menu->offer("Fit the view", [&view] { view.fit(); });
        menu->popup(where);
    });
}

}  // namespace burin::ui

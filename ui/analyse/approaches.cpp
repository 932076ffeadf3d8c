#include "ui/analyse/approaches.h"

#include "core/base/error.h"
#include "core/document/keys.h"
#include "core/document/setups.h"
#include "core/operations/registry.h"
#include "core/pipeline/job_stock.h"
#include "core/visibility/setup_plan.h"
#include "ui/widgets/quantities.h"
#include "ui/widgets/theme.h"

namespace burin::ui {
namespace {

constexpr double kSnapDegrees = 4;

Vec3 directionOfSetup(const Parameters& setup) { return setup.vector("direction").stableNormalized(); }

}  // namespace

Rgb reachColour(int first) {
    constexpr std::array<Rgb, 10> kSetups{hue::kSky, 0x19b88c, hue::kYellow, hue::kPurple, 0x2f7fd0,
                                          0xf0ac26,  0xa6e3cf, 0x9d86e0,     0xf7c9a8,     0x8fa63c};
    return first == kUnreached ? 0xe0421b : first == kTooTight ? 0x4a4f58 : kSetups[first % kSetups.size()];
}

Approaches::Approaches(Session& session, Reach& reach) : QObject(&reach), session_(session), reach_(reach) {
    reach.questionChanged.listen(this, [this] { forget(); });
    session.selectionChanged.listen(this, [this] { hovered_.reset(); });
    reach.changed.listen(this, [this] {
        if (proposedIn_.size() > 0 && proposedIn_ != reach_.allowed()) forget();
        followSelection();
        changed.send();
    });
}

void Approaches::forget() {
    session_.background.cancel(Task::Colouring);
    chosen_.reset();
    colouring_ = nullptr;
    setupKey_.clear();
    proposedIn_ = {};
    changed.send();
}

void Approaches::followSelection() {
    const Node node = session_.selection();
    const Job& job = session_.job();
    if (node.kind != Node::FurtherSetup || !reach_.subject()) {
        if (!setupKey_.empty()) forget();
        return;
    }
    ReachSettings settings = reach_.settings();
    for (const std::size_t operation : operationsIn(job, node.index)) {
        try {
            settings.tool = toolNumbered(job, int(job.operations[operation].parameters.number("tool")));
        } catch (const InputError&) {
            continue;  // The operation's own page says what is wrong.
        }
    }
    const std::string key = valueKey(job.setups[node.index], "direction") + specOf(*settings.tool);
    if (key == setupKey_) return;
    forget();
    setupKey_ = key;
    colour({{directionOfSetup(job.setups[node.index])}}, settings, nullptr);
}

void Approaches::hover(const std::optional<Vec3>& direction) {
    std::optional<Vec3> exact;
    if (direction) {
        exact = reach_.grid()->centres()[reach_.grid()->cellAt(*direction)];
        std::vector<Vec3> favoured;  // The later win.
        if (reach_.cone()) favoured.push_back(reach_.cone()->stance.contact.normal);
        favoured.insert(favoured.end(), {{1, 0, 0}, {-1, 0, 0}, {0, 1, 0}, {0, -1, 0}, {0, 0, 1}, {0, 0, -1}});
        for (const Parameters& setup : session_.job().setups) favoured.push_back(directionOfSetup(setup));
        if (colouring_) favoured.insert(favoured.end(), colouring_->directions.begin(), colouring_->directions.end());
        if (chosen_) favoured.push_back(*chosen_);
        for (const Vec3& each : favoured)
            if (each.dot(*direction) > std::cos(radians(kSnapDegrees))) exact = each;
    }
    if (std::exchange(hovered_, exact) != exact) changed.send();
}

std::optional<Vec3> Approaches::pose() const {
    if (hovered_ || chosen_) return hovered_ ? hovered_ : chosen_;
    if (const auto cone = reach_.cone(); cone && cone->safest) return cone->safest->direction;
    return std::nullopt;
}

QString Approaches::objectionTo(const Vec3& direction) const {
    if (reach_.forbidden()[reach_.grid()->cellAt(direction)]) return "That direction is forbidden on the sphere.";
    if (direction.z() < std::cos(radians(maxTiltOf(session_.job()))) - 1e-9)
        return "The machine cannot tilt that far. Its limit is set under Program.";
    return {};
}

void Approaches::colour(const Colouring& plan, const ReachSettings& settings, const std::shared_ptr<const Paint>& paint,
                        render::Detail detail) {
    const auto work = [=, this, subject = reach_.indexed()](const Context& context) {
        const auto labelsOf = [&](std::span<const SurfacePoint> points, const Context& within) {
            return firstToReach(subject->obstacles, points, plan.directions, settings, within);
        };
        const auto made = std::make_shared<Colouring>(plan);
        made->areas =
            render::labelledAreas(*subject->part->shape.faces, paint ? subject->canvas.tiles() : subject->coarse,
                                  paint ? *paint : Paint(), labelsOf, detail, context);
        return [=, this] {
            colouring_ = made;
            if (detail == render::Detail::Sketch) colour(plan, settings, paint, render::Detail::Full);
            changed.send();
        };
    };
    session_.start(Task::Colouring, "Colouring the part", work);
}

void Approaches::chooseHovered() {
    if (!reach_.subject() || !hovered_) return;
    if (chosen_ == hovered_) return makeSetups();
    forget();
    chosen_ = hovered_;
    colour({{*chosen_}}, reach_.settings(), reach_.paint());
    changed.send();
}

void Approaches::propose(double leastGain) {
    if (!reach_.subject()) return;
    forget();
    proposedIn_ = reach_.allowed();
    const auto allows = [grid = reach_.grid(), forbidden = reach_.forbidden()](const Vec3& direction) {
        return !forbidden[grid->cellAt(direction)];
    };
    const SetupSearch search{.reach = reach_.settings(),
                             .triangles = reach_.paint() ? paintedTiles(*reach_.paint()) : std::vector<std::uint32_t>(),
                             .allows = allows,
                             .maxTilt = maxTiltOf(session_.job()),
                             .leastGain = leastGain};
    const auto work = [this, search, subject = reach_.subject(), paint = reach_.paint()](const Context& context) {
        std::optional<Surface> tiled;
        if (paint) tiled.emplace(subject->canvas.tiles().mesh, context.stage(0, 0.05));
        const SetupPlan plan =
            planSetups(tiled ? *tiled : subject->surface(), subject->obstacles, search, context.stage(0.05, 1));
        const Colouring proposal{plan.directions, {}, std::max(0.0, 1 - plan.reachable - plan.tooTight)};
        return [this, proposal, search, paint] { colour(proposal, search.reach, paint); };
    };
    session_.start(Task::Colouring, "Planning set-ups", work);
}

std::vector<Vec3> Approaches::newDirections() const {
    std::vector<Vec3> directions = chosen_      ? std::vector{*chosen_}
                                   : colouring_ ? colouring_->directions
                                                : std::vector<Vec3>();
    for (const Parameters& setup : session_.job().setups)
        std::erase_if(directions, [&](const Vec3& d) { return (d - directionOfSetup(setup)).norm() < 1e-6; });
    return directions;
}

void Approaches::makeSetups() {
    const std::vector<Vec3> directions = newDirections();
    if (directions.empty())
        return session_.notices.post(Notices::Outcome, {Tone::Note, "The job has a set-up from there already."});
    std::vector<std::string> kinds{"auto"};
    if (hasStock(session_.job())) kinds.insert(kinds.begin(), "rough");
    const bool made = session_.attempt(directions.size() > 1 ? "Add set-ups" : "Add set-up", [&] {
        for (const Vec3& direction : directions)
            if (const QString objection = objectionTo(direction); !objection.isEmpty())
                throw InputError(objection.toStdString());
        Job job = session_.job();
        const int tool = reach_.tool() ? int(job.tools[*reach_.tool()].number("number")) : addTool(job, standInTool());
        const std::size_t first = addSetups(job, directions, kinds, tool);
        for (Operation& operation : std::span(job.operations).subspan(first))
            if (reach_.paint() && operationKind(operation.kind).finishes)
                operation.parameters.set(
                    "area_paint",
                    textOfStrokes(transformed(reach_.strokes(), session_.workpiece().placement.inverse())));
        return job;
    });
    if (!made) return;
    const auto verify = [&session = session_] {
        session.document.compute();
        session.select({Node::Output});
    };
    session_.notices.post(Notices::Outcome, {Tone::Good,
                                             "Added " + countText(directions.size(), "set-up") + ", with " +
                                                 (kinds.size() > 1 ? "roughing and finishing." : "finishing."),
                                             "Verify now", verify});
}

}  // namespace burin::ui

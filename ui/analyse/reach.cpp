#include "ui/analyse/reach.h"

#include "core/base/error.h"
#include "core/document/keys.h"
#include "core/document/part_file.h"
#include "core/document/setups.h"
#include "core/operations/registry.h"
#include "core/pipeline/fixtures.h"
#include "core/visibility/map_text.h"
#include "ui/widgets/quantities.h"

namespace burin::ui {
namespace {

constexpr double kColouringFineness = 50;
constexpr std::size_t kFirstAreaPoints = 24, kMostAreaPoints = 1536;
constexpr double kFaceCrease = 25, kBrushCrease = 60;  // Degrees.

}  // namespace

Tool standInTool() { return {.stickout = 40, .holderDiameter = 25}; }

QString directionText(const Vec3& direction) {
    for (int axis = 0; axis < 3; ++axis)
        if (std::abs(direction[axis]) == direction.norm())
            return QString(direction[axis] > 0 ? "+" : "−") + QChar('X' + axis);
    return QString("%1° tilt, toward %2°")
        .arg(std::lround(degrees(std::atan2(xy(direction).norm(), direction.z()))))
        .arg((std::lround(degrees(std::atan2(direction.y(), direction.x()))) + 360) % 360);
}

QString percentText(double share) { return QString::number(100 * share, 'f', 1) + "%"; }

ReachSubject::ReachSubject(std::shared_ptr<const LoadedPart> loaded, TriangleMesh clamps, const Context& context)
    : part(std::move(loaded)),
      fixtures(std::move(clamps)),
      obstacles(surface().mesh(), fixtures, context),
      canvas(surface().mesh(), context, cadFacesOf(part->workpiece)),
      coarse(tilesOf(surface().mesh(), kColouringFineness, context)) {}

Reach::Reach(Session& session, QObject* parent) : QObject(parent), session_(session) {
    session.document.opened.listen(this, [this] {
        forbidden_ = SphericalMap(grid_->size());
        forbiddenText_.clear();
        keeping_.stop();
        followForbidden();
        scope_ = Scope::Point;
        chosenNumber_ = 0;
    });
    constexpr int kRestMilliseconds = 400;
    keeping_.setSingleShot(true);
    keeping_.setInterval(kRestMilliseconds);
    connect(&keeping_, &QTimer::timeout, this, [this] {
        forbiddenText_ = textOfMap(*grid_, forbidden_);
        session_.attempt("Forbid directions", [&] {
            Job job = session_.job();
            job.plan.set("forbidden", forbiddenText_);
            return job;
        });
    });
    follow(this, {&session.selectionChanged, &session.document.partChanged, &session.document.jobChanged}, [this] {
        followPart();
        followForbidden();
        followTool();
        findAllowed();
        if (!onShow()) session_.background.cancel(Task::AreaMap);
        if (!session_.background.busy(Task::AreaMap)) mapArea();
        changed.send();
    });
}

std::shared_ptr<const ReachSubject> Reach::subject() const { return wanted() ? subject_ : nullptr; }

void Reach::followPart() {
    const std::shared_ptr<const LoadedPart> part = session_.document.part();
    const Job& job = session_.job();
    const Node node = session_.selection();
    const bool reclamped = node.kind == Node::FurtherSetup && machineOf(job) == Machine::ThreeAxis;
    std::string key;
    for (const Parameters& fixture : job.fixtures) key += keyOf(fixture);
    if (!key.empty())
        key += keyOf(job.stock) + (hasStock(job) ? "stock" : "") + (reclamped ? keyOf(job.setups[node.index]) : "");
    if (std::exchange(fixturesKey_, key) != key || part != part_) {
        if (!part_ || part->workpiece.surface != part_->workpiece.surface) {
            cone_ = nullptr;
            paint_ = nullptr;
            held_ = false;
        }
        part_ = part;
        subject_ = nullptr;
        session_.background.cancel(Task::ReachSubject);
        restart();
    }
    if (subject_ || !wanted() || !part->workpiece.surface || session_.background.busy(Task::ReachSubject)) return;
    session_.start(Task::ReachSubject, "Indexing the part", [=, this](const Context& context) {
        const TriangleMesh clamps =
            fixturesOf(job, part->workpiece, reclamped ? &job.setups[node.index] : nullptr, context);
        return [this, made = std::make_shared<const ReachSubject>(part, clamps, context)] {
            subject_ = made;
            restart();
        };
    });
}

void Reach::followTool() {
    const Job& job = session_.job();
    if (const Node node = session_.selection(); node.kind == Node::Tool)
        chosenNumber_ = job.tools[node.index].number("number");
    Tool tool = standInTool();
    tool_.reset();
    for (std::size_t i = 0; i < job.tools.size(); ++i) {
        try {
            const Tool each = toolOf(job.tools[i]);
            const bool better = !tool_ || (each.shape == ToolShape::Ball && tool.shape != ToolShape::Ball);
            const bool chosen = job.tools[i].number("number") == chosenNumber_;
            if (better || chosen) std::tie(tool, tool_) = std::pair(each, i);
            if (chosen) break;
        } catch (const InputError&) {
            continue;  // The tool's own page says what is wrong with it.
        }
    }
    const double tolerance = job.output.number("tolerance");
    if (settings_.tool == tool && settings_.tolerance == tolerance) return;
    settings_ = {tool, tolerance, Parameters(operationKind("auto").parameters).number("holder_clearance")};
    restart();
}

void Reach::chooseTool(std::size_t index) {
    chosenNumber_ = session_.job().tools[index].number("number");
    followTool();
    changed.send();
}

void Reach::restart(bool keepingThePicture) {
    session_.background.cancel(Task::AreaMap);
    sampler_ = nullptr;
    if (!keepingThePicture) areaMap_ = nullptr;
    findAllowed();
    if (cone_ && subject_ && !keepingThePicture) findCone(cone_->stance.contact);
    mapArea();
    questionChanged.send();
    changed.send();
}

void Reach::setCells(int cells) {
    const auto grid = std::make_shared<SphereGrid>(cells);
    SphericalMap forbidden(grid->size());
    for (std::size_t i = 0; i < grid->size(); ++i) forbidden.set(i, forbidden_[grid_->cellAt(grid->centres()[i])]);
    grid_ = grid;
    forbidden_ = forbidden;
    if (!subject_) cone_ = nullptr;
    restart();
}

void Reach::setScope(Scope scope) {
    const bool painted = paints();
    if (std::exchange(scope_, scope) == scope) return;
    held_ = false;
    if (painted && paints()) return changed.send();
    restart();
}

void Reach::findCone(const SurfacePoint& point) {
    const Obstacles& obstacles = subject_->obstacles;
    Cone cone{restingToolAt(obstacles, point, settings_)};
    cone.tool = visibilityCone(obstacles, cone.stance, *grid_);
    cone.line = visibilityCone(obstacles, restingToolAt(obstacles, point, {.tolerance = settings_.tolerance}), *grid_);
    cone.safest = safestDirection(*grid_, cone.tool & allowed_);
    cone_ = std::make_shared<Cone>(std::move(cone));
}

void Reach::pointAt(const render::FaceHit& hit, bool hold) {
    if (!subject() || (held_ && !hold)) return;
    held_ = hold;
    SurfacePoint point = subject_->obstacles.onPart(hit.point);
    if (point.normal.dot(hit.normal) < 0 && !subject_->surface().report().closed) point.normal = hit.normal;
    findCone(point);
    changed.send();
}

void Reach::letGo() {
    if (std::exchange(held_, false)) changed.send();
}

void Reach::mapArea() {
    const std::shared_ptr<const AreaMap> before = sampler_ ? areaMap_ : nullptr;
    const std::size_t points = before ? 2 * before->points.size() : kFirstAreaPoints;
    if (!onShow() || !subject_ || (scope_ != Scope::Part && !paint()) || points > kMostAreaPoints) return;
    const auto work = [=, this, subject = subject_, grid = grid_, settings = settings_, paint = paint(),
                       known = sampler_](const Context& context) -> Background::Finish {
        const std::shared_ptr<const AreaSampler> sampler =
            known ? known
            : paint
                ? std::make_shared<AreaSampler>(subject->canvas.tiles().mesh, paintedTiles(*paint), context)
                : std::make_shared<AreaSampler>(subject->surface().mesh(), std::span<const std::uint32_t>(), context);
        const auto map = before ? std::make_shared<AreaMap>(*before) : std::make_shared<AreaMap>(grid->centres());
        refine(*map, subject->obstacles, *sampler, settings, points, context);
        if (map->points.empty()) return {};
        return [this, map, sampler] {
            areaMap_ = map;
            sampler_ = sampler;
            mapArea();
            changed.send();
        };
    };
    session_.start(Task::AreaMap, before ? "Refining the map" : "Mapping the area", work);
}

void Reach::stroke(PaintStroke stroke) {
    if (!subject()) return;
    const Canvas& canvas = subject_->canvas;
    Paint paint = paint_ ? *paint_ : canvas.blank();
    if (!paint_) strokes_.clear();
    const bool face = stroke.radius == kInfinity;
    if (face && paint[canvas.tileAt(stroke.point).first]) stroke.erases = true;
    if (!canvas.apply(stroke, face ? kFaceCrease : kBrushCrease, paint)) return;
    if (stroke.erases && paintedTiles(paint).empty()) return clearPaint();
    paint_ = std::make_shared<Paint>(std::move(paint));
    strokes_.push_back(stroke);
    restart(true);
}

void Reach::clearPaint() {
    paint_ = nullptr;
    restart();
}

void Reach::followForbidden() {
    const std::string& text = session_.job().plan.text("forbidden");
    if (std::exchange(forbiddenText_, text) == text) return;
    try {
        forbidden_ = mapOfText(*grid_, text);
    } catch (const InputError& error) {
        session_.notices.problem(qText(error.what()));
    }
    findAllowed();
    changed.send();
}

void Reach::findAllowed() {
    const double tilt = maxTiltOf(session_.job());
    const SphericalMap allowed = tilt < 180 ? capAround(*grid_, Vec3::UnitZ(), tilt) - forbidden_ : ~forbidden_;
    if (std::exchange(allowed_, allowed) == allowed || !cone_ || cone_->tool.size() != allowed.size()) return;
    Cone cone = *cone_;
    cone.safest = safestDirection(*grid_, cone.tool & allowed);
    cone_ = std::make_shared<Cone>(std::move(cone));
}

void Reach::allow(const SphericalMap& cells, bool allowed) {
    forbidden_ = allowed ? forbidden_ - cells : forbidden_ | cells;
    keeping_.start();
    findAllowed();
    changed.send();
}

}  // namespace burin::ui

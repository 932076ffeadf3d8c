#include "ui/view/job_scene.h"

#include "core/base/error.h"
#include "core/pipeline/clamping_origin.h"
#include "core/pipeline/fixtures.h"
#include "core/pipeline/job_stock.h"
#include "ui/view/cad_part.h"

namespace burin::ui {
namespace {

using render::Drawable;
using render::Layer;
using render::share;

constexpr double kOriginPixels = 46;
constexpr std::size_t kMostMarkedFindings = 1000;

constexpr Rgb kRegionTint = 0xb3dfd0, kAlarm = 0xe01b24;

std::vector<Drawable> originArrows(const Eigen::Matrix3d& table) {
    std::vector<Drawable> arrows(3);
    for (int axis = 0; axis < 3; ++axis) {
        arrows[axis] = {share(render::arrow(table.col(axis), kOriginPixels)),
                        {.colour = axisColour(axis), .onTop = true, .pixelSized = true}};
    }
    return arrows;
}

/// Each sort that there is goes into the legend too.
std::vector<Drawable> findingMarks(std::span<const MarkedFinding> marked, const std::vector<Vec3>& warned,
                                   std::vector<LegendEntry>& legend) {
    using enum render::Symbol;
    std::vector<Drawable> marks;
    for (const auto& [tone, name, colour, symbol] : {std::tuple(Tone::Note, "Accepted", hue::kSky, Diamond),
                                                     {Tone::Warning, "Warning", hue::kOrange, TriangleUp},
                                                     {Tone::Bad, "Unsafe", kAlarm, Cross}}) {
        std::vector<Vec3> places = tone == Tone::Warning ? warned : std::vector<Vec3>();
        for (const MarkedFinding& each : marked)
            if (each.tone == tone) places.push_back(each.finding->position);
        if (places.empty()) continue;
        legend.push_back({name, colour, symbol});
        // Behind a wall, a mark shows only faintly.
        for (Drawable& mark : render::symbols(symbol, places, 5, {.colour = colour, .opacity = 0.28, .onTop = true}))
            marks.push_back(std::move(mark));
        for (Drawable& mark : render::symbols(symbol, places, 6, {.colour = colour, .lift = 24}, 0xffffff))
            marks.push_back(std::move(mark));
    }
    return marks;
}

/// Until the job is computed, a vice is taken to close on the uncut stock.
Vec3 originOnShow(const Session& session, const Stage& stage) {
    if (stage.setup == nullptr || !session.workpiece().surface) return Vec3::Zero();
    if (session.document.resultIsCurrent())
        for (const Clamping& clamping : session.document.computed()->result.clampings)
            if (setupNumberOf(session.job().operations[clamping.endOperation - 1]) == numberOf(*stage.setup))
                return clamping.origin;
    try {
        return originOf(session.job(), session.workpiece(), stage,
                        {.between = blankIn(session.job(), session.workpiece(), stage.toPart)});
    } catch (const InputError&) {
        return Vec3::Zero();  // Computing says what is wrong.
    }
}

std::optional<Stock> stockIfValid(const Job& job, const Workpiece& workpiece) {
    try {
        return stockOf(job, workpiece);
    } catch (const InputError&) {
        return std::nullopt;  // The stock's page says what is wrong.
    }
}

}  // namespace

std::vector<Drawable> toolSolids(const Tool& tool, const Vec3& axis) {
    const ToolOutline outline = outlineOf(tool);
    const Eigen::Matrix3f turn = uprighting(axis, 0).transpose().cast<float>();
    const auto solid = [&turn](std::vector<Vec2> profile) {
        if (profile.empty()) return render::SharedShape();
        profile.insert(profile.begin(), Vec2(0, profile.front().y()));
        profile.emplace_back(0, profile.back().y());
        render::Shape shape = render::revolved(profile);
        for (Eigen::Vector3f& point : shape.points) point = turn * point;
        for (Eigen::Vector3f& normal : shape.normals) normal = turn * normal;
        return share(std::move(shape));
    };
    std::vector<Drawable> solids{{solid(outline.cutter), {.colour = 0xffc233}},
                                 {solid(outline.shank), {.colour = 0xdfe4ea}},
                                 {solid(outline.holder), {.colour = 0x8e9bac, .opacity = 0.8}}};
    if (!outline.shoulder.empty())
        solids.insert(solids.begin() + 1, Drawable{solid(outline.shoulder), {.colour = 0xc3cbd6}});
    return solids;
}

JobScene::JobScene(Session& session, ViewArea& view, std::function<void(const QString&)> report)
    : QObject(&view), session_(session), view_(view), report_(std::move(report)), draft_(session) {
    Document& document = session.document;

    view.cameraChanged.listen(this, [this] {
        if (cutOpacity() != cutOpacity_) showPath();
    });
    draft_.changed.listen(this, [this] { showPath(); });
    view.includedChanged.listen(this, [this] { showSurroundings(); });
    view.onClick([this](const render::Aim& aim) { return click(aim); });
    follow(this,
           {&document.partChanged, &document.jobChanged, &document.resultChanged, &session.pockets.changed,
            &session.selectionChanged, &session.levelChanged, &session.colouringChanged, &session.unitChanged,
            &themeChanged()},
           [this] {
               showPart();
               showClamping();
               showSurroundings();
               showRegion();
               preparePath();
           });
    follow(this,
           {&document.resultChanged, &session.cursorChanged, &session.selectionChanged, &session.machineViewChanged},
           [this] { showCursor(); });
}

void JobScene::showPart() {
    render::PartShape shape = session_.workpiece().surface ? session_.document.part()->shape : session_.pockets.plate();
    if (session_.selection().kind == Node::Offset) shape = {};
    if (session_.selection().kind == Node::Simulation) shape = {};  // The stock stands in its place.
    view_.display(Layer::Part, {{shape.faces, {.colour = theme().part, .sectioned = true}},
                                {shape.edges, {.colour = theme().edge, .lift = 1, .sectioned = true}}});
}

/// A part that is clamped anew is shown the way up that it then lies, with the origin that it then has.
void JobScene::showClamping() {
    const Job& job = session_.job();
    Stage stage{.setup = machineOf(job) == Machine::ThreeAxis ? setupOfNode(job, session_.selection()) : nullptr};
    if (stage.setup != nullptr) stage.toPart = clampingFor(*stage.setup);
    if (!grid_ || stage.toPart != clamping_) {
        grid_ = nullptr;
        view_.display(Layer::Origin, originArrows(stage.toPart));
    }
    clamping_ = stage.toPart;
    if (machineOf(job) == Machine::ThreeAxis || !session_.selection().followsCursor()) view_.layOn(clamping_);
    view_.place(Layer::Origin, stage.toPart * originOnShow(session_, stage));
}

void JobScene::showSurroundings() {
    const auto& surface = session_.workpiece().surface;
    const std::optional<Stock> stock = stockIfValid(session_.job(), session_.workpiece());
    Box3 bounds = session_.pockets.bounds().merged(view_.included());
    if (surface) bounds.extend(surface->bounds());
    if (stock) bounds.extend(stock->box);

    if (!stock)
        stockEdges_ = nullptr;
    else if (!stock_ || !sameBox(stock->box, stock_->box) || stock->round != stock_->round)
        stockEdges_ = share(render::stockEdges(*stock));
    stock_ = stock;
    if (!grid_ || !sameBox(bounds, view_.bounds())) {
        const Transform table(clamping_);
        grid_ = share(
            transformed(render::floorGrid(bounds.isEmpty() ? bounds : bounds.transformed(table.inverse())), table));
    }

    const Node node = session_.selection();
    const render::Look stockLook{.colour = theme().stock, .width = node.kind == Node::Stock ? 2.0 : 1.4, .lift = 1.5};
    view_.display(Layer::Stock, {{node.isAnalysis() ? nullptr : stockEdges_, stockLook}});
    view_.display(Layer::Grid, {{node.kind == Node::Offset ? nullptr : grid_, {.colour = theme().grid, .lift = -2}}});
    view_.setSubject(surface ? std::shared_ptr<const TriangleMesh>(surface, &surface->mesh()) : nullptr, bounds);
}

void JobScene::showRegion() {
    const Node node = session_.selection();
    const auto pocket = node.kind == Node::Operation ? session_.pockets.of(node.index) : nullptr;
    std::vector<Drawable> drawables;
    regionLegend_.clear();
    if (pocket && !pocket->shape.region.empty() && !session_.document.resultOf(node.index)) {
        drawables = {{pocket->fill, {.colour = kRegionTint, .lift = 0.5, .sectioned = true}},
                     {pocket->outline, {.colour = hue::kGreen, .width = 2, .lift = 2, .sectioned = true}}};
        regionLegend_.push_back({"Region", hue::kGreen});
    }
    if (pocket && !pocket->openChains.empty()) {
        const render::Look look{.colour = hue::kVermilion, .width = 2, .onTop = true};
        render::Shape chains;
        std::vector<Vec3> ends;
        for (const Polyline2& chain : pocket->openChains) {
            chains.addPolyline(chain, 0, false);
            if (ends.size() < kMostMarkedFindings)
                ends.insert(ends.end(), {withZ(chain.front(), 0), withZ(chain.back(), 0)});
        }
        drawables.push_back({share(std::move(chains)), look});
        for (Drawable& end : render::symbols(render::Symbol::Diamond, ends, 4, look, 0xffffff))
            drawables.push_back(std::move(end));
        regionLegend_.push_back({"Open chain, left out", look.colour, render::Symbol::Diamond});
    }
    view_.display(Layer::Drawing, drawables);
}

render::PathFilter JobScene::visibleBlocks() const {
    const Node::Kind kind = session_.selection().kind;
    const bool aboutPaths = kind == Node::Operation || kind == Node::Output || kind == Node::Machine ||
                            kind == Node::Tool || kind == Node::FurtherSetup;
    return aboutPaths ? session_.shownBlocks() : render::PathFilter();
}

void JobScene::preparePath() {
    const auto computed = session_.document.computed();
    const render::PathFilter filter = visibleBlocks();
    if (computed != pathOf_.lock() || filter != pathFilter_ || colouring_ != session_.colouring() || !computed) {
        colouring_ = session_.colouring();
        pathOf_ = computed;
        pathFilter_ = filter;
        session_.background.cancel(Task::Path);
        if (filter.first == filter.end) {
            path_ = {};
            bands_.reset();
        }
        if (filter.first < filter.end) {
            const auto work = [this, computed, filter, colouring = colouring_](const Context& context) {
                return [this, shapes = render::pathShapes(computed->result.program.blocks, filter, context),
                        bands = bandsOf(*computed, filter, colouring, context)] {
                    path_ = shapes;
                    bands_ = bands;
                    cutLength_ = render::lineLength(*shapes[std::size_t(MoveKind::Cut)]);
                    showPath();
                };
            };
            session_.start(Task::Path, "Drawing the path", work);
            return;
        }
    }
    showPath();
}

std::vector<MarkedFinding> JobScene::findingsOnShow() const {
    if (!session_.document.resultIsCurrent() || pathFilter_.first == pathFilter_.end) return {};
    std::vector<MarkedFinding> marked = markedFindings(session_.document.computed()->result.proof);
    if (marked.size() > kMostMarkedFindings) marked.resize(kMostMarkedFindings);
    return marked;
}

/// Passes that are closer than a few pixels would hide the part's shape under one flat colour.
double JobScene::coveredBy(double length) const {
    const auto& surface = session_.workpiece().surface;
    return surface ? length * view_.camera().scale / surface->report().area : 0;
}

double JobScene::cutOpacity() const {
    const double covered = coveredBy(cutLength_);
    return covered > 0.6 ? 0.25 : covered > 0.25 ? 0.45 : 1;
}

void JobScene::showPath() {
    cutOpacity_ = cutOpacity();
    const Document& document = session_.document;
    const Node node = session_.selection();
    const bool stale = !document.resultIsCurrent() && !(node.kind == Node::Operation && document.resultOf(node.index));
    constexpr Rgb kStaleGrey = 0x5d6673;
    std::vector<Drawable> lines;
    std::vector<LegendEntry> legend;
    const bool banded = bands_ && !stale;
    if (banded) addBands(*bands_, session_, lines, legend);
    for (std::size_t i = render::kMoveKinds; i-- > 0;) {
        const auto kind = MoveKind(i);
        if (!path_[i] || path_[i]->empty() || (banded && kind != MoveKind::Rapid)) continue;
        const Rgb colour = stale || banded ? kStaleGrey : colourOf(kind);
        const auto toggle = [this, i] {
            hiddenKinds_[i] = !hiddenKinds_[i];
            showPath();
        };
        legend.push_back({labelOf(kind), colour, std::nullopt, hiddenKinds_[i], toggle});
        if (hiddenKinds_[i]) continue;
        const double opacity = kind != MoveKind::Cut ? 1 : stale ? std::max(0.45, cutOpacity_) : cutOpacity_;
        lines.push_back({path_[i], {.colour = colour, .opacity = opacity, .lift = 2, .sectioned = true}});
    }
    if (stale && !legend.empty()) legend = {{"Stale path", kStaleGrey}};
    if (const render::SharedShape& draft = draft_.shape()) {
        const double covered = coveredBy(render::lineLength(*draft));
        lines = {{draft, {.colour = hue::kGreen, .opacity = covered > 0.25 ? 0.45 : 1, .lift = 2, .sectioned = true}}};
        legend = {{"Draft, not proven", hue::kGreen}};
    }

    std::vector<Vec3> warned;
    for (const OperationWarning& warning : standingWarnings(session_))
        if (warning.place && pathFilter_.first < pathFilter_.end) warned.push_back(*warning.place);
    view_.display(Layer::Findings, findingMarks(findingsOnShow(), warned, legend));
    legend.insert(legend.end(), regionLegend_.begin(), regionLegend_.end());
    if (stock_ && !node.isAnalysis()) legend.push_back({"Stock", theme().stock});
    view_.display(Layer::Path, lines);
    view_.pathLegend().display(legend);
}

void JobScene::showCursor() {
    const auto computed = session_.document.computed();
    const std::optional<Cursor>& cursor = session_.cursor();
    if (!cursor || !computed || !session_.selection().followsCursor()) {
        view_.display(Layer::Tool, {});
        view_.display(Layer::Cursor, {});
        return;
    }
    const std::vector<Block>& blocks = computed->result.program.blocks;
    const Block& block = blocks[cursor->place.block];
    const Tool tool =
        session_.machineView() ? computed->withHeads.at(block.tool) : toolNumbered(computed->job, block.tool);
    if (tool != tool_ || block.move.axis != toolAxis_) {
        tool_ = tool;
        toolAxis_ = block.move.axis;
        toolDrawables_ = toolSolids(tool, toolAxis_);
    }
    render::Shape move;
    if (block.located) render::addBlock(block, move);
    const Vec3 tip = render::positionAt(blocks, cursor->place);
    view_.display(Layer::Cursor, {{share(std::move(move)), {.colour = hue::kYellow, .width = 3, .lift = 3}}});
    view_.display(Layer::Tool, toolDrawables_);
    view_.place(Layer::Tool, tip);
    view_.reveal(tip);
}

bool JobScene::click(const render::Aim& aim) {
    if (session_.picking()) {
        if (aim.face) session_.endPick(aim.face);
        return true;
    }
    report_(aim.face ? "On the part at  " + pointText(aim.face->point, session_.unit()) +
                           QString("   slope %1°").arg(degrees(std::acos(aim.face->normal.z())), 0, 'f', 1) + "   " +
                           cadFaceText(session_, aim.face->triangle)
                     : "");
    if (!session_.document.computed()) return false;
    if (const Finding* const finding = findingAt(aim))
        session_.moveCursorToFinding(*finding);
    else if (const auto place = moveAt(aim))
        session_.moveCursor(*place);
    else
        session_.clearCursor();
    return true;
}

const Finding* JobScene::findingAt(const render::Aim& aim) const {
    const std::vector<MarkedFinding> marked = findingsOnShow();
    std::vector<Vec3> places;
    for (const MarkedFinding& each : marked) places.push_back(each.finding->position);
    const auto nearest = render::pickPoint(places, {aim.ray, aim.radius});
    return nearest ? marked[*nearest].finding : nullptr;
}

std::optional<render::PathPlace> JobScene::moveAt(const render::Aim& aim) const {
    render::PathFilter filter = visibleBlocks();
    for (std::size_t i = 0; i < render::kMoveKinds; ++i) filter.hidden[i] = filter.hidden[i] || hiddenKinds_[i];
    return render::pickMove(session_.document.computed()->result.program.blocks, filter, aim);
}

}  // namespace burin::ui

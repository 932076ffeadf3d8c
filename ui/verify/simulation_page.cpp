#include "ui/verify/simulation_page.h"

#include <QMouseEvent>

#include "core/io/mesh/mesh_file.h"
#include "core/pipeline/simulated.h"
#include "core/stock/simulation.h"
#include "core/verify/deviation.h"
#include "render/stock_shape.h"
#include "ui/verify/timeline_marks.h"
#include "ui/window/file_commands.h"

namespace burin::ui {
namespace {

/// Few enough to follow the playback bar.
constexpr double kShownRays = 100'000;

/// Gouged in warm colours, left in blues, darker the further from the part. The last is for faces not yet cut.
constexpr std::array<Rgb, 7> kStockColours{hue::kVermilion, hue::kOrange, hue::kGreen, hue::kSky,
                                           hue::kBlue,      0x33307e,     0xb4b9c1};
constexpr std::size_t kUncutBand = 6;
constexpr double kOutlineAngle = 44;

/// Where one band ends and the next begins.
std::array<double, 5> bandLimits(const Job& job) {
    const double near = 1.2 * job.output.number("tolerance");
    return {-10 * near, -near, 4 * near, 20 * near, 100 * near};
}

std::vector<LegendEntry> bandLegend(const Job& job, LengthUnit unit) {
    const std::array<double, 5> limits = bandLimits(job);
    const auto text = [&](int i) { return lengthText(std::abs(limits[i]), unit); };
    const std::array<QString, 7> names{
        "Gouged over " + text(0), "Gouged over " + text(1), "On the part", "Left over " + text(2),
        "Left over " + text(3),   "Left over " + text(4),   "Not cut"};
    std::vector<LegendEntry> entries;
    for (std::size_t i = names.size(); i-- > 0;)
        entries.push_back({names[i], kStockColours[i], render::Symbol::Square});
    return entries;
}

std::vector<LegendEntry> operationLegend(const Computed& computed) {
    constexpr std::size_t kMostEntries = 12;
    std::vector<LegendEntry> entries;
    for (std::size_t i = 0; i < computed.result.operations.size() && entries.size() < kMostEntries; ++i)
        if (computed.result.operations[i].endBlock > 0)
            entries.push_back(
                {nodeTitle(computed.job, {Node::Operation, i}), operationColour(i), render::Symbol::Square});
    return entries;
}

}  // namespace

struct SimulationPage::Picture {
    double progress;
    DexelStock stock;
    TriangleMesh mesh;
    DeviationMap map;
    std::vector<render::SharedShape> bands;  ///< By what is left, or else by operation with what is not cut last.
    bool byOperation = false;
    render::SharedShape edges;
};

struct SimulationPage::Model {
    Model(std::shared_ptr<const Computed> from, const Workpiece& workpiece, const SimulationStart& start,
          const Context& context)
        : computed(std::move(from)),
          cell(start.cell),
          skin(roughedSkinOf(computed->job, workpiece)),
          simulation(computed->result.program.blocks, toolsByNumber(computed->job), start.stock, {.cell = cell}) {
        if (!workpiece.surface) return;
        TriangleMesh whole = workpiece.surface->mesh();
        const Job& job = computed->job;
        for (std::size_t i = 0; i < job.operations.size(); ++i)  // A blend's fillet is meant to stay.
            if (joinsThePart(job.operations[i]))
                whole.append(settingsOf(job.operations[i])->addition({job, i, workpiece}, context));
        part.emplace(whole, TriangleMesh(), context);
    }

    /// For each vertex, the first operation after which it lay on the surface; their count for one that is not cut.
    std::vector<std::size_t> makersOf(const Picture& picture, const Context& context) {
        const std::vector<OperationResult>& operations = computed->result.operations;
        const std::vector<Vec3>& vertices = picture.mesh.vertices;
        std::vector<std::size_t> makers(vertices.size(), operations.size()), open;
        for (std::size_t v = 0; v < vertices.size(); ++v)
            if (!picture.stock.isUncut(vertices[v])) open.push_back(v);
        for (std::size_t i = 0; i < operations.size() && !open.empty(); ++i) {
            if (operations[i].endBlock == 0) continue;
            const bool last = double(operations[i].endBlock) >= picture.progress;
            if (!last && !after.contains(i)) after.emplace(i, simulation.at(double(operations[i].endBlock), context));
            std::erase_if(open, [&](std::size_t v) {
                makers[v] = i;
                const Vec3 before =
                    last ? vertices[v] : after.at(i).surfaceNear(vertices[v]).value_or(Vec3::Constant(kInfinity));
                return last || (before - picture.stock.surfaceNear(vertices[v]).value_or(vertices[v])).norm() < 0.01;
            });
        }
        return makers;
    }

    std::shared_ptr<const Picture> pictureAt(double progress, bool byOperation, const Context& context) {
        auto made = std::make_shared<Picture>(Picture{progress, simulation.at(progress, context.stage(0, 0.4))});
        made->mesh = meshOf(made->stock, context.stage(0.4, 0.5));
        if (part) made->map = deviationMap(made->mesh.vertices, made->stock, *part, true, context.stage(0.5, 0.9));
        const std::array<double, 5> limits = bandLimits(computed->job);
        const auto bandOf = [&](const TriangleMesh::Triangle& triangle) {
            if (!part) return kUncutBand;
            // One gouged corner colours the triangle, so that no gouge is averaged away.
            double least = kInfinity;
            for (const std::uint32_t v : triangle)
                if (const float value = made->map.values[v]; value != 0 || !made->stock.isUncut(made->mesh.vertices[v]))
                    least = std::min<double>(least, value);
            return least == kInfinity ? kUncutBand
                                      : std::size_t(std::ranges::lower_bound(limits, least) - limits.begin());
        };
        made->byOperation = byOperation;
        made->edges = render::partShape(made->mesh, context.stage(0.9, 0.9), kOutlineAngle).edges;
        if (byOperation) {
            const std::vector<std::size_t> makers = makersOf(*made, context.stage(0.9, 0.9));
            const auto makerOf = [&](const TriangleMesh::Triangle& corners) {
                return std::min({makers[corners[0]], makers[corners[1]], makers[corners[2]]});
            };
            made->bands = render::bandedShapes(made->mesh, computed->result.operations.size() + 1, makerOf,
                                               context.stage(0.9, 1));
        } else {
            made->bands = render::bandedShapes(made->mesh, kStockColours.size(), bandOf, context.stage(0.9, 1));
        }
        return made;
    }

    std::shared_ptr<const Computed> computed;
    double cell;
    std::optional<double> skin;
    Simulation simulation;
    std::optional<Obstacles> part;
    std::map<std::size_t, DexelStock> after;  ///< By operation.
};

SimulationPage::SimulationPage(Session& session, ViewArea& view)
    : session_(session),
      view_(view),
      cellField_(new QuantityField(ParameterType::Length,
                                   [this](std::optional<double> cell) {
                                       cell_ = cell;
                                       forget();
                                       advance();
                                   })),
      export_(button("Export STL…", [this] { exportStock(); })) {
    setObjectName("simulationPage");
    facts_->setObjectName("simulationFacts");
    probed_->setObjectName("probe");
    cellField_->setObjectName("cell");
    cellField_->setFixedWidth(104);
    cellField_->setToolTip("The distance between the rays that model the stock. Leave it empty to have it chosen.");
    export_->setObjectName("exportStock");
    coloured_->setObjectName("coloured");
    coloured_->setChecked(true);

    QVBoxLayout* layout = column(this, 14, 7);
    layout->setContentsMargins(14, 4, 14, 10);
    QFrame* card = frame("plain");
    QVBoxLayout* summary = column(card, 10, 4);
    summary->addWidget(excuse_);
    summary->addWidget(facts_);
    layout->addWidget(card);
    layout->addWidget(paragraph("The stock follows the playback bar, both ways."));
    layout->addLayout(row({label("Cell"), nullptr, cellField_}));
    colouring_->setObjectName("stockColouring");
    colouring_->addItems({"By what is left", "By operation"});
    colouring_->setFixedWidth(150);
    connect(colouring_, &QComboBox::activated, this, [this] { advance(); });
    layout->addLayout(row({coloured_, nullptr, colouring_}));
    layout->addWidget(heading("Under the pointer"));
    layout->addWidget(probed_);
    layout->addStretch(1);
    layout->addWidget(export_);

    view.addLegend(legend_);
    view.setMouseTracking(true);
    view.installEventFilter(this);
    connect(coloured_, &QCheckBox::clicked, this, [this] { refresh(); });
    session.document.opened.listen(this, [this] { cell_.reset(); });
    follow(this,
           {&session.document.resultChanged, &session.document.jobChanged, &session.selectionChanged,
            &session.cursorChanged},
           [this] { advance(); });
    follow(this, {&session.unitChanged}, [this] { refresh(); });
}

double SimulationPage::wantedProgress() const {
    const std::optional<Cursor>& cursor = session_.cursor();
    return cursor ? double(cursor->place.block) + cursor->place.t : double(computed_->result.program.blocks.size());
}

void SimulationPage::forget() {
    session_.background.cancel(Task::Simulate);
    model_ = nullptr;
    picture_ = nullptr;
    picker_ = render::FacePicker();
}

// A picture under way is finished before the next is begun, or playing would never show one.
void SimulationPage::advance() {
    if (const auto computed = session_.document.computed(); computed != computed_) {
        computed_ = computed;
        forget();
    }
    if (!onShow()) session_.background.cancel(Task::Simulate);
    refresh();
    if (!onShow() || !computed_ || session_.background.busy(Task::Simulate)) return;
    const bool byOperation = colouring_->currentIndex() == 1;
    if (picture_ && picture_->progress == wantedProgress() && picture_->byOperation == byOperation) return;
    const auto work = [this, known = model_, computed = computed_, part = session_.document.part(), cell = cell_,
                       progress = wantedProgress(), byOperation](const Context& context) {
        std::shared_ptr<Model> model = known;
        if (!model) {
            const SimulationStart start =
                simulationStart(computed->job, part->workpiece, cell, kShownRays, context.stage(0, 0));
            model = std::make_shared<Model>(computed, part->workpiece, start, context);
        }
        return [this, model, picture = model->pictureAt(progress, byOperation, context)] {
            model_ = model;
            picture_ = picture;
            picker_ = render::FacePicker({picture, &picture->mesh});
            advance();
        };
    };
    session_.start(Task::Simulate, "Simulating", work);
}

void SimulationPage::refresh() {
    const LengthUnit unit = session_.unit();
    const bool shown = onShow() && picture_;
    const bool coloured = shown && (model_->part || picture_->byOperation) && coloured_->isChecked();
    excuse_->setText(!computed_  ? "There is no program yet. Add an operation, then press Verify."
                     : !picture_ ? "The stock has not been cut yet."
                                 : "The job has changed since this program was computed.");
    excuse_->setHidden(picture_ && session_.document.resultIsCurrent());
    cellField_->display(model_ ? std::optional(model_->cell) : cell_, unit);
    export_->setEnabled(shown && !picture_->mesh.triangles.empty());
    legend_->display(!coloured               ? std::vector<LegendEntry>()
                     : picture_->byOperation ? operationLegend(*computed_)
                                             : bandLegend(computed_->job, unit));

    FactList facts;
    std::vector<render::Drawable> drawables;
    if (shown) {
        facts = {
            {"Starts from", model_->skin ? "Part roughed to " + lengthText(*model_->skin, unit) : "The job's stock"},
            {"Moves cut", QString("%1 of %2")
                              .arg(computed_->movesIn(0, std::size_t(picture_->progress)))
                              .arg(computed_->movesIn(0, computed_->result.program.blocks.size()))}};
        if (model_->part) {
            facts.emplace_back("Deepest gouge", lengthText(picture_->map.gouged, unit));
            facts.emplace_back("Most left where cut", lengthText(picture_->map.left, unit));
        }
        for (std::size_t i = 0; i < picture_->bands.size(); ++i) {
            const bool plain = !coloured || i + 1 == picture_->bands.size();
            const Rgb colour = plain                   ? kStockColours[kUncutBand]
                               : picture_->byOperation ? operationColour(i)
                                                       : kStockColours[i];
            drawables.push_back({picture_->bands[i], {.colour = colour, .sectioned = true}});
        }
        drawables.push_back({picture_->edges, {.colour = theme().edge, .lift = 1, .sectioned = true}});
    } else {
        probed_->display({});
    }
    facts_->display(facts);
    view_.display(render::Layer::Simulation, drawables);
}

bool SimulationPage::eventFilter(QObject* watched, QEvent* event) {
    if (event->type() == QEvent::MouseMove && picture_ && onShow()) {
        const auto* move = static_cast<QMouseEvent*>(event);
        if (move->buttons() == Qt::NoButton) probe({move->position().x(), move->position().y()});
    }
    return QWidget::eventFilter(watched, event);
}

void SimulationPage::probe(const Vec2& pixel) {
    FactList facts;
    if (const auto hit = picker_.pick(view_.camera().rayThrough(pixel), view_.section())) {
        // Measured at a corner, which is on the cut surface; between corners the mesh only spans it.
        const std::array<Vec3, 3> corners = picture_->mesh.corners(hit->triangle);
        const Vec3 point =
            std::ranges::min(corners, {}, [&](const Vec3& corner) { return (corner - hit->point).norm(); });
        facts = {{"At", pointText(point, session_.unit())}};
        if (model_->part) {
            const double deviation = deviationAt(point, picture_->stock, *model_->part);
            facts.emplace_back(deviation < -5e-4 ? "Gouged" : "Left", lengthText(std::abs(deviation), session_.unit()));
        }
    }
    probed_->display(facts);
}

void SimulationPage::exportStock() { askAndWriteStl(session_, this, "stock", {picture_, &picture_->mesh}); }

}  // namespace burin::ui

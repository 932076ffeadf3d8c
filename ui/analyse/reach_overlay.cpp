#include "ui/analyse/reach_overlay.h"

#include "core/base/error.h"
#include "core/visibility/reach_map.h"

namespace burin::ui {
namespace {

/// The patches whose largest balls lie between two sizes.
struct ReachBand {
    render::SharedShape shape;
    double least = kInfinity, most = 0;
};

/// The tool's own size; down to a half, a quarter and nothing; and none at all. Lighter is larger.
constexpr std::array<Rgb, 5> kBandColours{hue::kSky, hue::kYellow, hue::kOrange, hue::kVermilion, 0x4b2a70};
using ReachBands = std::array<ReachBand, kBandColours.size()>;

ReachBands bandsOf(const ReachMap& map, double diameter) {
    ReachBands bands;
    std::array<render::Shape, kBandColours.size()> shapes;
    for (const UnreachedPatch& patch : map.patches) {
        const double share = patch.largestBall / diameter;
        const std::size_t band = share >= 1 ? 0 : share >= 0.5 ? 1 : share >= 0.25 ? 2 : share > 0 ? 3 : 4;
        shapes[band].addTriangle(patch.corners[0], patch.corners[1], patch.corners[2]);
        bands[band].least = std::min(bands[band].least, std::floor(patch.largestBall * 100) / 100);
        bands[band].most = std::max(bands[band].most, std::ceil(patch.largestBall * 100) / 100);
    }
    for (std::size_t i = 0; i < bands.size(); ++i) bands[i].shape = render::share(std::move(shapes[i]));
    return bands;
}

class ReachOverlay : public QObject {
public:
    ReachOverlay(QAction* action, Session& session, ViewArea& view)
        : QObject(&view), action_(action), session_(session), view_(view) {
        connect(action, &QAction::toggled, this, [this] { update(); });
        session.document.opened.listen(this, [action] { action->setChecked(false); });
        follow(this, {&session.document.partChanged, &session.document.jobChanged, &session.selectionChanged},
               [this] { update(); });
        session.unitChanged.listen(this, [this] { draw(); });
    }

private:
    std::optional<Tool> chosenTool() const {
        const Job& job = session_.job();
        const Node node = session_.selection();
        try {
            if (node.kind == Node::Operation)
                return toolNumbered(job, int(job.operations[node.index].parameters.number("tool")));
            return job.tools.empty() ? Tool() : toolOf(job.tools[node.kind == Node::Tool ? node.index : 0]);
        } catch (const InputError&) {
            return std::nullopt;  // The tool's page says what is wrong.
        }
    }

    void update() {
        const Workpiece& workpiece = session_.workpiece();
        const std::optional<Tool> tool = action_->isChecked() && workpiece.surface ? chosenTool() : std::nullopt;
        const double tolerance = session_.job().output.number("tolerance");
        const std::string key = tool ? specOf(*tool) + textOf(tolerance) + workpiece.placementKey : "";
        if (key == key_ && (bands_ || session_.background.busy(Task::Unreached))) return;
        key_ = key;
        bands_.reset();
        session_.background.cancel(Task::Unreached);
        draw();
        if (!tool) return;
        const auto work = [this, tool = *tool, tolerance, surface = workpiece.surface,
                           tree = workpiece.tree](const Context& context) {
            const ReachMap map = reachMap(surface->mesh(), *tree, tool, tolerance, context);
            return [this, tool, bands = bandsOf(map, tool.diameter),
                    share = map.unreachedArea / std::max(map.area, 1e-9)] {
                bands_ = bands;
                title_ =
                    QString("%1 reaches %2% from above").arg(qText(specOf(tool))).arg(100 * (1 - share), 0, 'f', 1);
                draw();
            };
        };
        session_.background.start(Task::Unreached, "Finding what is out of reach", work,
                                  [this](const QString& why) { session_.notices.problem(why); });
    }

    void draw() {
        std::vector<render::Drawable> drawables;
        std::vector<LegendEntry> legend;
        if (bands_) legend.push_back({title_, theme().part, render::Symbol::Square});
        for (std::size_t i = 0; bands_ && i < bands_->size(); ++i) {
            const ReachBand& band = (*bands_)[i];
            if (band.shape->empty()) continue;
            const QString text = i == 0           ? "Its corner or holder is in the way"
                                 : band.most == 0 ? "No ball fits"
                                                  : "Largest ball Ø" +
                                                        numberText(band.least, ParameterType::Length, session_.unit()) +
                                                        " to " + lengthText(band.most, session_.unit());
            legend.push_back({text, kBandColours[i], render::Symbol::Square});
            drawables.push_back({band.shape, {.colour = kBandColours[i], .lift = 0.6, .sectioned = true}});
        }
        view_.display(render::Layer::Unreached, drawables);
        legend_->display(legend);
    }

    QAction* action_;
    Session& session_;
    ViewArea& view_;
    Legend* legend_ = view_.addCornerLegend();
    std::string key_;
    std::optional<ReachBands> bands_;
    QString title_;
};

}  // namespace

void addReachOverlay(QMenu* menu, Session& session, ViewArea& view) {
    QAction* action = menu->addAction(icon("tool"), "Out of the tool's reach");
    action->setObjectName("unreached");
    action->setCheckable(true);
    new ReachOverlay(action, session, view);
}

}  // namespace burin::ui

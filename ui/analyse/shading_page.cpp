#include "ui/analyse/shading_page.h"

#include "core/pipeline/shading.h"
#include "render/area_shapes.h"
#include "render/path_bands.h"
#include "ui/analyse/reach.h"
#include "ui/widgets/tab_row.h"

namespace burin::ui {
namespace {

class ShadingPage : public QWidget {
public:
    ShadingPage(Session& session, ViewArea& view) : session_(session), view_(view) {
        setObjectName("shadingPage");
        QVBoxLayout* layout = column(this, 14, 10);
        layout->setContentsMargins(14, 4, 14, 14);
        for (QWidget* widget : std::initializer_list<QWidget*>{tabs_, meaning_, facts_, compute_})
            layout->addWidget(widget);
        layout->addStretch();
        view.addLegend(legend_);
        follow(this,
               {&session.selectionChanged, &session.document.partChanged, &session.document.resultChanged,
                &session.unitChanged},
               [this] { refresh(); });
    }

private:
    using Areas = std::map<int, render::LabelledArea>;

    ShadeBy measure() const { return ShadeBy(tabs_->current()); }

    void refresh() {
        constexpr std::array kMeanings{"The angle of each face to the Z axis, along which the mould opens.",
                                       "The radius of the largest ball that reaches each place.",
                                       "The height of the ridges that the job's tools leave on each place."};
        meaning_->setText(kMeanings[tabs_->current()]);
        const bool lacksResult = measure() == ShadeBy::Left && !session_.document.resultIsCurrent();
        compute_->setVisible(lacksResult);
        session_.background.cancel(Task::Shading);
        draw({});
        const std::shared_ptr<const LoadedPart> part = session_.document.part();
        if (session_.selection().kind != Node::Shading || !part->workpiece.surface || lacksResult) return;
        const auto work = [this, part, by = measure(),
                           computed = session_.document.computed()](const Context& context) {
            constexpr double kFineness = 70;
            const Surface& surface = *part->workpiece.surface;
            const Shading shading =
                by == ShadeBy::Left ? Shading(computed->job, computed->result, context) : Shading(by, surface, context);
            const auto bandsAt = [&](std::span<const SurfacePoint> points, const Context& within) {
                return shading.bandsAt(points, within);
            };
            return [this, areas = render::labelledAreas(*part->shape.faces, tilesOf(surface.mesh(), kFineness, context),
                                                        {}, bandsAt, render::Detail::Full, context)] { draw(areas); };
        };
        session_.start(Task::Shading, "Shading the part", work);
    }

    QString nameOfBand(std::size_t band) const {
        const std::span<const double> borders = bandBordersOf(measure());
        const auto text = [&](double figure) {
            return measure() == ShadeBy::Draft ? QString::number(figure) + "°" : lengthText(figure, session_.unit());
        };
        if (measure() == ShadeBy::Draft && band == 0) return "Undercut";
        return band < borders.size() ? "Under " + text(borders[band]) : text(borders.back()) + " or more";
    }

    /// The places that need a look are the brightest.
    void draw(const Areas& areas) {
        std::vector<render::Drawable> drawables;
        std::vector<LegendEntry> entries;
        FactList shares;
        for (const auto& [band, area] : areas) {
            const Rgb colour =
                render::kBandColours[measure() == ShadeBy::Left ? band : render::kBandColours.size() - 1 - band];
            drawables.push_back({area.shape, {.colour = colour, .lift = 0.5, .sectioned = true}});
            entries.push_back({nameOfBand(band), colour, render::Symbol::Square});
            shares.emplace_back(nameOfBand(band), percentText(area.share));
        }
        view_.display(render::Layer::Shading, drawables);
        legend_->display(entries);
        facts_->display(shares);
    }

    Session& session_;
    ViewArea& view_;
    TabRow* tabs_ = new TabRow({{"shadeDraft", "Draft", "Find undercuts, and walls with too little draft"},
                                {"shadeRadius", "Least radius", "Find the smallest ball that the part needs"},
                                {"shadeLeft", "Scallop", "See what the job really leaves"}},
                               [this](int /*index*/) { refresh(); });
    QLabel* meaning_ = paragraph("");
    Facts* facts_ = new Facts;
    QPushButton* compute_ = button("Compute and verify", [this] { session_.document.compute(); }, "primary");
    Legend* legend_ = new Legend;
};

}  // namespace

QWidget* shadingPage(Session& session, ViewArea& view) { return new ShadingPage(session, view); }

}  // namespace burin::ui

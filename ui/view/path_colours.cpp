#include "ui/view/path_colours.h"

#include "ui/verify/load_figures.h"
#include "ui/widgets/widgets.h"

namespace burin::ui {
namespace {

QString bandFigure(double figure, const Session& session) {
    if (session.colouring() == Colouring::Load) return forceText(figure, session.unit());
    if (session.colouring() == Colouring::Feed) return feedText(figure, session.unit());
    return durationText(figure / 60);
}

}  // namespace

std::optional<render::PathBands> bandsOf(const Computed& computed, const render::PathFilter& filter,
                                         Colouring colouring, const Context& context) {
    const std::vector<Block>& blocks = computed.result.program.blocks;
    const std::vector<Load>& loads = computed.result.proof.loads;
    if (colouring == Colouring::Kind || (colouring == Colouring::Load && loads.size() != blocks.size()))
        return std::nullopt;
    const auto figureOf = [&](std::size_t block) -> double {
        if (colouring == Colouring::Load) return loads[block].force;
        if (colouring == Colouring::Feed) return blocks[block].move.feed;
        return computed.timeline.secondsAt({block, 0.5}) - computed.timeline.secondsAt({filter.first, 0});
    };
    return render::pathBands(blocks, filter, figureOf, context);
}

void addBands(const render::PathBands& bands, const Session& session, std::vector<render::Drawable>& lines,
              std::vector<LegendEntry>& legend) {
    for (std::size_t i = bands.shapes.size(); i-- > 0;) {
        if (!bands.shapes[i] || bands.shapes[i]->empty()) continue;
        const Rgb colour = render::kBandColours[i];
        const QString prefix = bands.most > bands.least ? "Up to " : "";
        legend.push_back({prefix + bandFigure(bands.border(i + 1), session), colour});
        lines.push_back({bands.shapes[i], {.colour = colour, .width = 1.5, .lift = 2, .sectioned = true}});
    }
}

QWidget* colouringChooser(Session& session) {
    QComboBox* chooser = comboBox();
    chooser->setObjectName("colouring");
    chooser->addItems({"By move", "By load", "By feed", "By time"});
    chooser->setFixedWidth(90);
    chooser->setToolTip("What the colours of the path show");
    QObject::connect(chooser, &QComboBox::activated, chooser,
                     [&session](int index) { session.colourBy(Colouring(index)); });
    return chooser;
}

}  // namespace burin::ui

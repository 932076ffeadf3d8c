#include "ui/verify/load_figures.h"

#include "core/document/job_settings.h"
#include "core/sheet/wording.h"
#include "ui/widgets/widgets.h"

namespace burin::ui {
namespace {

using sheet::kKilowattsPerHorsepower, sheet::kMegapascalsPerKsi, sheet::kNewtonsPerPound;

QString withUnitName(double figure, int decimals, const char* name) {
    return QString::number(figure, 'f', decimals) + QChar(0xa0) + name;
}

void fillPeaks(QGridLayout& grid, const std::map<int, Load>& peaks, LengthUnit unit) {
    int line = 0;
    const auto addLine = [&](const QStringList& cells, const char* role) {
        for (int i = 0; i < cells.size(); ++i)
            grid.addWidget(label(cells[i], role), line, i, i == 0 ? Qt::AlignLeft : Qt::AlignRight);
        ++line;
    };
    addLine({"", "Force", "Power", "Stress", "Bends"}, "muted");
    for (const auto& [number, load] : peaks)
        addLine({"T" + QString::number(number), forceText(load.force, unit), powerText(load.power, unit),
                 stressText(load.stress, unit), lengthText(load.deflection, unit)},
                "figure");
}

}  // namespace

QString forceText(double newtons, LengthUnit unit) {
    return unit == LengthUnit::Inch ? withUnitName(newtons / kNewtonsPerPound, 1, "lbf")
                                    : withUnitName(newtons, 0, "N");
}

QString powerText(double kilowatts, LengthUnit unit) {
    return unit == LengthUnit::Inch ? withUnitName(kilowatts / kKilowattsPerHorsepower, 2, "hp")
                                    : withUnitName(kilowatts, 2, "kW");
}

QString stressText(double megapascals, LengthUnit unit) {
    return unit == LengthUnit::Inch ? withUnitName(megapascals / kMegapascalsPerKsi, 1, "ksi")
                                    : withUnitName(megapascals, 0, "MPa");
}

QString feedText(double feed, LengthUnit unit) {
    return unit == LengthUnit::Inch ? withUnitName(feed / 25.4, 1, "in/min") : withUnitName(feed, 0, "mm/min");
}

QString loadText(const Load& load, LengthUnit unit) {
    if (load.force <= 0) return {};
    return QStringList{"Chip " + lengthText(load.chip, unit), forceText(load.force, unit), powerText(load.power, unit),
                       stressText(load.stress, unit), "bends " + lengthText(load.deflection, unit)}
        .join(" · ");
}

QWidget* peakLoads(Session& session, const Node& node) {
    auto* section = new QWidget;
    section->setObjectName("peakLoads");
    auto* grid = new QGridLayout;
    grid->setHorizontalSpacing(4);
    grid->setVerticalSpacing(4);
    QLabel* basis = paragraph("");
    QVBoxLayout* layout = column(section, 0, 5);
    layout->addWidget(heading("Peak load"));
    layout->addLayout(grid);
    layout->addWidget(basis);
    const auto refresh = [=, &session] {
        const Job& job = session.job();
        std::map<int, Load> peaks;
        if (session.document.resultIsCurrent() && parametersOf(job, node))
            peaks = session.document.computed()->result.proof.peaks;
        if (node.kind == Node::Tool)
            std::erase_if(peaks, [&](const auto& peak) { return peak.first != numberOf(job.tools[node.index]); });
        clearLayout(grid);
        fillPeaks(*grid, peaks, session.unit());
        const std::optional<std::string> material = outputSettingsOf(job).load.material;
        basis->setText(material ? "Estimated for " + qText(*material) + "."
                                : "Estimated as for aluminium, since no material is stated.");
        if (peaks.empty() || section->parent()) section->setHidden(peaks.empty());
    };
    follow(section, {&session.document.resultChanged, &session.document.jobChanged, &session.unitChanged}, refresh);
    return section;
}

}  // namespace burin::ui

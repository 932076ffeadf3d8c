#include "ui/analyse/sphere_pane.h"

#include <QPainter>

#include "ui/analyse/sphere_view.h"
#include "ui/view/legend.h"
#include "ui/widgets/tab_row.h"

namespace burin::ui {
namespace {

constexpr Rgb kFreeCell = 0x10c493, kLineCell = 0xfbbf45, kCommonCell = 0xffffff, kForbiddenCell = 0x15171b;

/// The legend of the heat map.
class HeatScale : public QWidget {
public:
    HeatScale() {
        setObjectName("heatScale");
        setFixedHeight(46);
    }

    void display(double top) {
        top_ = top;
        setAccessibleDescription("0% to " + percentText(top));
        update();
    }

private:
    void paintEvent(QPaintEvent* /*event*/) override {
        QPainter painter(this);
        painter.setRenderHint(QPainter::Antialiasing);
        const QRectF room = QRectF(rect()).adjusted(11, 0, -11, 0), bar(room.left(), 19, room.width(), 10);
        QLinearGradient colours(bar.topLeft(), bar.topRight());
        for (int i = 0; i <= 4; ++i) colours.setColorAt(i / 4.0, render::heatColour(i / 4.0));
        painter.setPen(Qt::NoPen);
        painter.setBrush(colours);
        painter.drawRoundedRect(bar, 3, 3);
        painter.setFont(uiFont(11));
        painter.setPen(theme().text);
        painter.drawText(room, Qt::AlignLeft | Qt::AlignTop, "Share of the area that it reaches");
        painter.setPen(theme().muted);
        painter.drawText(room, Qt::AlignLeft | Qt::AlignBottom, "0%");
        painter.drawText(room, Qt::AlignHCenter | Qt::AlignBottom, percentText(top_ / 2));
        painter.drawText(room, Qt::AlignRight | Qt::AlignBottom, percentText(top_));
    }

    double top_ = 1;
};

void colourSphere(const Reach& reach, SphereView& sphere, HeatScale& scale, Legend& legend) {
    constexpr auto kPatch = render::Symbol::Square;
    const Rgb blocked = theme().dark ? 0x5d6573 : 0xc9d0da;
    std::vector<Rgb> colours(reach.grid()->size(), blocked);
    std::vector<LegendEntry> entries;
    scale.setVisible(reach.areaMap() != nullptr);
    if (const auto map = reach.areaMap()) {
        const double top = render::bestShare(*map, SphericalMap(colours.size(), true));
        colours = render::heatColours(*map, top);
        scale.display(top);
        render::tint(colours, map->common(), kCommonCell);
        entries.push_back({map->common().count() > 0 ? "Reaches all of it" : "No cell reaches all of it", kCommonCell,
                           kPatch, map->common().count() == 0});
    } else if (const auto cone = reach.cone(); cone && reach.subject() && reach.scope() == Reach::Scope::Point) {
        render::tint(colours, cone->line, kLineCell);
        render::tint(colours, cone->tool, kFreeCell);
        entries = {{"Free for this tool", kFreeCell, kPatch},
                   {"Free for a line only", kLineCell, kPatch},
                   {"Blocked", blocked, kPatch}};
    }
    const SphericalMap ruledOut = ~reach.allowed();
    render::tint(colours, ruledOut, kForbiddenCell, 0.72);
    if (ruledOut.count() > 0) entries.push_back({"Forbidden, or beyond the machine's tilt", kForbiddenCell, kPatch});
    legend.display(entries);
    sphere.display(std::move(colours));
}

QComboBox* cellsControl(Reach& reach) {
    QComboBox* cells = comboBox();
    cells->setObjectName("reachCells");
    cells->setToolTip("More cells give a finer cone, and take longer");
    cells->setFixedWidth(118);
    for (const int count : {1200, 5000, 20000, 80000}) cells->addItem(countText(count, "cell"), count);
    cells->setCurrentIndex(cells->findData(int(reach.grid()->size())));
    QObject::connect(cells, &QComboBox::activated, cells,
                     [cells, &reach] { reach.setCells(cells->currentData().toInt()); });
    return cells;
}

}  // namespace

QWidget* spherePane(Session& session, Viewport& view, Reach& reach, Approaches& approaches) {
    auto* sphere = new SphereView(session, view, reach, approaches);
    auto* scale = new HeatScale;
    auto* legend = new Legend;
    legend->setObjectName("sphereLegend");
    setRole(legend, "");
    auto* pointers = new TabRow(
        {{"chooseDirection", "Choose", "Hover to pose the tool, click to see what it reaches, drag to rotate"},
         {"forbidDirections", "Forbid", "Brush over directions that no set-up may take. The wheel sizes the brush."},
         {"allowDirections", "Allow", "Brush over directions to allow them again. The wheel sizes the brush."}},
        [sphere](int index) { sphere->setPointer(SphereView::Pointer(index)); });
    const auto setAll = [&reach](bool allowed) { reach.allow(SphericalMap(reach.grid()->size(), true), allowed); };
    QPushButton* none = button("Forbid all", [setAll] { setAll(false); }, "small");
    QPushButton* all = button("Allow all", [setAll] { setAll(true); }, "small");
    none->setObjectName("forbidAll");
    all->setObjectName("allowAll");

    auto* legends = new QWidget;  // Of one height, so that the sphere stays put under the pointer.
    legends->setFixedHeight(94);
    QVBoxLayout* key = column(legends, 0, 0);
    key->addStretch(1);
    key->addWidget(scale);
    key->addWidget(legend);

    QFrame* pane = frame("panel");
    pane->setObjectName("spherePane");
    pane->setMinimumWidth(250);
    QVBoxLayout* layout = column(pane, 10, 6);
    layout->addLayout(row({heading("Directions"), nullptr, cellsControl(reach)}));
    layout->addWidget(pointers);
    layout->addLayout(row({nullptr, none, all}));
    layout->addWidget(sphere, 1);
    layout->addWidget(legends);
    pane->hide();
    for (Signal* source : {&reach.changed, &themeChanged()}) {
        source->listen(pane, [=, &reach] {
            pane->setVisible(reach.onShow());
            all->setEnabled(reach.forbidden().count() > 0);
            if (reach.onShow()) colourSphere(reach, *sphere, *scale, *legend);
        });
    }
    return pane;
}

}  // namespace burin::ui

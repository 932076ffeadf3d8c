#include "ui/verify/axis_map.h"

#include <QPainter>

#include <QTimer>
#include "core/contact/assembly.h"
#include "ui/widgets/widgets.h"

namespace burin::ui {
namespace {

constexpr int kMapRings = 18, kMapSectors = 48;

/// Steps count from the pole, and from +X.
Vec3 directionOnMap(double ring, double sector) {
    const double tilt = kPi / 2 * ring / kMapRings, turn = 2 * kPi * sector / kMapSectors;
    return {std::sin(tilt) * std::cos(turn), std::sin(tilt) * std::sin(turn), std::cos(tilt)};
}

}  // namespace

AxisMap::AxisMap(Session& session) : session_(session) {
    setObjectName("axisMap");
    setFixedWidth(116);
    setToolTip("The tool's axis, seen from above the part. The tool is clear of the part within the green cone.");
    follow(this, {&session.document.resultChanged, &session.cursorChanged, &themeChanged()}, [this] { update(); });
}

QPointF AxisMap::placeOf(const Vec3& direction) const {
    const double radius = std::min(width(), height()) / 2.0 - 4;
    const Vec2 out = xy(direction).normalized() * radius * std::acos(std::clamp(direction.z(), 0.0, 1.0)) / (kPi / 2);
    return QRectF(rect()).center() + QPointF(out.x(), -out.y());
}

void AxisMap::paintCone(QPainter& painter, const Computed& computed, const Cursor& cursor) {
    if (const auto part = session_.document.part(); std::exchange(part_, part) != part && part->workpiece.surface) {
        obstacles_.reset();
        QTimer::singleShot(0, this, [this, part] {
            session_.start(Task::AxisCone, "Finding the cone", [this, part](const Context& context) {
                return [this, made = std::make_shared<const Obstacles>(part->workpiece.surface->mesh(), TriangleMesh(),
                                                                       context)] {
                    obstacles_ = made;
                    update();
                };
            });
        });
    }
    const std::vector<Block>& blocks = computed.result.program.blocks;
    const Block& block = blocks[cursor.place.block];
    const Tool& tool = computed.withHeads.at(block.tool);
    if (!obstacles_ || block.move.kind != MoveKind::Cut || tool.neckDiameter > 0) return;
    const Vec3 centre = render::positionAt(blocks, cursor.place) + block.move.axis * assemblyOf(tool)[0].corner;
    SurfacePoint contact = obstacles_->onPart(centre);
    if (assemblyOf(tool)[0].flat == 0 && centre != contact.position)
        contact.normal = (centre - contact.position).normalized();
    std::vector<Vec3> directions;
    for (int ring = 0; ring < kMapRings; ++ring)
        for (int sector = 0; sector < kMapSectors; ++sector)
            directions.push_back(directionOnMap(ring + 0.5, sector + 0.5));
    const QColor green = mix(theme().field, hue::kGreen, 0.45);
    painter.setPen(green);
    painter.setBrush(green);
    for (const std::uint32_t cell :
         freeDirections(*obstacles_, restingToolAt(*obstacles_, contact, {tool, 0.02}), directions).members()) {
        const int ring = int(cell) / kMapSectors, sector = int(cell) % kMapSectors;
        painter.drawPolygon(QPolygonF{placeOf(directionOnMap(ring, sector)), placeOf(directionOnMap(ring + 1, sector)),
                                      placeOf(directionOnMap(ring + 1, sector + 1)),
                                      placeOf(directionOnMap(ring, sector + 1))});
    }
}

void AxisMap::paintTrack(QPainter& painter, const Computed& computed, const Cursor& cursor) const {
    constexpr double kSecondsEachWay = 3;
    const std::vector<Block>& blocks = computed.result.program.blocks;
    const double now = computed.timeline.secondsAt(cursor.place);
    QPolygonF track;
    for (std::size_t i = computed.timeline.placeAt(now - kSecondsEachWay).block;
         i <= computed.timeline.placeAt(now + kSecondsEachWay).block; ++i)
        track << placeOf(blocks[i].move.axis);
    painter.setPen(QPen(QColor(hue::kOrange), 1.6));
    painter.drawPolyline(track);
    painter.setPen(QPen(QColor(theme().field), 1.2));
    painter.setBrush(QColor(theme().text));
    painter.drawEllipse(placeOf(blocks[cursor.place.block].move.axis), 4, 4);
}

void AxisMap::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    const QPointF pole = placeOf(Vec3::UnitZ());
    const double radius = placeOf(Vec3::UnitX()).x() - pole.x();
    painter.setPen(Qt::NoPen);
    painter.setBrush(QColor(theme().field));
    painter.drawEllipse(pole, radius, radius);
    const auto computed = session_.document.computed();
    const std::optional<Cursor>& cursor = session_.cursor();
    if (computed && cursor) paintCone(painter, *computed, *cursor);
    painter.setBrush(Qt::NoBrush);
    painter.setPen(QPen(QColor(theme().muted), 0.6));
    for (const int third : {1, 2, 3}) painter.drawEllipse(pole, radius * third / 3, radius * third / 3);
    painter.setFont(uiFont(10));
    painter.drawText(pole + QPointF(radius - 10, 4), "X");
    painter.drawText(pole + QPointF(-3, 12 - radius), "Y");
    if (computed && cursor) paintTrack(painter, *computed, *cursor);
}

}  // namespace burin::ui

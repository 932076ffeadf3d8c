#include "core/sheet/pictures.h"

#include <algorithm>

namespace burin::sheet {
namespace {

constexpr int kViewWidth = 860, kViewHeight = 520;
constexpr Rgb kClampColour = 0x7f93ad, kStockColour = 0xe0a04a, kStockEdge = 0x8d6223;
constexpr std::array<Rgb, 3> kAxisColours{0xd55e00, 0x009e73, 0x0072b2};

Vec3 slantEye() { return {0.62, -1, 0.85}; }

/// The stock's outline seen from above.
std::vector<Vec2> rimOf(const Stock& stock) {
    constexpr int kSides = 96;
    const Box2 box = xy(stock.box);
    if (!stock.round) return {box.min(), {box.max().x(), box.min().y()}, box.max(), {box.min().x(), box.max().y()}};
    std::vector<Vec2> rim(kSides);
    for (int i = 0; i < kSides; ++i)
        rim[i] = box.center() +
                 Vec2(std::cos(2 * kPi * i / kSides), std::sin(2 * kPi * i / kSides)) * box.sizes().minCoeff() / 2;
    return rim;
}

TriangleMesh meshOf(const Stock& stock) {
    const std::vector<Vec2> rim = rimOf(stock);
    const double low = stock.box.min().z(), high = stock.box.max().z();
    TriangleMesh mesh;
    for (std::size_t i = 0; i < rim.size(); ++i) {
        const Vec2 &a = rim[i], &b = rim[(i + 1) % rim.size()];
        mesh.add(withZ(a, low), withZ(b, low), withZ(b, high));
        mesh.add(withZ(a, low), withZ(b, high), withZ(a, high));
        for (const double z : {low, high}) mesh.add(withZ(xy(stock.box).center(), z), withZ(a, z), withZ(b, z));
    }
    return mesh;
}

void drawStock(Raster& raster, const Bench& bench, double share) {
    if (!bench.stock) return;
    raster.veil(meshOf(*bench.stock), bench.toMachine, kStockColour, share);
    const std::vector<Vec2> rim = rimOf(*bench.stock);
    const double low = bench.stock->box.min().z(), high = bench.stock->box.max().z();
    const auto edge = [&](const Vec3& a, const Vec3& b) {
        raster.line(bench.toMachine * a, bench.toMachine * b, kStockEdge, 0.05, true);
    };
    for (std::size_t i = 0; i < rim.size(); ++i) {
        for (const double z : {low, high}) edge(withZ(rim[i], z), withZ(rim[(i + 1) % rim.size()], z));
        if (!bench.stock->round) edge(withZ(rim[i], low), withZ(rim[i], high));
    }
}

/// The blank, with as much of the clamps as lies near it. A table or a long vice would make it small.
Box3 roomOf(const Bench& bench, bool withOrigin) {
    Box3 room = bench.blank();
    if (bench.part != nullptr) room.extend(turnedBounds(*bench.part, bench.toMachine));
    if (!withOrigin) return room;
    const Vec3 reach = Vec3::Constant(0.45 * room.sizes().maxCoeff());
    const Box3 near(room.min() - reach, room.max() + reach);
    if (const Box3 clamps = turnedBounds(bench.clamps, bench.toMachine).intersection(near); !clamps.isEmpty())
        room.extend(clamps);
    if (Box3(near.min() - reach, near.max() + reach).contains(bench.origin)) room.extend(bench.origin);
    return room;
}

void drawPath(Raster& raster, const Toolpath& path, const Context& context) {
    constexpr double kMostBoldPixels = 12000;  // More would run together.
    double length = 0;
    for (std::size_t i = 0; i < path.moves.size(); ++i)
        if (path.moves[i].kind != MoveKind::Rapid) length += lengthOf(path.from(i), path.moves[i]);
    const bool bold = length * raster.pixelsPerMillimetre() < kMostBoldPixels;
    Pass chords;
    for (std::size_t i = 0; i < path.moves.size(); ++i) {
        if (i % 1024 == 0) context.checkpoint();
        if (path.moves[i].kind == MoveKind::Rapid) continue;
        chords.assign(1, path.from(i));
        appendChords(path.from(i), path.moves[i], 0.2 / raster.pixelsPerMillimetre(), chords);
        for (std::size_t k = 1; k < chords.size(); ++k)
            raster.line(chords[k - 1], chords[k], kPathColour, bold ? 0.2 : 0, bold);
    }
}

void drawSolids(Raster& raster, const Bench& bench, const Context& context) {
    if (bench.part != nullptr) raster.solid(*bench.part, bench.toMachine, kPartColour, context);
    raster.solid(bench.clamps, bench.toMachine, kClampColour, context);
    raster.outline();
    if (bench.part == nullptr)
        for (const Toolpath* const path : bench.paths) drawPath(raster, *path, context);
}

void drawArrow(Canvas& canvas, const Vec2& from, const Vec2& to, Rgb colour, double width) {
    const Vec2 head = (to - from).normalized() * (8 + 3 * width);
    canvas.line(from, to - head, colour, width);
    canvas.polygon(std::array<Vec2, 3>{to, to - head + leftOf(head) * 0.36, to - head - leftOf(head) * 0.36}, colour);
}

void drawLabel(Canvas& canvas, const std::string& words, const Vec2& centre, Rgb colour) {
    const TextStyle style{.size = 24, .colour = colour, .bold = true};
    const Vec2 size = canvas.measure(words, 400, style);
    canvas.box(centre - size / 2 - Vec2(6, 0), size + Vec2(12, 0), kPaper, 8);
    canvas.text(words, centre - size / 2, 400, style);
}

void drawOrigin(Canvas& canvas, const Raster& raster, const Vec3& place) {
    const Vec2 origin = raster.pixelOf(place);
    if (!Box2(Vec2::Zero(), Vec2(kViewWidth, kViewHeight)).contains(origin)) return;
    std::array<Vec2, 3> ways;
    double longest = 0;
    for (int axis = 0; axis < 3; ++axis) {
        ways[axis] = raster.pixelOf(place + Vec3::Unit(axis)) - origin;
        longest = std::max(longest, ways[axis].norm());
    }
    for (int axis = 0; axis < 3; ++axis) {
        const Vec2 way = ways[axis] / longest * 72;
        if (way.norm() < 1) continue;
        canvas.line(origin, origin + way * 0.8, kPaper, 8);
        drawArrow(canvas, origin, origin + way, kAxisColours[axis], 4);
        drawLabel(canvas, std::string(1, char('X' + axis)), origin + way + way.normalized() * 17, kAxisColours[axis]);
    }
    canvas.box(origin - Vec2(10, 10), {20, 20}, kInk, 10);
    canvas.box(origin - Vec2(6, 6), {12, 12}, kPaper, 6);
}

void drawDimension(Canvas& canvas, const Vec2& from, const Vec2& to, const Vec2& aside, const std::string& words) {
    for (const Vec2& end : {from, to}) {
        canvas.line(end + aside.normalized() * 6, end + aside + aside.normalized() * 8, kMuted, 1.2);
        drawArrow(canvas, (from + to) / 2 + aside, end + aside, kMuted, 1.5);
    }
    drawLabel(canvas, words, (from + to) / 2 + aside, kInk);
}

}  // namespace

Box3 Bench::blank() const {
    if (stock) return turnedBounds(meshOf(*stock), toMachine);
    return part != nullptr ? turnedBounds(*part, toMachine) : cuts;
}

Image slantView(const Bench& bench, const Vec3& approach, const Context& context) {
    Raster raster(kViewWidth, kViewHeight, slantEye(), roomOf(bench, true), 52);
    drawSolids(raster, bench, context);
    drawStock(raster, bench, 0.2);
    Image image = raster.image();
    {
        Canvas canvas(image);
        const Box3 blank = bench.blank();
        const double reach = approach.cwiseAbs().dot(blank.sizes()) / 2;
        const Vec2 tip = raster.pixelOf(blank.center() + approach * reach);
        if (const Vec2 way = raster.pixelOf(approach) - raster.pixelOf(Vec3::Zero()); !approach.isZero(0)) {
            const Vec2 tail =
                (tip + way.normalized() * 90).cwiseMax(Vec2(40, 20)).cwiseMin(Vec2(kViewWidth - 40, kViewHeight - 20));
            drawArrow(canvas, tail, tail - way.normalized() * 90, kInk, 5);
            drawLabel(canvas, "Tool", tail, kInk);
        }
        drawOrigin(canvas, raster, bench.origin);
    }
    return image;
}

Image topView(const Bench& bench, const std::function<std::string(double)>& lengthText, const Context& context) {
    const Box3 room = roomOf(bench, true);
    Raster raster(kViewWidth, kViewHeight, Vec3::UnitZ(), room, 72);
    drawSolids(raster, bench, context);
    drawStock(raster, bench, 0.2);
    Image image = raster.image();
    {
        Canvas canvas(image);
        const Box3 blank = bench.blank();
        const Vec2 low = raster.pixelOf(blank.min()), high = raster.pixelOf(blank.max());
        const Vec2 corner(high.x(), low.y());
        const Vec2 beyond = Vec2(raster.pixelOf(room.max()).x(), raster.pixelOf(room.min()).y()) - corner;
        if (bench.toMachine.cwiseAbs().sum() < 3 + 1e-9) {
            drawDimension(canvas, low, corner, {0, beyond.y() + 36}, lengthText(blank.sizes().x()));
            drawDimension(canvas, corner, high, {std::min(beyond.x() + 48, kViewWidth - 48 - corner.x()), 0},
                          lengthText(blank.sizes().y()));
        }
        drawOrigin(canvas, raster, bench.origin);
    }
    return image;
}

Raster pathGround(const Bench& bench, const Context& context) {
    Raster raster(400, 260, Vec3(0.42, -0.9, 1.15), roomOf(bench, false).extend(bench.cuts), 4);
    if (bench.part != nullptr) raster.solid(*bench.part, bench.toMachine, kPartColour, context);
    raster.outline();
    return raster;
}

Image pathView(Raster ground, const Toolpath& path, const Context& context) {
    drawPath(ground, path, context);
    return ground.image();
}

void drawTool(Canvas& canvas, const ToolOutline& outline, const std::function<Vec2(const Vec2&)>& pixelOf) {
    const auto body = [&](const std::vector<Vec2>& half, Rgb colour) {
        std::vector<Vec2> corners;
        for (const Vec2& point : half) {
            corners.push_back(pixelOf(point));
            corners.insert(corners.begin(), pixelOf({-point.x(), point.y()}));
        }
        canvas.polygon(corners, colour);
    };
    body(outline.holder, 0x55616f);
    body(outline.shank, 0xb4bdc9);
    body(outline.shoulder, 0x98a3b1);
    body(outline.cutter, 0xd9a441);
}

Image toolView(const Tool& tool) {
    constexpr int kWidth = 400, kHeight = 104;
    const ToolOutline outline = outlineOf(tool);
    double length = outline.freeLength();
    double widest = std::max({tool.diameter, tool.shoulderDiameter, tool.shankDiameter});
    if (!tool.holderOutline.empty()) {  // The operator must see its form; only its widest part may be cut off.
        length += tool.holderOutline.back().height;
        widest = std::max(widest, tool.holderOutline[0].diameter);
    }
    const double scale = std::min(0.78 * kWidth / length, 0.62 * kHeight / widest);
    Image image{kWidth, kHeight, std::vector<Rgb>(std::size_t(kWidth) * kHeight, kPaper)};
    {
        Canvas canvas(image);
        // The holder may run off the picture.
        drawTool(canvas, outline,
                 [&](const Vec2& point) { return Vec2(6 + point.y() * scale, kHeight / 2.0 - point.x() * scale); });
    }
    return image;
}

}  // namespace burin::sheet

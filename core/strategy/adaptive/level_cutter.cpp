#include "core/strategy/adaptive/level_cutter.h"

#include <utility>
#include "core/strategy/adaptive/smoothing.h"
#include "core/strategy/finishing/side_passes.h"
#include "core/strategy/roughing/entry.h"
#include "core/strategy/roughing/rings.h"
#include "core/toolpath/pass.h"

namespace burin {
namespace {

/// A link is lifted this far, so that it does not rub the floor.
constexpr double kHair = 0.1;
/// Stock that is thinner than this, from the level up, is not worth a pass.
constexpr double kThinnestLayer = 0.05;

}  // namespace

LevelCutter::LevelCutter(const Machining& machining, const ClearingSettings& settings)
    : machining_(machining),
      settings_(settings),
      builder_(machining.builder()),
      cutter_(assemblyOf(machining.tool)[0]) {
    if (const std::optional<Probe> probe = machining.obstacles())
        shrunk_ = probe->grown(-1.05 * machining.pathTolerance());
}

bool LevelCutter::cut(const Region& area, const AdaptiveLevel& level, const Context& context) {
    level_ = level;
    here_.reset();
    // What a step-up leaves is no more than a lower terrace.
    skin_ = level.exactWalls ? std::min(settings_.stepover / 6, cutter_.radius / 15) + 0.02
                             : std::min(settings_.stepover / 4, cutter_.radius / 9);
    map_.emplace(area, *machining_.stock,
                 LevelCut{cutter_.radius, settings_.stepover, level.z + cutter_.corner + kThinnestLayer,
                          level.z + machining_.tool.cuttingLength()});
    if (map_->workArea().isEmpty()) return true;
    border_ = borderOf(area, machining_.pathTolerance());
    if (machining_.part == nullptr) drawn_.emplace(area);
    const bool entered = clear(area, context);
    if (level.exactWalls) cutWalls();
    return entered;
}

bool LevelCutter::clear(const Region& area, const Context& context) {
    PassStarts starts(*map_, area, skin_);
    Necks necks(*map_, level_.exactWalls ? border_ : std::span<const Pass>(), wallSkin());
    bool hasCut = false;
    int searchesForFins = 3;
    while (true) {
        context.checkpoint();
        std::optional<PassStarts::Start> start = starts.onBorder(position());
        if (!start) start = starts.inTheOpen(position());
        if (!start && !enter(starts) && !openNeck(necks, starts)) {
            if (!hasCut || searchesForFins-- == 0 || !map_->revealFins()) break;
            starts.noteCut({});
        }
        hasCut = true;
        if (!start) continue;
        const Course first = start->course;
        // The link is found before the pass cuts the map.
        const std::optional<LowLink> link = here_ ? lowLink(*map_, *here_, first, skin_) : std::nullopt;
        const SteeredPass pass = steer(*map_, first, start->scale);
        ++*start->attempts;
        if (pass.points.empty()) continue;
        follow(link, first);
        add(pass, starts);
    }
    return hasCut || !starts.forHelix(0);
}

/// By a helix where the stock has the most room, and on from there in a spiral.
bool LevelCutter::enter(PassStarts& starts) {
    const std::optional<Vec2> centre = starts.forHelix(kLeastHelix * 2 * cutter_.radius + kSteeringMargin);
    if (!centre) return false;
    const double room = map_->roomAt(*centre) - kSteeringMargin - 0.01;
    const double radius = std::min(room, 0.9 * std::max(cutter_.flat, cutter_.radius / 3));
    const double top =
        machining_.stock->clearOver({.radius = radius + cutter_.radius - 0.01, .flat = radius + cutter_.radius - 0.01},
                                    Box2(*centre), level_.z) +
        kThinnestLayer;
    Toolpath helix = helixDown(withZ(*centre, level_.z), radius, top, settings_.rampAngle, true);
    for (int half = 0; half < 2; ++half) {
        Move move = helix.moves.back();
        move.to = withZ(2 * *centre - xy(move.to), level_.z);
        move.kind = MoveKind::Cut;
        helix.moves.push_back(move);
    }
    constexpr int kChords = 48;
    const auto rim = [&](int i) -> Vec2 {
        return *centre + radius * Vec2(std::cos(2 * kPi * i / kChords), std::sin(2 * kPi * i / kChords));
    };
    for (int i = 0; i < kChords; ++i)
        if (isBlocked(rim(i), rim(i + 1))) return false;
    // Where the stock's grid shows nothing, this is for a fin, which may be as high as the layer.
    travelTo(top < level_.z + 2 * kThinnestLayer ? withZ(xy(helix.start), level_.top) : helix.start);
    builder_.add({.to = helix.start, .kind = MoveKind::Plunge, .feed = machining_.linking.feeds.plunge});
    down_ = true;
    for (Move move : helix.moves) {
        move.feed = machining_.linking.feeds.cut * settings_.heavyFeed;
        builder_.add(move);
    }
    for (int i = 0; i < kChords; ++i) map_->cut(rim(i), rim(i + 1));
    starts.noteCut(Box2(centre->array() - radius, centre->array() + radius));
    here_ = Course{position(), leftOf(position() - *centre).normalized()};
    if (const SteeredPass pass = steer(*map_, *here_, 0); !pass.points.empty()) add(pass, starts);
    return true;
}

/// By a slot in steps so shallow that none has a larger section than the widest cut at the full depth.
bool LevelCutter::openNeck(Necks& necks, PassStarts& starts) {
    constexpr double kDeepestSlot = 0.18;  // In diameters.
    std::optional<Polyline2> way = necks.next(position());
    if (!way) return false;
    const auto blocked =
        std::ranges::adjacent_find(*way, [&](const Vec2& a, const Vec2& b) { return isBlocked(a, b); });
    if (blocked != way->end()) way->erase(blocked + 1, way->end());
    if (way->size() < 2) return true;

    Box2 box;
    for (const Vec2& point : *way) box.extend(point);
    const double diameter = 2 * cutter_.radius, depth = level_.top - level_.z;
    const double step = std::min(kDeepestSlot * diameter, settings_.stepdown * settings_.stepover / diameter);
    const int count = int(std::ceil(depth / step));
    const double feed = machining_.linking.feeds.cut;
    for (int i = 1; i <= count; ++i) {
        const double z = level_.top - depth * i / count;
        if (i == 1) travelTo(withZ(way->front(), z));
        for (auto back = way->rbegin() + 1; i > 1 && back != way->rend(); ++back)
            builder_.add({.to = withZ(*back, builder_.position().z()), .kind = MoveKind::Link, .feed = feed});
        builder_.add(Pass{withZ(way->front(), z)}, MoveKind::Plunge);
        for (const Vec2& point : std::span(*way).subspan(1))
            builder_.add({.to = withZ(point, z), .kind = MoveKind::Cut, .feed = feed * settings_.heavyFeed});
    }
    for (std::size_t i = 1; i < way->size(); ++i) map_->cut((*way)[i - 1], (*way)[i]);
    starts.noteCut(box);
    here_.reset();
    return true;
}

void LevelCutter::add(const SteeredPass& pass, PassStarts& starts) {
    addFitted(rounded(pass.points), MoveKind::Cut);
    here_ = pass.end;
    Box2 box;
    for (const Vec2& point : pass.points) box.extend(point);
    starts.noteCut(box);
}

/// Without a link, the tool goes over the top.
void LevelCutter::follow(const std::optional<LowLink>& link, const Course& start) {
    down_ = link && !isBlocked(link->out.back(), link->in.front());
    if (!down_) return descendAt(start.at);
    addFitted(link->out, MoveKind::Link);
    addLifted(link->in.front());
    addFitted(link->in, MoveKind::Link);
}

void LevelCutter::descendAt(const Vec2& place) {
    down_ = !isBlocked(place, place);
    if (down_) travelTo(withZ(place, level_.z));
}

/// Over the whole layer, since fins may stand in it that the stock's grid does not show.
void LevelCutter::travelTo(const Vec3& target) { builder_.travelTo(target, level_.top + kHair); }

/// To a point that follows closely on the last.
void LevelCutter::stepTo(const Vec2& point, MoveKind kind) {
    if (down_ && !isBlocked(position(), point))
        builder_.add(Pass{withZ(point, level_.z)}, kind);
    else
        descendAt(point);
}

/// At rapid where that pays, and is safe however the axes arrive.
void LevelCutter::addLifted(const Vec2& to) {
    const Vec2 from = position();
    const double length = (to - from).norm();
    if (length < 3 * cutter_.radius || !down_ || isBlocked(from, to)) return stepTo(to, MoveKind::Link);
    const Vec2 heading = (to - from) / length;
    const double lifted = level_.z + kHair, margin = 1.5 * machining_.stock->cell();
    const auto isOpenWithout = [&](double ends) {
        const Box2 way = Box2(Vec2(from + heading * ends)).extend(Vec2(to - heading * ends));
        return machining_.stock->clearOver(cutter_, Box2(way.min().array() - margin, way.max().array() + margin),
                                           lifted) <= lifted &&
               (!shrunk_ || shrunk_->clearOver(way, level_.z) <= level_.z);
    };
    double ends = cutter_.radius / 4;
    while (ends < length / 4 && !isOpenWithout(ends)) ends *= 1.6;
    const bool open = ends < length / 4;
    const Vec2 slope = heading * (open ? ends : cutter_.radius);
    const double feed = machining_.linking.feeds.cut;
    builder_.add({.to = withZ(from + slope, lifted), .kind = MoveKind::Link, .feed = feed});
    builder_.add({.to = withZ(to - slope, lifted), .kind = open ? MoveKind::Rapid : MoveKind::Link, .feed = feed});
    builder_.add({.to = withZ(to, level_.z), .kind = MoveKind::Link, .feed = feed});
}

/// An arc that strays into the part gives way to its points. The area's border may also miss a thin crest, and the tool
/// then rises over that.
void LevelCutter::addFitted(const Polyline2& points, MoveKind kind) {
    Toolpath path{withZ(points.front(), level_.z)};
    stepTo(points.front(), kind);
    for (const Vec2& point : points)
        if ((point - xy(path.end())).norm() > 1e-9)
            path.moves.push_back({.to = withZ(point, level_.z), .kind = kind, .feed = machining_.linking.feeds.cut});
    auto plain = path.moves.begin();
    for (const Move& move : asArcs(path)) {
        const auto end = std::ranges::find(plain, path.moves.end(), move.to, &Move::to) + 1;
        const std::span<const Move> own(std::exchange(plain, end), end);
        const Vec3& from = path.from(std::size_t(own.data() - path.moves.data()));
        if (down_ && (builder_.position() - from).norm() < 1e-6 && !isBlocked(from, move))
            builder_.add(move);
        else
            for (const Move& step : own) stepTo(xy(step.to), kind);
    }
}

bool LevelCutter::isBlocked(const Vec3& from, const Move& move) {
    Pass chords{from};
    appendChords(from, move, machining_.pathTolerance(), chords);
    return std::ranges::adjacent_find(chords, [&](const Vec3& a, const Vec3& b) { return isBlocked(xy(a), xy(b)); }) !=
           chords.end();
}

bool LevelCutter::isBlocked(const Vec2& from, const Vec2& to) {
    // Well inside the area there is nothing to meet.
    const double room = std::min(map_->roomAt(from), map_->roomAt(to)), length = (to - from).norm();
    if (room > cutter_.radius / 4 + length) return false;
    if (drawn_ && leavesDrawing(from, to)) return true;
    return shrunk_ && shrunk_->hits(withZ(from, level_.z), withZ(to, level_.z));
}

/// The border bends round an island no tighter than the cutter, so a short move cannot cut much of a corner off.
bool LevelCutter::leavesDrawing(const Vec2& from, const Vec2& to) const {
    const double slack = 1.2 * machining_.pathTolerance();
    const int count = int((to - from).norm() / std::sqrt(2 * slack * cutter_.radius)) + 1;
    for (int i = 1; i <= count; ++i) {
        const Vec2 at = from + (to - from) * i / count;
        if (map_->roomAt(at) < map_->cell() && !drawn_->within(at, slack) && !drawn_->contains(at)) return true;
    }
    return false;
}

/// The most that the last pass along a wall takes.
double LevelCutter::wallSkin() const { return skin_ + 2 * kSteeringMargin + map_->cell() / 2; }

/// Only where no more than a skin stands.
void LevelCutter::cutWalls() {
    // Where the shank will come down beside this wall, not even a skin that is too thin for the stock's grid may stay.
    const bool besideShank = level_.top > machining_.bottom + machining_.tool.cuttingLength();
    const double radius = cutter_.radius + 1.5 * machining_.stock->cell() + machining_.allowance;
    const Profile inner =
        besideShank ? Profile{.radius = radius, .flat = radius} : cutter_.grown(-2 * machining_.pathTolerance());
    const Box2 work(map_->workArea().min().array() - cutter_.radius, map_->workArea().max().array() + cutter_.radius);
    const double deep = wallSkin();
    const auto isLight = [&](const Vec3& at) {
        return map_->roomAt(xy(at)) > -map_->cell() / 2 && map_->isClear(xy(at), deep);
    };
    const auto isCut = [&](const Vec3& at) {
        return work.contains(xy(at)) && machining_.stock->touches(inner, withZ(xy(at), level_.z + kThinnestLayer));
    };
    std::vector<Pass> passes = Wanted{isLight, cutter_.radius / 10}.of(
        Wanted{isCut, std::min(machining_.stock->cell(), cutter_.radius / 4), 12 * cutter_.radius}.of(border_));
    while (!passes.empty()) {
        Pass pass = takeNearest(passes, position());
        if (pass.size() < 2) continue;
        const Course start{xy(pass[0]), xy(pass[1] - pass[0]).normalized()};
        // The link ends a little inside, since the border itself has no margin.
        const Course inside{start.at + leftOf(start.heading) * 1.5 * kSteeringMargin, start.heading};
        follow(here_ ? lowLink(*map_, *here_, inside, deep) : std::nullopt, inside);
        for (const Vec3& point : pass) stepTo(xy(point), MoveKind::Cut);
        here_.reset();
    }
}

}  // namespace burin

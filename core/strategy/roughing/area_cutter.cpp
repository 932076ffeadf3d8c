#include "core/strategy/roughing/area_cutter.h"

#include "core/toolpath/pass.h"

namespace burin {
namespace {

Pass atLevel(Pass pass, double level) {
    for (Vec3& point : pass) point.z() = level;
    return pass;
}

double gapTo(const Pass& pass, const Vec2& from) {
    return (xy(isClosed(pass) ? nearestOn(pass, from).point : pass[0]) - from).norm();
}

/// Calls `visit` for every item, each time the one that `gap` puts nearest.
template <class Item, class Gap, class Visit>
void nearestFirst(const std::vector<Item>& items, Gap gap, Visit visit) {
    std::vector<const Item*> left;
    left.reserve(items.size());
    for (const Item& item : items) left.push_back(&item);
    while (!left.empty()) {
        const auto next = std::ranges::min_element(left, {}, [&](const Item* item) { return gap(*item); });
        visit(**next);
        left.erase(next);
    }
}

}  // namespace

AreaCutter::AreaCutter(const Machining& machining, const ClearingSettings& settings)
    : machining_(machining),
      settings_(settings),
      before_(*machining.stock),
      builder_(machining.builder()),
      cylinders_(cylindersAboveCutter(assemblyOf(machining.tool))),
      cutter_(assemblyOf(machining.tool)[0]),
      skin_(std::min({0.04, cutter_.radius / 10, settings.stepdown / 10,
                      (machining.stock->stock().box.max().z() - machining.bottom) / 10})) {
    if (const std::optional<Probe> probe = machining.obstacles())
        shrunk_ = probe->grown(-1.05 * machining.pathTolerance());
}

bool AreaCutter::cut(const ClearingArea& area, double level, double top, const Context& context) {
    area_ = &area;
    context_ = &context;
    level_ = level;
    top_ = top;
    gauge_.radius = cutter_.radius - std::min(machining_.stock->cell(), cutter_.radius) / 2;
    while (cutter_.rise(gauge_.radius) > (top - level) / 2) gauge_.radius *= 0.9;
    gauge_.height = level + cutter_.rise(gauge_.radius) + skin_;
    gauge_.heavyAngle =
        std::min(165.0, 30 + degrees(std::acos(std::max(-1.0, 1 - settings_.stepover / gauge_.radius))));
    down_ = false;
    entered_ = true;
    hasCut_ = false;
    // Untouched stock that is open at a side is eaten from there. Else the tool works out from the middle, which is
    // where a larger one has made room. Either way the walls come last.
    if (!settings_.rest && openingNear(position())) {
        cutInward(area.rings);
        cutLoops(area.rings.loops, Toward::Walls);
    } else {
        cutOutward(area.rings);
    }
    // One corner that the holder keeps the tool from entering does not end the work on the rest.
    if (entered_ || !hasCut_ || cylinders_.empty()) return entered_;
    heldOff_ = true;
    return true;
}

void AreaCutter::cutOutward(const Ring& ring) {
    nearestFirst(
        ring.inner, [&](const Ring& inner) { return gapTo(inner.loops[0], position()); },
        [&](const Ring& inner) { cutOutward(inner); });
    cutLoops(ring.loops, Toward::Walls);
}

void AreaCutter::cutInward(const Ring& ring) {
    nearestFirst(
        ring.inner, [&](const Ring& inner) { return gapTo(inner.loops[0], position()); },
        [&](const Ring& inner) {
            cutLoops(inner.loops, Toward::Middle);
            cutInward(inner);
        });
}

void AreaCutter::cutLoops(const std::vector<Pass>& loops, Toward toward) {
    std::vector<Pass> passes;
    for (const Pass& loop : loops) {
        context_->checkpoint();
        Pass pass = atLevel(loop, level_);
        // A clockwise cutter climbs with the stock on its right, which is the walls' side of a ring.
        if (settings_.climb != (toward == Toward::Walls)) std::ranges::reverse(pass);
        for (Pass& stretch : wantedOf(pass)) passes.push_back(std::move(stretch));
    }
    nearestFirst(
        passes, [&](const Pass& pass) { return gapTo(pass, position()); }, [&](const Pass& pass) { cutPass(pass); });
}

std::vector<Pass> AreaCutter::wantedOf(const Pass& pass) const {
    const Profile inner =
        cutter_.grown(settings_.rest ? -std::max(skin_, std::min(settings_.leastRest, 0.7 * cutter_.radius)) : 0);

    return stretchesOf(pass, cutter_.radius / 3, 4 * cutter_.radius, [&](const Vec3& at, const Vec2&) {
        return (!focus_ || focus_->contains(xy(at))) && before_.touches(inner, at);
    });
}

void AreaCutter::findWork(const Ring& ring, double level, std::vector<Box2>& boxes) const {
    for (const Pass& loop : ring.loops) {
        for (const Pass& stretch : wantedOf(atLevel(loop, level))) {
            Box2& box = boxes.emplace_back();
            for (const Vec3& point : stretch) box.extend(xy(point));
        }
    }
    for (const Ring& inner : ring.inner) findWork(inner, level, boxes);
}

/// A move that is not clear, over a neck or a crest that the area's border missed, is left out.
void AreaCutter::cutPass(Pass pass) {
    context_->checkpoint();
    if (std::ranges::adjacent_find(pass, [&](const Vec3& a, const Vec3& b) { return meetsStock(a, b); }) !=
        pass.end()) {
        heldOff_ = true;
        pass = subdivided(pass, cutter_.radius / 2);
    }
    for (std::size_t i = 1; i < pass.size(); ++i) {
        if (!blocked(pass[i - 1], pass[i], i > 1 ? Known::Start : Known::Neither)) continue;
        if (i > 1) cutPass(Pass(pass.begin(), pass.begin() + std::ptrdiff_t(i)));
        pass.erase(pass.begin(), pass.begin() + std::ptrdiff_t(i));
        i = 0;
    }
    if (pass.size() < 2) return;
    if (reach(pass)) {
        feedAlong(pass, MoveKind::Cut);
        hasCut_ = true;
    } else {
        entered_ = false;
    }
}

/// Brings the tool to the pass, by the gentlest way there is. A closed pass is turned to start where the tool arrives.
bool AreaCutter::reach(Pass& pass) {
    const auto startNear = [&](const Vec2& at) {
        if (isClosed(pass)) pass = startingAt(pass, nearestOn(pass, at));
    };
    const double diameter = machining_.tool.diameter;
    const double worthAvoidingARamp = (top_ - level_) / std::tan(radians(settings_.rampAngle)) + 12 * diameter;
    startNear(position());
    const bool free = inAir(xy(pass[0]));
    std::optional<Vec2> opening = settings_.rest ? airBeside(xy(pass[0])) : std::nullopt;
    if (!opening && free) opening = xy(pass[0]);
    if (down_ && follow(xy(pass[0]), !opening ? kInfinity : (!settings_.rest ? 20 : free ? 3 : 8) * diameter))
        return true;

    if (!opening) opening = openingNear(xy(pass[0]));
    if (opening && lengthOf(routeWithin(area_->border, *opening, xy(pass[0]))) < worthAvoidingARamp) {
        startNear(*opening);
        if (!stepDownAt(*opening)) builder_.travelTo(withZ(*opening, level_));
        down_ = true;
        if (follow(xy(pass[0]), kInfinity)) return true;
    }
    down_ = descend(pass);
    if (down_) startNear(position());
    return down_ && follow(xy(pass[0]), kInfinity);
}

bool AreaCutter::follow(const Vec2& target, double longest) {
    const Pass route = atLevel(routeWithin(area_->border, position(), target), level_);
    if (lengthOf(route) > longest) return false;
    for (std::size_t i = 1; i < route.size(); ++i)
        if (blocked(route[i - 1], route[i])) return false;
    feedAlong(route, MoveKind::Link);
    return true;
}

/// Where a larger tool has left room to come down at rapid, so that this one need not follow a clean wall to get there.
std::optional<Vec2> AreaCutter::airBeside(const Vec2& target) {
    constexpr int kDirections = 12;
    const double margin = 3 * machining_.stock->cell();
    for (const double radii : {0.7, 1.5, 3.0}) {
        for (int i = 0; i < kDirections; ++i) {
            const double angle = 2 * kPi * i / kDirections;
            const Vec2 at = target + radii * cutter_.radius * Vec2(std::cos(angle), std::sin(angle));
            if (!machining_.stock->touches(cutter_.grown(margin), withZ(at, level_ + margin + skin_)) &&
                contains(area_->region, at) && inAir(at))
                return at;
        }
    }
    return std::nullopt;
}

/// The nearest place in the area where the tool can go straight down: beside the stock, or in a drilled hole.
std::optional<Vec2> AreaCutter::openingNear(const Vec2& target) {
    std::optional<Vec2> best;
    const auto nearer = [&](const Vec2& at) { return !best || (at - target).norm() < (*best - target).norm(); };
    for (const Pass& loop : area_->border) {
        for (const Vec3& point : subdivided(loop, cutter_.radius)) {
            if (before_.stock().distanceTo(xy(point)) > cutter_.radius && nearer(xy(point))) best = xy(point);
        }
    }
    if (best && blocked(withZ(*best, level_), withZ(*best, level_))) best.reset();
    for (const Vec2& hole : settings_.drilled)
        if (nearer(hole) && contains(area_->region, hole) && inAir(hole)) best = hole;
    return best;
}

/// In a corner the tool goes back through the air for the next level, without a retract.
bool AreaCutter::stepDownAt(const Vec2& opening) {
    if (!focus_ || !builder_.started()) return false;
    const Vec3 here = builder_.position(), above = withZ(opening, here.z());
    if (here.z() <= level_ || here.z() > top_ + skin_ || (above - here).norm() > 12 * cutter_.radius ||
        blocked(here, above))
        return false;
    const Profile inner = cutter_.grown(-skin_);
    if (std::ranges::any_of(subdivided({here, above}, cutter_.radius / 4),
                            [&](const Vec3& at) { return machining_.stock->touches(inner, at); }))
        return false;
    builder_.add(Pass{above, withZ(opening, level_)}, MoveKind::Link);
    return true;
}

/// A helix where there is room for one, or where the pass is a loop too small to ramp along; else a ramp.
bool AreaCutter::descend(const Pass& pass) {
    // A circle is 6.3 times as long as its radius, a triangle 10.4 times, and a slot three times its width 14.3 times.
    constexpr double kRoundEnough = 14;
    const double radius = cutter_.radius;
    const double ample = radius / 3 + settings_.wallStock + machining_.tolerance;
    const Room atStart{xy(pass[0]), distanceToBorder(area_->region, xy(pass[0]))};
    if (settings_.helix && atStart.radius > ample && helixIn(atStart)) return true;

    Box2 extent;
    for (const Vec3& point : pass) extent.extend(xy(point));
    const Vec2 middle = contains(area_->region, extent.center()) ? extent.center() : xy(pass[0]);
    const Room widest = roomNear(area_->region, middle, radius + settings_.wallStock);
    const bool suits = widest.radius > ample || lengthOf(pass) < kRoundEnough * widest.radius;
    if (settings_.helix && isClosed(pass) && suits && helixIn(widest)) return true;

    const Pass wall = atLevel(area_->border[0], level_);
    for (const Pass& along : {pass, startingAt(wall, nearestOn(wall, xy(pass[0])))}) {
        const std::optional<Toolpath> ramp = rampDown(along, std::max(6 * radius, 2.0), kShortestRamp * 2 * radius,
                                                      top_ + 2 * skin_, settings_.rampAngle);
        if (ramp && addIfClear(*ramp)) return true;
    }
    return helixIn(widest);
}

/// One that is smaller than the cutter's radius leaves no stud. In a tight hole it leaves less for the wall's pass.
bool AreaCutter::helixIn(const Room& room) {
    if (room.radius < kLeastHelix * 2 * cutter_.radius) return false;
    const double spare = std::min(settings_.wallStock + machining_.tolerance, room.radius / 3);
    return addIfClear(helixDown(withZ(room.centre, level_), std::min(room.radius - spare, 0.9 * cutter_.radius),
                                top_ + 2 * skin_, settings_.rampAngle, settings_.climb));
}

/// In a hole, the tool goes from the end of one level to the start of the next without a retract.
bool AreaCutter::crossTo(const Vec3& start) {
    if (!builder_.started()) return false;
    const Vec3 here = builder_.position();
    if (here.z() <= level_ || here.z() > start.z() || xy(start - here).norm() > 2 * cutter_.radius ||
        distanceToBorder(area_->region, xy(here)) > machining_.pathTolerance())
        return false;
    const Pass route = atLevel(routeWithin(area_->border, xy(here), xy(start)), start.z());
    if (lengthOf(route) > 4 * cutter_.radius) return false;
    for (std::size_t i = 1; i < route.size(); ++i)
        if (blocked(route[i - 1], route[i])) return false;
    builder_.add(route, MoveKind::Link);
    return true;
}

bool AreaCutter::addIfClear(const Toolpath& entry) {
    Pass chords{entry.start};
    for (std::size_t i = 0; i < entry.moves.size(); ++i)
        appendChords(entry.from(i), entry.moves[i], machining_.pathTolerance(), chords);
    for (std::size_t i = 1; i < chords.size(); ++i)
        if (blocked(chords[i - 1], chords[i])) return false;
    if (!crossTo(entry.start)) builder_.travelTo(entry.start);
    for (Move move : entry.moves) {
        move.feed = machining_.linking.feeds.cut * settings_.heavyFeed;
        builder_.add(move);
    }
    return true;
}

/// Where the part holds the holder off, stock stays. Far enough down, the holder reaches that stock too.
bool AreaCutter::meetsStock(const Vec3& from, const Vec3& to) const {
    if (heldOff_ && meetsLeftStock(from, to)) return true;
    // Rest roughing passes over thin stock, which may then stand above the flutes at a lower level.
    if (settings_.rest && meetsStockAboveFlutes(from, to, 1.5)) return true;
    const StockField& stock = *machining_.stock;
    const double lowest = std::min(from.z(), to.z());
    return std::ranges::any_of(cylinders_, [&](Profile body) {
        if (lowest + body.base <= top_ || lowest + body.base >= stock.stock().box.max().z()) return false;
        body.flat = body.radius += stock.cell();
        return stock.engagement(body.radius, withZ(xy(from), lowest), withZ(xy(to), lowest), body.base) > body.base ||
               stock.touches(body, withZ(xy(from), lowest));
    });
}

/// Under a pass that was left out, stock stands above `top_`, and a cut there would be deeper than the stepdown.
bool AreaCutter::meetsLeftStock(const Vec3& from, const Vec3& to) const {
    const StockField& stock = *machining_.stock;
    const Vec3 start = withZ(xy(from), level_), end = withZ(xy(to), level_);
    if (meetsStockAboveFlutes(from, to, 1)) return true;
    const Profile inner = cutter_.grown(-2 * skin_ - machining_.tolerance);
    return std::ranges::any_of(subdivided({start, end}, cutter_.radius / 4),
                               [&](const Vec3& at) { return stock.touches(inner, withZ(xy(at), top_)); });
}

/// Stock does not count that is thinner than `tolerances` times those of the path.
bool AreaCutter::meetsStockAboveFlutes(const Vec3& from, const Vec3& to, double tolerances) const {
    const double flutes = machining_.tool.fluteLength, highest = flutes + skin_;
    const double rim = cutter_.radius -
                       std::min(tolerances * (machining_.tolerance + StockField::kChordDeviation), cutter_.radius / 4);
    return flutes > 0 &&
           machining_.stock->engagement(rim, withZ(xy(from), level_), withZ(xy(to), level_), highest) > highest;
}

bool AreaCutter::blocked(const Vec3& from, const Vec3& to, Known known) {
    return (shrunk_ && shrunk_->hits(from, to, known)) || meetsStock(from, to);
}

bool AreaCutter::inAir(const Vec2& at) {
    return !machining_.stock->touches(cutter_.grown(-skin_), withZ(at, level_)) &&
           !blocked(withZ(at, level_), withZ(at, level_));
}

/// Whether the stock wraps further round the cutter than the stepover makes it do along a straight pass.
bool AreaCutter::isHeavy(const Vec2& at, const Vec2& direction) const {
    constexpr int kSamples = 18;
    static const std::array<Vec2, kSamples> front = [] {
        std::array<Vec2, kSamples> turns;
        for (int i = 0; i < kSamples; ++i)
            turns[i] = Vec2(std::sin(kPi * (i + 0.5) / kSamples), std::cos(kPi * (i + 0.5) / kSamples));
        return turns;
    }();
    int buried = 0;
    for (const Vec2& turn : front) {
        const Vec2 edge = at + (direction * turn.x() + leftOf(direction) * turn.y()) * gauge_.radius;
        buried += machining_.stock->heightAt(edge) > gauge_.height ? 1 : 0;
    }
    return buried * 180.0 / kSamples > gauge_.heavyAngle;
}

void AreaCutter::feedAlong(const Pass& pass, MoveKind kind) {
    const double full = machining_.linking.feeds.cut;
    for (std::size_t i = 1; i < pass.size(); ++i) {
        const Vec3 step = pass[i] - pass[i - 1];
        const double run = step.norm();
        if (run < 1e-9) continue;
        const int count = int(std::ceil(run / std::max(cutter_.radius / 4, machining_.stock->cell())));
        const auto at = [&](int piece) -> Vec3 {
            return piece == count ? pass[i] : pass[i - 1] + step * piece / count;
        };
        std::vector<double> feeds;
        for (int piece = 1; piece <= count; ++piece)
            feeds.push_back(isHeavy(xy(at(piece)), xy(step) / run) ? full * settings_.heavyFeed : full);
        for (int piece = 1; piece <= count; ++piece)
            if (piece == count || feeds[piece] != feeds[piece - 1])
                builder_.add({.to = at(piece), .kind = kind, .feed = feeds[piece - 1]});
    }
}

}  // namespace burin

#include "core/toolpath/pass.h"
#include "core/base/bisect.h"

namespace burin {
namespace {

double runOf(const Pass& pass, std::size_t move) { return xy(pass[move + 1] - pass[move]).norm(); }

void appendDistinct(Pass& pass, const Vec3& point) {
    if (pass.empty() || (pass.back() - point).squaredNorm() > 1e-18) pass.push_back(point);
}

/// A place at which a pass starts or stops being wanted.
struct Switch {
    PassPoint at;
    double distance;
};

/// In pairs: on, then off.
std::vector<Switch> switchesOf(const Pass& pass, double step,
                               const std::function<bool(const Vec3&, const Vec2&)>& wanted) {
    std::vector<Switch> switches;
    double distance = 0;
    for (std::size_t move = 0; move + 1 < pass.size(); distance += (pass[move + 1] - pass[move]).norm(), ++move) {
        const double run = (pass[move + 1] - pass[move]).norm();
        if (run < 1e-9) continue;
        const auto at = [&](double t) -> Vec3 { return pass[move] + (pass[move + 1] - pass[move]) * t; };
        const Vec2 direction = xy(pass[move + 1] - pass[move]).normalized();
        const int count = int(std::ceil(run / step));
        const double margin = std::min(0.5, step / 200 / run);  // At a corner itself, there is no one direction.
        for (int i = 0; i <= count; ++i) {
            double low = std::max(0.0, (i - 1.0) / count);
            double high = std::clamp(double(i) / count, margin, 1 - margin);
            const bool on = switches.size() % 2 == 1;
            if (wanted(at(high), direction) == on) continue;
            while (i > 0 && (high - low) * run > step / 100)
                bisect(low, high, [&](double share) { return wanted(at(share), direction) == on; });
            const double t = on || i == 0 ? low : high;
            switches.push_back({{move, at(t)}, distance + t * run});
        }
    }
    if (switches.size() % 2 == 1) switches.push_back({{pass.size() - 2, pass.back()}, distance});
    return switches;
}

void appendBetween(const Pass& pass, const PassPoint& from, const PassPoint& to, Pass& out) {
    appendDistinct(out, from.point);
    for (std::size_t i = from.move + 1; i <= to.move; ++i) appendDistinct(out, pass[i]);
    appendDistinct(out, to.point);
}

}  // namespace

double lengthOf(const Pass& pass) {
    double length = 0;
    for (std::size_t i = 1; i < pass.size(); ++i) length += (pass[i] - pass[i - 1]).norm();
    return length;
}

PassPoint nearestOn(const Pass& pass, const Vec2& to) {
    PassPoint best{0, pass[0]};
    double least = kInfinity;
    for (std::size_t move = 0; move + 1 < pass.size(); ++move) {
        const Vec3 step = pass[move + 1] - pass[move];
        const double t = (to - xy(pass[move])).dot(xy(step)) / std::max(xy(step).squaredNorm(), 1e-300);
        const Vec3 point = pass[move] + step * std::clamp(t, 0.0, 1.0);
        if (const double distance2 = (xy(point) - to).squaredNorm(); distance2 < least) {
            least = distance2;
            best = {move, point};
        }
    }
    return best;
}

PassPoint pointAt(const Pass& pass, double distance) {
    for (std::size_t move = 0; move + 1 < pass.size(); ++move) {
        const double run = runOf(pass, move);
        if (distance < run) return {move, pass[move] + (pass[move + 1] - pass[move]) * (distance / run)};
        distance -= run;
    }
    return {pass.size() - 2, pass.back()};
}

Pass upTo(const Pass& pass, const PassPoint& end) {
    Pass head;
    appendBetween(pass, {0, pass[0]}, end, head);
    return head;
}

Pass startingAt(const Pass& loop, const PassPoint& start) {
    Pass turned;
    appendBetween(loop, start, {loop.size() - 2, loop.back()}, turned);
    appendBetween(loop, {0, loop[0]}, start, turned);
    turned.back() = turned.front();
    return turned;
}

Pass subdivided(const Pass& pass, double longest) {
    Pass points{pass.front()};
    for (std::size_t move = 0; move + 1 < pass.size(); ++move) {
        const int count = int(std::ceil(runOf(pass, move) / longest));
        for (int i = 1; i < count; ++i) points.emplace_back(pass[move] + (pass[move + 1] - pass[move]) * i / count);
        points.push_back(pass[move + 1]);
    }
    return points;
}

std::vector<Pass> stretchesOf(const Pass& pass, double step, double bridge,
                              const std::function<bool(const Vec3&, const Vec2&)>& wanted) {
    const std::vector<Switch> switches = switchesOf(pass, step, wanted);
    std::vector<Pass> stretches;
    for (std::size_t on = 0; on < switches.size();) {
        std::size_t off = on + 1;
        while (off + 1 < switches.size() && switches[off + 1].distance - switches[off].distance <= bridge) off += 2;
        appendBetween(pass, switches[on].at, switches[off].at, stretches.emplace_back());
        on = off + 1;
    }
    if (isClosed(pass) && !switches.empty()) {
        if (lengthOf(pass) - switches.back().distance + switches.front().distance <= bridge + 1e-9) {
            if (stretches.size() == 1) return {pass};
            appendBetween(pass, switches.back().at, {pass.size() - 2, pass.back()}, stretches.back());
            appendBetween(pass, {0, pass[0]}, switches.front().at, stretches.back());
            for (const Vec3& point : stretches.front()) appendDistinct(stretches.back(), point);
            stretches.erase(stretches.begin());
        }
    }
    std::erase_if(stretches, [](const Pass& stretch) { return stretch.size() < 2; });
    return stretches;
}

}  // namespace burin

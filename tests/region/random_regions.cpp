#include "tests/region/random_regions.h"

#include <random>

#include "core/region/boolean.h"
#include "core/region/offset.h"

namespace burin::test {
namespace {

class Dice {
public:
    explicit Dice(unsigned seed) : engine_(seed) {}

    double real(double low, double high) { return low + (high - low) * (engine_() / 4294967296.0); }
    double logarithmic(double low, double high) { return std::exp(real(std::log(low), std::log(high))); }
    int whole(int low, int high) { return low + static_cast<int>(engine_() % (high - low + 1)); }
    bool coin() { return whole(0, 1) == 1; }
    double sign() { return coin() ? 1 : -1; }
    Vec2 point(double reach) {
        const double x = real(-reach, reach);
        return {x, real(-reach, reach)};
    }

private:
    std::mt19937 engine_;
};

Vec2 polar(double radius, double angle) { return radius * Vec2(std::cos(angle), std::sin(angle)); }

Loop star(Dice& dice, const Vec2& centre, double radius, int corners) {
    Loop loop;
    for (int i = 0; i < corners; ++i) {
        const double angle = 2 * kPi * (i + dice.real(0, 0.9)) / corners;
        loop.push_back({centre + polar(radius * dice.real(0.3, 1), angle)});
    }
    return loop;
}

OffsetTrial stars(Dice& dice) {
    std::vector<Loop> loops = {star(dice, {0, 0}, 30, dice.whole(3, 60))};
    for (int i = dice.whole(0, 5); i > 0; --i) loops.push_back(star(dice, dice.point(20), 4, 7));
    return {"stars", makeRegion(loops), dice.sign() * dice.logarithmic(0.02, 20)};
}

OffsetTrial tangle(Dice& dice) {
    Loop loop;
    const bool onGrid = dice.coin();
    for (int i = dice.whole(4, 25); i > 0; --i) {
        loop.push_back({onGrid ? Vec2(4 * dice.point(4).array().round()) : dice.point(20)});
    }
    return {"a loop that crosses itself", makeRegion({loop}), dice.sign() * dice.whole(1, 12) / 4};
}

OffsetTrial cells(Dice& dice) {
    std::vector<Region> squares;
    const int size = dice.whole(2, 10);
    const double share = dice.real(0.4, 0.95);
    for (int x = 0; x < size; ++x) {
        for (int y = 0; y < size; ++y) {
            const Vec2 corner(2 * x, 2 * y);
            if (dice.real(0, 1) < share) squares.push_back({{rectangleLoop({corner, corner + Vec2(2, 2)})}});
        }
    }
    const double distance = dice.coin() ? dice.whole(1, 6) / 2.0 : std::sqrt(dice.whole(1, 10));
    return {"cells of a grid", unite(squares), dice.sign() * distance};
}

Loop roundedRectangle(const Vec2& centre, const Vec2& half, double radius) {
    Loop loop;
    for (int i = 0; i < 4; ++i) {
        const Vec2 corner =
            centre + Vec2(i == 0 || i == 3 ? 1 : -1, i < 2 ? 1 : -1).cwiseProduct(half - Vec2(radius, radius));
        loop.push_back({corner + polar(radius, i * kPi / 2), std::tan(kPi / 8)});
        loop.push_back({corner + polar(radius, (i + 1) * kPi / 2)});
    }
    return loop;
}

OffsetTrial plate(Dice& dice) {
    std::vector<Loop> loops = {roundedRectangle({0, 0}, {16, 12}, dice.whole(1, 6))};
    for (int x = -8; x <= 8; x += 8) {
        for (int y = -4; y <= 4; y += 8) {
            const int kind = dice.whole(0, 3);
            if (kind == 0) loops.push_back(circleLoop({x, y}, dice.whole(1, 4)));
            if (kind == 1) loops.push_back(roundedRectangle({x, y}, {3, 2}, dice.whole(0, 2)));
        }
    }
    return {"a plate with round corners and holes", makeRegion(loops), dice.sign() * dice.whole(1, 14) / 2};
}

OffsetTrial bulges(Dice& dice) {
    Loop loop = star(dice, {0, 0}, 25, dice.whole(2, 12));
    const double most = dice.logarithmic(1e-5, 3);
    for (LoopVertex& vertex : loop) vertex.bulge = dice.coin() ? dice.real(-most, most) : dice.real(0, 0.3);
    return {"random bulges", makeRegion({loop}), dice.sign() * dice.logarithmic(0.05, 15)};
}

OffsetTrial noisy(Dice& dice) {
    const int count = dice.whole(100, 700);
    const double noise = dice.logarithmic(1e-6, 0.2);
    const double wave = dice.real(0, 4);
    const int lobes = dice.whole(2, 9);
    Loop loop;
    for (int i = 0; i < count; ++i) {
        const double angle = 2 * kPi * i / count;
        loop.push_back({polar(10 + wave * std::sin(lobes * angle), angle) + dice.point(noise)});
        // Cutter-location contours have clusters of points where the contact changes.
        for (int extra = dice.whole(-30, 3); extra > 0; --extra) {
            loop.push_back({loop.back().point + dice.point(dice.logarithmic(1e-7, 1e-3))});
        }
    }
    return {"a noisy contour", makeRegion({loop}), dice.sign() * dice.logarithmic(0.05, 6)};
}

OffsetTrial nearCircle(Dice& dice) {
    const int count = dice.whole(3, 200);
    const double rounding = std::pow(10, dice.whole(2, 12));
    Loop loop;
    for (int i = 0; i < count; ++i)
        loop.push_back({(polar(5, 2 * kPi * i / count) * rounding).array().round() / rounding});
    const double distance = 5 * std::cos(kPi / count) + dice.whole(-1, 1) * dice.logarithmic(1e-6, 0.1);
    if (dice.coin()) return {"a regular polygon", makeRegion({loop}), -distance};
    return {"a regular hole", makeRegion({loop, circleLoop({0, 0}, 8)}), distance};
}

OffsetTrial spiral(Dice& dice) {
    const int count = dice.whole(12, 120);
    const double width = dice.real(0.3, 3);
    Loop loop(2 * count);
    for (int i = 0; i < count; ++i) {
        const double angle = 5 * kPi * i / count;
        loop[i] = {polar(2 + width + 2 * angle / kPi, angle)};
        loop[2 * count - 1 - i] = {polar(2 + 2 * angle / kPi, angle)};
    }
    return {"a spiral", makeRegion({loop}), dice.coin() ? -width / 2 * dice.real(0.8, 1) : dice.real(0.2, 4)};
}

/// Spikes that share their tips, and discs that touch with cusps between them. `makeRegion` would make chords of these.
OffsetTrial touching(Dice& dice) {
    Region region;
    const double step = dice.real(0.2, 1.5);
    for (int i = dice.whole(2, 4); i > 0; --i) {
        region.loops.push_back({{Vec2(0, 0)}, {polar(6, i * step)}, {polar(6, (i + dice.real(0.01, 0.9)) * step)}});
    }
    region.loops.push_back(circleLoop({10, 0}, 2));
    region.loops.push_back(circleLoop({13, 0}, 1));
    Loop& cusped = region.loops.emplace_back();
    for (int i = 0; i < 4; ++i) cusped.push_back({Vec2(-11, 0) + polar(3, i * kPi / 2), -std::tan(kPi / 8)});
    return {"loops that touch", region, dice.sign() * dice.whole(1, 12) / 4};
}

constexpr std::array kFamilies = {stars, tangle, cells, plate, bulges, noisy, nearCircle, spiral, touching};

}  // namespace

OffsetTrial randomTrial(unsigned seed) {
    Dice dice(seed);
    OffsetTrial trial = kFamilies[seed % kFamilies.size()](dice);
    if (dice.whole(0, 2) == 0) {
        const Eigen::Rotation2Dd turn(dice.coin() ? kPi / 4 : dice.real(0, 7));
        const Vec2 shift = dice.point(dice.logarithmic(1, 1e4));
        for (Loop& loop : trial.region.loops) {
            for (LoopVertex& vertex : loop) vertex.point = turn * vertex.point + shift;
        }
        trial.family += ", moved";
    }
    for (int again = dice.whole(-3, 2); again > 0; --again) {
        const Region result = offsetRegion(trial.region, trial.distance);
        if (result.empty()) break;
        const bool chords = dice.whole(0, 2) == 0;
        trial.region = chords ? unite(result, Region(), 0.005) : result;
        trial.distance *= dice.whole(0, 3) == 0 ? dice.sign() * dice.real(0.2, 1.5) : -1;
        trial.family += chords ? ", offset and made chords" : ", offset";
    }
    return trial;
}

}  // namespace burin::test

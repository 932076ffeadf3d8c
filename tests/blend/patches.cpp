#include "tests/blend/patches.h"

namespace burin::test {
namespace {

std::array<Vec3, 2> slopesOf(const Patch& patch, double u, double v) {
    constexpr double kStep = 1e-5;
    return {(patch(u + kStep, v) - patch(u - kStep, v)) / (2 * kStep),
            (patch(u, v + kStep) - patch(u, v - kStep)) / (2 * kStep)};
}

}  // namespace

Contact contactOn(const Patch& patch, double u, double v) {
    const auto [alongU, alongV] = slopesOf(patch, u, v);
    return {patch(u, v), alongU.cross(alongV).normalized()};
}

double heightOver(const Patch& patch, const Vec3& point) {
    Vec2 at(0.5, 0.5);
    for (int i = 0; i <= 10; ++i)
        for (int j = 0; j <= 10; ++j)
            if ((patch(i / 10.0, j / 10.0) - point).norm() < (patch(at.x(), at.y()) - point).norm())
                at = Vec2(i, j) / 10;
    for (int round = 0; round < 40; ++round) {
        const auto [alongU, alongV] = slopesOf(patch, at.x(), at.y());
        const Vec3 miss = point - patch(at.x(), at.y());
        at += 0.5 * Vec2(miss.dot(alongU) / alongU.squaredNorm(), miss.dot(alongV) / alongV.squaredNorm());
    }
    const Contact foot = contactOn(patch, at.x(), at.y());
    return (point - foot.point).dot(foot.normal);
}

MachiningData zigzagOver(const Patch& patch, int count, double cutterRadius) {
    MachiningData data{.runs = {{}}, .contacts = cutterRadius == 0, .cutterRadius = cutterRadius};
    for (int row = 0; row < count; ++row) {
        for (int i = 0; i < count; ++i) {
            const Contact contact =
                contactOn(patch, (row % 2 == 0 ? i : count - 1 - i) / (count - 1.0), row / (count - 1.0));
            data.runs[0].push_back(data.contacts ? contact : Contact{contact.point + cutterRadius * contact.normal});
        }
    }
    return data;
}

Patch slopePatch(double angle, double from, double to, double yFrom, double yTo) {
    return [=](double u, double v) {
        const double along = from + (to - from) * u;
        return Vec3(along * std::cos(radians(angle)), yFrom + (yTo - yFrom) * v, along * std::sin(radians(angle)));
    };
}

Patch floorPatch(double half, double z) {
    return [=](double u, double v) { return Vec3(half * (2 * u - 1), half * (2 * v - 1), z); };
}

Patch spherePatch(double radius, double from, double to) {
    return [=](double u, double v) -> Vec3 {
        const double round = 2 * kPi * u + 0.1, latitude = radians(from + (to - from) * v);
        return radius *
               Vec3(std::cos(round) * std::cos(latitude), std::sin(round) * std::cos(latitude), std::sin(latitude));
    };
}

}  // namespace burin::test

#include "core/blend/changing_radius.h"

#include <fmt/format.h>

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/blend/spine.h"

namespace burin {
namespace {

class BallSettler {
public:
    BallSettler(const std::array<const Sheet*, 2>& sheets, const Context& context)
        : sheets_(sheets), nearest_{NearestPlaces(sheets[0]->mesh, context), NearestPlaces(sheets[1]->mesh, context)} {}

    /// The ball of `offset` across the spine from `from`, whose own is `before`.
    BlendSection grown(const BlendSection& from, double before, double offset) const {
        constexpr int kRounds = 6;
        std::array<Contact, 2> contacts;
        for (int k = 0; k < 2; ++k) contacts[k] = {from.centre - before * from.normals[k], from.normals[k]};
        BlendSection ball = ballOn(contacts[0], contacts[1], offset);
        double beyond = 0;
        for (int round = 0; round < kRounds; ++round) {
            beyond = 0;
            for (int k = 0; k < 2; ++k) {
                const Vec3 guess = ball.centre - offset * ball.normals[k];
                const auto found = nearest_[k].within(guess, kInfinity);
                if (!found) continue;
                const Contact actual = contactAt(*sheets_[k], found->place);
                const Vec3 miss = guess - actual.point;
                contacts[k] = {guess - actual.normal * miss.dot(actual.normal), actual.normal};
                beyond = std::max(beyond, std::abs(miss.dot(actual.normal.cross(ball.forward().normalized()))));
            }
            ball = ballOn(contacts[0], contacts[1], offset);
        }
        if (beyond > std::abs(offset) / 10 || isTangent(ball) || isBlocked(ball.centre, std::abs(offset)))
            throw InputError(fmt::format("a radius of {} mm does not fit near ({}, {}, {})",
                                         formatNumber(std::abs(offset), 2), formatNumber(from.centre.x(), 2),
                                         formatNumber(from.centre.y(), 2), formatNumber(from.centre.z(), 2)));
        return ball;
    }

private:
    bool isBlocked(const Vec3& centre, double radius) const {
        return std::ranges::any_of(std::array{0, 1}, [&](int k) {
            const auto found = nearest_[k].within(centre, 0.98 * radius);
            return found &&
                   (found->point - centre).norm() < 0.98 * radius - bulgeOf(*sheets_[k], found->place.triangle);
        });
    }

    std::array<const Sheet*, 2> sheets_;
    std::array<NearestPlaces, 2> nearest_;
};

std::vector<BlendSection> closeSections(const Blend& blend) {
    const double stride = std::abs(blend.offset) / 16;
    std::vector<BlendSection> sections{blend.sections[0]};
    for (std::size_t i = 1; i < blend.sections.size(); ++i) {
        const int parts = int((blend.sections[i].centre - blend.sections[i - 1].centre).norm() / stride) + 1;
        for (int k = 1; k <= parts; ++k)
            sections.push_back(between(blend.sections[i - 1], blend.sections[i], double(k) / parts));
    }
    return sections;
}

/// A ball that grows touches its envelope in a small circle, square to the spine and through both contacts.
void leanSections(Blend& blend) {
    std::vector<BlendSection>& sections = blend.sections;
    const std::size_t last = sections.size() - 1;
    for (std::size_t i = 0; i <= last; ++i) {
        const std::size_t before = i > 0          ? i - 1
                                   : blend.closed ? last - 1
                                                  : 0,
                          after = i < last       ? i + 1
                                  : blend.closed ? 1
                                                 : last;
        const Vec3 chord = (sections[i].normals[1] - sections[i].normals[0]).normalized();
        const Vec3 way = sections[after].centre - sections[before].centre,
                   along = (way - chord * way.dot(chord)).normalized();
        sections[i].lean = along * along.dot(sections[i].normals[0]);
    }
}

}  // namespace

Blend withChangingRadius(const Blend& smallest, const std::array<const Sheet*, 2>& sheets,
                         const BlendSettings& settings, const Context& context) {
    const BallSettler settler(sheets, context);
    const double endRadius = settings.endRadius.value_or(settings.radius),
                 largest = std::max(settings.radius, endRadius);
    const std::vector<BlendSection> first = closeSections(smallest);
    Blend blend{std::copysign(largest, smallest.offset), first, smallest.closed};
    for (int round = 0; round < 2; ++round) {  // The second measures along the spine that the first has found.
        const std::vector<BlendSection> measured = blend.sections;
        const double length = spineLength(blend);
        double along = 0;
        for (std::size_t i = 0; i < first.size(); ++i) {
            context.checkpoint();
            if (i > 0) along += (measured[i].centre - measured[i - 1].centre).norm() / length;
            const double share = blend.closed ? square(std::sin(kPi * along)) : along;
            const double scale = std::lerp(settings.radius, endRadius, share) / largest;
            blend.sections[i] = settler.grown(first[i], smallest.offset, blend.offset * scale);
            blend.sections[i].scale = scale;
        }
    }
    leanSections(blend);
    return blend;
}

}  // namespace burin

// Machining data ends raggedly and has poor normals here and there, so the offsets' crossing may have gaps where the
// surfaces have none. Here the ball is rolled across those.
#include <algorithm>
#include <utility>

#include "core/blend/spine.h"

namespace burin {
namespace {

constexpr double kWidestTurn = 70;  // Degrees, of the spine across a gap.

Vec3 headingOf(const BlendSection& section) { return section.forward().normalized(); }

/// Whether `to` lies ahead of `from`, and `from` behind `to`, with cosines above `least`.
bool leadsTo(const BlendSection& from, const BlendSection& to, double least) {
    const Vec3 chord = (to.centre - from.centre).normalized();
    return chord.dot(headingOf(from)) > least && chord.dot(headingOf(to)) > least;
}

/// On the cubic that leaves `a` and comes to `b` along their headings. The normals turn with it.
BlendSection curvingBetween(const BlendSection& a, const BlendSection& b, double t) {
    const Vec3 chord = b.centre - a.centre;
    const double speed = 2 * chord.norm() / (1 + (headingOf(a) + headingOf(b)).norm() / 2);  // As for a circular arc.
    const Vec3 out = speed * headingOf(a), in = speed * headingOf(b);
    const Vec3 heading = 6 * t * (1 - t) * chord + (1 - t) * (1 - 3 * t) * out + t * (3 * t - 2) * in;
    BlendSection section{a.centre + t * t * (3 - 2 * t) * chord + t * (1 - t) * ((1 - t) * out - t * in)};
    const auto turned = [to = heading.normalized()](const BlendSection& end, int k) -> Vec3 {
        const Vec3 from = headingOf(end);
        return end.normals[k] - end.normals[k].dot(to) / (1 + from.dot(to)) * (from + to);
    };
    for (int k = 0; k < 2; ++k) section.normals[k] = ((1 - t) * turned(a, k) + t * turned(b, k)).normalized();
    return section;
}

/// How far apart the data's points lie about a triangle. Its first two corners are a move, which may be long.
double spacingAt(const Sheet& sheet, std::size_t triangle) {
    const auto [a, b, c] = sheet.mesh.corners(triangle);
    const double step = (c - a).cross((b - a).normalized()).norm();
    return std::hypot(step, std::min((b - a).norm(), 3 * step));
}

}  // namespace

std::optional<BlendSection> SpineTracer::settled(const BlendSection& guess, double offset) const {
    const double radius = std::abs(offset);
    std::array<Contact, 2> contacts;
    for (int k = 0; k < 2; ++k) {
        contacts[k] = {guess.centre - offset * guess.normals[k], guess.normals[k]};
        const std::optional<NearestPlaces::Found> found = nearest_[k]->within(contacts[k].point, radius / 2);
        if (!found) return std::nullopt;
        const Contact actual = contactAt(*sheets_[k], found->place);
        const Vec3 miss = contacts[k].point - actual.point, mean = (actual.normal + contacts[k].normal).normalized();
        const double slack = 2 * tolerance_ + radius / 200;
        const double spacing = sheets_[k]->curved() ? spacingAt(*sheets_[k], found->place.triangle) : 0;
        if (miss.cross(mean).norm() > slack + spacing || std::abs(miss.dot(mean)) > slack + spacing / 10)
            return std::nullopt;
        // A chord of a sphere is square to the mean of its ends' normals.
        contacts[k].point -= miss.dot(mean) * contacts[k].normal;
    }
    const BlendSection section = ballOn(contacts[0], contacts[1], offset);
    if (isTangent(section) || obstacleTo(section.centre, radius) || !isPainted(section, offset)) return std::nullopt;
    return section;
}

std::optional<SpineTracer::Sections> SpineTracer::bridge(const BlendSection& from, const BlendSection& to,
                                                         double offset) const {
    const double length = (to.centre - from.centre).norm(), stride = std::abs(offset) / 32;
    const double least = std::cos(radians(kWidestTurn));
    if (from.normals[0].dot(to.normals[0]) < least || from.normals[1].dot(to.normals[1]) < least) return std::nullopt;
    if (length < stride) return Sections();
    if (!leadsTo(from, to, std::cos(radians(kWidestTurn / 2))) || !settled(curvingBetween(from, to, 0.5), offset))
        return std::nullopt;
    Sections sections;
    const int parts = int(std::min(2000.0, std::ceil(length / stride)));
    for (int i = 1; i < parts; ++i) {
        const std::optional<BlendSection> section = settled(curvingBetween(from, to, double(i) / parts), offset);
        if (!section) return std::nullopt;
        sections.push_back(*section);
    }
    return sections;
}

void SpineTracer::closeGaps(std::vector<Piece>& pieces, double offset, const Context& context) const {
    constexpr std::size_t kMostTried = 4;
    std::ranges::stable_sort(pieces, std::greater(), [](const Piece& piece) { return piece.sections.size(); });
    for (Piece& piece : pieces) {
        for (bool grown = true; std::exchange(grown, false) && !piece.closed && !piece.sections.empty();) {
            context.checkpoint();
            const BlendSection end = piece.sections.back();
            std::vector<Piece*> others;
            for (Piece& other : pieces)
                if (!other.closed && !other.sections.empty() &&
                    (&other != &piece || spineLength({offset, piece.sections}) > std::abs(offset)))
                    others.push_back(&other);
            const auto tried = others.begin() + std::ptrdiff_t(std::min(kMostTried, others.size()));
            std::ranges::partial_sort(others, tried, {}, [&](const Piece* other) {
                return (other->sections.front().centre - end.centre).squaredNorm();
            });
            for (Piece* const next : std::span(others.begin(), tried)) {
                const std::optional<Sections> across = bridge(end, next->sections.front(), offset);
                if (!across) continue;
                piece.sections.insert(piece.sections.end(), across->begin(), across->end());
                piece.closed = next == &piece;
                const Sections rest =
                    piece.closed ? Sections{piece.sections.front()} : std::exchange(next->sections, {});
                piece.sections.insert(piece.sections.end(), rest.begin(), rest.end());
                piece.ends[1] = next->ends[1];
                grown = true;
                break;
            }
        }
    }
    std::erase_if(pieces, [](const Piece& piece) { return piece.sections.empty(); });
}

std::optional<std::array<Vec3, 2>> gapBetween(std::span<const Blend> blends) {
    std::optional<std::array<Vec3, 2>> shortest;
    for (const Blend& before : blends) {
        for (const Blend& after : blends) {
            const BlendSection &from = before.sections.back(), &to = after.sections.front();
            const double length = (to.centre - from.centre).norm();
            const bool touching = &before != &after && length < std::abs(before.offset);
            if (before.closed || after.closed || !(touching || leadsTo(from, to, 0.2))) continue;
            const std::array ends{before.at(from, 0.5).point, after.at(to, 0.5).point};
            if (!shortest || (ends[1] - ends[0]).norm() < ((*shortest)[1] - (*shortest)[0]).norm()) shortest = ends;
        }
    }
    return shortest;
}

}  // namespace burin

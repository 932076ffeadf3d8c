#include "core/blend/spine.h"

#include <algorithm>
#include <utility>

#include "core/base/parallel.h"

namespace burin {
namespace {

constexpr double kSpineShare = 0.05;   // Of the tolerance.
constexpr double kLeastSine = 0.0175;  // One degree.

/// How far `section` is from the ruled surface between `a` and `b`, at the spine and at both contact curves.
double strayOf(const BlendSection& section, const BlendSection& a, const BlendSection& b, double offset) {
    double most = distanceToSegment(section.centre, a.centre, b.centre);
    for (int k = 0; k < 2; ++k) {
        const auto contact = [&](const BlendSection& s) -> Vec3 { return s.centre - offset * s.normals[k]; };
        most = std::max(most, distanceToSegment(contact(section), contact(a), contact(b)));
    }
    return most;
}

std::vector<BlendSection> thinned(const std::vector<BlendSection>& sections, double offset, double deviation) {
    std::vector<BlendSection> kept{sections.front()};
    std::vector<std::size_t> ends{sections.size() - 1};
    for (std::size_t first = 0; !ends.empty();) {
        const std::size_t last = ends.back();
        std::size_t split = first;
        double most = deviation;
        for (std::size_t i = first + 1; i < last; ++i)
            if (const double stray = strayOf(sections[i], sections[first], sections[last], offset); stray > most)
                std::tie(most, split) = std::pair(stray, i);
        if (split != first) {
            ends.push_back(split);
            continue;
        }
        kept.push_back(sections[first = last]);
        ends.pop_back();
    }
    return kept;
}

/// The section at `distance` back from the last; the first if the spine is shorter.
BlendSection sectionBack(const std::vector<BlendSection>& sections, double distance) {
    for (std::size_t i = sections.size() - 1; i > 0; --i) {
        const double step = (sections[i].centre - sections[i - 1].centre).norm();
        if (step > distance) return between(sections[i], sections[i - 1], distance / step);
        distance -= step;
    }
    return sections.front();
}

}  // namespace

BlendSection ballOn(const Contact& first, const Contact& second, double offset) {
    const Vec3 a = first.point + offset * first.normal, b = second.point + offset * second.normal;
    BlendSection section{(a + b) / 2, {first.normal, second.normal}};
    const double cosine = first.normal.dot(second.normal), sine2 = 1 - square(cosine);
    if (sine2 < square(kLeastSine)) return section;
    const double offFirst = (a - section.centre).dot(first.normal), offSecond = (b - section.centre).dot(second.normal);
    section.centre +=
        ((offFirst - cosine * offSecond) * first.normal + (offSecond - cosine * offFirst) * second.normal) / sine2;
    return section;
}

bool isTangent(const BlendSection& section) { return !(section.forward().norm() >= kLeastSine); }

SpineTracer::SpineTracer(const Sheet& first, const Sheet& second, const BlendSettings& settings, const Context& context)
    : sheets_{&first, &second}, tolerance_(settings.tolerance), extend_(settings.extend) {
    parallelFor(2, context, [&](std::size_t k) {
        nearest_[k].emplace(sheets_[k]->mesh, context);
        if (!sheets_[k]->area.triangles.empty()) painted_[k].emplace(sheets_[k]->area, context);
    });
}

BlendSection SpineTracer::sectionAt(const CrossingKnot& knot, double offset) const {
    return ballOn(contactAt(*sheets_[0], knot[0]), contactAt(*sheets_[1], knot[1]), offset);
}

/// Close enough together to follow the curved surfaces, and to find where the ball stops fitting.
SpineTracer::Sections SpineTracer::sectionsAlong(const CrossingCurve& curve, double offset) const {
    Sections sections{sectionAt(curve.segments.front()[0], offset)};
    for (const std::array<CrossingKnot, 2>& segment : curve.segments) {
        const auto at = [&](double share) {
            CrossingKnot knot = segment[0];
            for (int k = 0; k < 2; ++k) knot[k].weights += (segment[1][k].weights - knot[k].weights) * share;
            return sectionAt(knot, offset);
        };
        const BlendSection start = sections.back(), end = at(1);
        const double byBend = std::sqrt(strayOf(at(0.5), start, end, offset) / (kSpineShare * tolerance_ / 2));
        const double byLength =
            (end.centre - start.centre).norm() / (std::abs(offset) / (painted_[0] || painted_[1] ? 64 : 16));
        const int parts = int(std::ceil(std::min(std::max(byBend, byLength), 4000.0)));
        for (int i = 1; i < parts; ++i) sections.push_back(at(double(i) / parts));
        sections.push_back(end);
    }
    double agreement = 0;
    for (std::size_t i = 1; i < sections.size(); ++i)
        agreement += (sections[i].centre - sections[i - 1].centre).dot(sections[i].forward().normalized());
    if (agreement < 0) std::ranges::reverse(sections);
    return sections;
}

/// Facets nick a tangent ball, and so do points of CL data with a poor normal: only a deeper overlap counts.
std::optional<Vec3> SpineTracer::obstacleTo(const Vec3& centre, double radius) const {
    for (int k = 0; k < 2; ++k) {
        const double reach = radius * (sheets_[k]->curved() ? 0.995 : 0.98) - 2 * tolerance_;
        const std::optional<NearestPlaces::Found> found = nearest_[k]->within(centre, reach);
        if (found && (found->point - centre).norm() < reach - bulgeOf(*sheets_[k], found->place.triangle))
            return found->point;
    }
    return std::nullopt;
}

bool SpineTracer::isPainted(const BlendSection& section, double offset) const {
    for (int k = 0; k < 2; ++k) {
        if (!painted_[k]) continue;
        const auto found = nearest_[k]->within(section.centre - offset * section.normals[k], kInfinity);
        if (!found || !painted_[k]->within(found->point, tolerance_)) return false;
    }
    return true;
}

/// The surface that has ended is continued as the spine's last stretch suggests; the other is followed to its end.
void SpineTracer::extend(Sections& sections, double offset) const {
    const double radius = std::abs(offset), stride = radius / 32;
    const double longest = std::min(radius, (sections.back().centre - sectionBack(sections, radius).centre).norm());
    if (longest < 8 * stride) return;
    const auto beyond = [&](double distance, int onSheet) -> std::optional<BlendSection> {
        // Looking back only as far as ahead follows a changing curvature best, and does not magnify noise.
        const double base = std::clamp(distance, 4 * stride, longest), t = 2 * distance / base;
        const std::array known{sections.back(), sectionBack(sections, base / 2), sectionBack(sections, base)};
        const std::array weights{(t + 1) * (t + 2) / 2, -t * (t + 2), t * (t + 1) / 2};
        std::array<Contact, 2> contacts{Contact{Vec3::Zero(), Vec3::Zero()}, Contact{Vec3::Zero(), Vec3::Zero()}};
        for (int k = 0; k < 2; ++k) {
            for (int i = 0; i < 3; ++i) {
                contacts[k].point += weights[i] * known[i].centre;
                contacts[k].normal += weights[i] * known[i].normals[k];
            }
            contacts[k].normal.normalize();
            contacts[k].point -= offset * contacts[k].normal;
        }
        const std::optional<NearestPlaces::Found> found =
            nearest_[onSheet]->within(contacts[onSheet].point, radius / 4);
        if (!found) return std::nullopt;
        const Contact actual = contactAt(*sheets_[onSheet], found->place);
        const Vec3 miss = contacts[onSheet].point - found->point;
        const double height = std::abs(miss.dot(actual.normal));
        if (miss.cross(actual.normal).norm() > tolerance_ / 10 + height / 2) return std::nullopt;
        contacts[onSheet] = actual;
        const BlendSection section = ballOn(contacts[0], contacts[1], offset);
        if (isTangent(section) || obstacleTo(section.centre, radius) || !isPainted(section, offset))
            return std::nullopt;
        return section;
    };
    for (int onSheet = 0; onSheet < 2; ++onSheet) {
        if (!beyond(2 * tolerance_, onSheet)) continue;
        Sections more;
        double reached = 0;
        for (double step = stride; step > tolerance_ / 10 && reached <= longest;) {
            if (const std::optional<BlendSection> next = beyond(reached + step, onSheet)) {
                more.push_back(*next);
                reached += step;
            } else {
                step /= 2;
            }
        }
        if (reached > longest) continue;
        sections.insert(sections.end(), more.begin(), more.end());
        return;
    }
}

/// Leaves out the steps backward that small folds of an offset make, and then the sections that add nothing.
void SpineTracer::addPiece(Sections sections, bool closed, double offset, Spines& spines) const {
    std::size_t count = 1;
    for (std::size_t i = 1; i < sections.size(); ++i) {
        const BlendSection& last = sections[count - 1];
        const Vec3 step = sections[i].centre - last.centre;
        if (step.dot((last.forward() + sections[i].forward()).normalized()) > 1e-5) sections[count++] = sections[i];
    }
    sections.resize(count);
    if (closed) sections.back() = sections.front();
    Blend blend{offset, std::move(sections), closed};
    if (spineLength(blend) < std::max(10 * tolerance_, std::abs(offset) / 50)) return;
    blend.sections = thinned(blend.sections, offset, kSpineShare * tolerance_);
    spines.blends.push_back(std::move(blend));
}

/// Appends the stretches of the curve along which the ball fits.
void SpineTracer::splitCurve(const CrossingCurve& curve, double offset, std::vector<Piece>& pieces, Spines& spines,
                             const Context& context) const {
    const Sections sections = sectionsAlong(curve, offset);
    const std::size_t count = sections.size();
    std::vector<std::optional<End>> stops(count);
    parallelRuns(count, 64, context, [&](std::size_t begin, std::size_t end) {
        std::optional<Vec3> obstacle;
        for (std::size_t i = begin, tried = begin; i < end; ++i) {
            if (i == begin || (sections[i].centre - sections[tried].centre).norm() > std::abs(offset) / 100)
                obstacle = obstacleTo(sections[tried = i].centre, std::abs(offset));
            if (!isPainted(sections[i], offset))
                stops[i] = End{End::Unpainted};
            else if (isTangent(sections[i]))
                stops[i] = End{End::Tangency, sections[i].centre - offset * sections[i].normals[0]};
            else if (obstacle)
                stops[i] = End{End::Obstacle, *obstacle};
        }
    });
    std::vector<Piece> own(1);
    for (std::size_t i = 0; i < count; ++i) {
        if (!stops[i]) {
            own.back().sections.push_back(sections[i]);
            continue;
        }
        spines.tangent |= stops[i]->cause == End::Tangency;
        if (stops[i]->cause == End::Obstacle && !spines.tight) spines.tight = stops[i]->place;
        own.back().ends[1] = *stops[i];
        own.emplace_back().ends[0] = *stops[i];
    }
    // A surface whose last pass repeats its first has a seam, at which a closed curve is cut.
    if (curve.closed || (count > 3 && (sections[0].centre - sections.back().centre).norm() < tolerance_)) {
        own.back().closed = own.size() == 1;
        const Sections first = own.size() == 1 ? Sections() : std::exchange(own.front().sections, {});
        own.back().sections.insert(own.back().sections.end(), first.begin(), first.end());
        own.back().ends[1] = own.front().ends[1];
    }
    for (Piece& piece : own)
        if (piece.sections.size() > 1) pieces.push_back(std::move(piece));
}

Spines SpineTracer::trace(double offset, const Context& context) const {
    Spines spines;
    std::vector<Piece> pieces;
    for (const CrossingCurve& curve : crossOffsets(*sheets_[0], *sheets_[1], offset, context.stage(0, 0.8)))
        splitCurve(curve, offset, pieces, spines, context.stage(0.8, 1));
    closeGaps(pieces, offset, context);
    for (Piece& piece : pieces) {
        // Between places where the ball does not fit, a scrap is more likely a fold of the offset than a blend.
        const bool stopped = std::ranges::any_of(
            piece.ends, [](const End& end) { return end.cause == End::Obstacle || end.cause == End::Tangency; });
        if (stopped && !piece.closed && spineLength({offset, piece.sections}) < std::abs(offset) / 2) continue;
        for (int end = 1; end >= 0 && !piece.closed; --end) {
            if (piece.ends[end].cause == End::Tangency) spines.fades = piece.ends[end].place;
            if (extend_ && piece.ends[end].cause == End::Border) extend(piece.sections, offset);
            std::ranges::reverse(piece.sections);
        }
        addPiece(std::move(piece.sections), piece.closed, offset, spines);
    }
    return spines;
}

}  // namespace burin

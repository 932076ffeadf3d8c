#include <algorithm>
#include <map>

#include "core/base/bisect.h"
#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/blend/blend_passes.h"
#include "core/blend/chains.h"
#include "core/blend/trim.h"

namespace burin {
namespace {

constexpr double kOnPlane = 0.005;
constexpr double kLeastSpacing = 0.2;  // Of the stepover.

/// What the data itself gave for a vertex, in plan: the contact, or the centre of the ball.
Vec2 givenAt(const Sheet& sheet, std::uint32_t vertex) {
    return xy(sheet.mesh.vertices[vertex] + sheet.cutterRadius * sheet.normals[vertex]);
}

/// Where a pass lies along `across`, if it keeps to one plane.
std::optional<double> planeOf(const Sheet& sheet, const SheetPass& pass, const Vec2& across) {
    const double middle = givenAt(sheet, (pass.begin + pass.end) / 2).dot(across);
    std::uint32_t off = 0;
    for (std::uint32_t i = pass.begin; i < pass.end; ++i)
        off += std::abs(givenAt(sheet, i).dot(across) - middle) > kOnPlane;
    return 10 * off <= pass.end - pass.begin ? std::optional(middle) : std::nullopt;
}

struct Planes {
    Vec2 across;
    double layer = 0;  ///< They cut the blend's offset by this much.
};

Planes planesFor(const Blend& blend, const std::array<const Sheet*, 2>& sheets, const BlendPassSettings& settings) {
    if (settings.angle)
        return {Vec2(-std::sin(radians(*settings.angle)), std::cos(radians(*settings.angle))), settings.cutterRadius};
    for (const Sheet* const sheet : sheets) {
        if (sheet->passes.empty()) continue;
        const SheetPass& pass = sheet->passes[sheet->passes.size() / 2];
        const std::uint32_t skip = (pass.end - pass.begin) / 10;
        const Vec2 across =
            leftOf(givenAt(*sheet, pass.end - 1 - skip) - givenAt(*sheet, pass.begin + skip)).normalized();
        const auto keepsToPlane = [&](const SheetPass& other) { return planeOf(*sheet, other, across).has_value(); };
        if (across.norm() < 0.5 ||
            4 * std::ranges::count_if(sheet->passes, keepsToPlane) < 3 * std::ssize(sheet->passes))
            continue;
        const bool fits = blend.offset < 0 || sheet->cutterRadius < 0.9 * blend.offset;
        return {across, fits ? sheet->cutterRadius : settings.cutterRadius};
    }
    const Vec2 chord = xy(blend.sections.back().centre - blend.sections.front().centre);
    return {chord.norm() > 1e-3 ? chord.normalized() : Vec2::UnitY(), settings.cutterRadius};
}

/// A blend as rows of points across it, each with its distance along the planes' normal.
class BlendGrid {
public:
    BlendGrid(const Blend& blend, const Planes& planes, const BlendPassSettings& settings)
        : blend_(blend), columns_(arcParts(blend, settings.chord(), settings.cutterRadius) + 1) {
        for (const BlendSection& section : blend.sections) {
            Vec2& span = spans_.emplace_back(kInfinity, -kInfinity);
            for (std::uint32_t k = 0; k < columns_; ++k) {
                const Contact contact = blend.at(section, double(k) / (columns_ - 1));
                const double at = xy(contact.point + planes.layer * contact.normal).dot(planes.across);
                heights_.push_back(at);
                span = Vec2(std::min(span[0], at), std::max(span[1], at));
                // On the cut surface a step across the planes is longer by its slope; the ball's own may be longer yet.
                const double stretch =
                    std::max(std::abs(blend.offset), std::abs(blend.offset - settings.cutterRadius)) /
                    std::abs(blend.offset - planes.layer);
                const double acrossArc =
                    square(xy(section.forward().normalized().cross(contact.normal)).dot(planes.across));
                const double alongSpine = square(xy(section.forward().normalized()).dot(planes.across));
                spacing = std::min(spacing, std::sqrt(acrossArc / square(stretch) + alongSpine));
            }
            extent = Vec2(std::min(extent[0], span[0]), std::max(extent[1], span[1]));
        }
    }

    std::vector<ContactRun> cut(double plane) const {
        std::vector<JointKey> keys;
        std::vector<Contact> points;
        const auto rows = std::uint32_t(spans_.size());
        const auto cross = [&](std::uint32_t from, std::uint32_t to) {
            if ((heights_[from] < plane) == (heights_[to] < plane)) return;
            const double share = (plane - heights_[from]) / (heights_[to] - heights_[from]);
            const double column = from % columns_ + share * (double(to % columns_) - from % columns_);
            points.push_back(blend_.at(between(blend_.sections[from / columns_], blend_.sections[to / columns_], share),
                                       column / (columns_ - 1)));
            const std::uint32_t count = (blend_.closed ? rows - 1 : rows) * columns_;
            keys.push_back({std::min(from % count, to % count), std::max(from % count, to % count), 0, 0});
        };
        for (std::uint32_t row = 0; row + 1 < rows; ++row) {
            if (plane <= std::min(spans_[row][0], spans_[row + 1][0]) ||
                plane > std::max(spans_[row][1], spans_[row + 1][1]))
                continue;
            // A cell that is crossed four times pairs its crossings in turn, which is one of the two ways there are.
            for (std::uint32_t a = row * columns_; a + 1 < (row + 1) * columns_; ++a) {
                cross(a, a + 1);
                cross(a + 1, a + 1 + columns_);
                cross(a + columns_, a + 1 + columns_);
                cross(a, a + columns_);
            }
        }
        std::vector<ContactRun> passes;
        for (const SegmentChain& chain : chainSegments(keys)) {
            ContactRun& pass = passes.emplace_back(1, points[chain.entries[0]]);
            for (const std::uint32_t entry : chain.entries) pass.push_back(points[entry ^ 1U]);
        }
        return passes;
    }

    Vec2 extent{kInfinity, -kInfinity};
    double spacing = 1;  ///< The share of the stepover at which planes keep the scallop everywhere.

private:
    const Blend& blend_;
    std::uint32_t columns_;
    std::vector<double> heights_;
    std::vector<Vec2> spans_;
};

/// The stretches of an input's pass that the blend does not replace.
std::vector<ContactRun> trimmedPass(const Sheet& sheet, const SheetPass& pass, int surface, const BlendZone& zone,
                                    double stride) {
    std::vector<ContactRun> kept;
    const auto wanted = [&](const Contact& contact) { return zone.pastContact(contact.point, surface) < 0; };
    Contact last{sheet.mesh.vertices[pass.begin], sheet.normals[pass.begin]};
    bool on = wanted(last);
    if (on) kept.emplace_back(1, last);
    for (std::uint32_t i = pass.begin + 1; i < pass.end + (pass.closed ? 1 : 0); ++i) {
        const std::uint32_t vertex = i < pass.end ? i : pass.begin;
        const Contact next{sheet.mesh.vertices[vertex], sheet.normals[vertex]};
        const double bend = (next.point - last.point).dot(next.normal - last.normal);
        const auto at = [&](double share) {
            Contact contact = between(last, next, share);
            contact.point += contact.normal * (share * (1 - share) * bend / 2);
            return contact;
        };
        const int parts = int(std::clamp(std::ceil((next.point - last.point).norm() / stride), 1.0, 1000.0));
        for (int k = 1; k <= parts; ++k) {
            double low = (k - 1.0) / parts, high = double(k) / parts;
            if (wanted(at(high)) == on) continue;
            for (int halving = 0; halving < 24; ++halving)
                bisect(low, high, [&](double share) { return wanted(at(share)) == on; });
            on = !on;
            if (on) kept.emplace_back();
            kept.back().push_back(at(low));
        }
        if (on) kept.back().push_back(next);
        last = next;
    }
    return kept;
}

/// The pieces on one plane.
struct PlaneRow {
    double plane = 0;
    std::vector<ContactRun> pieces;
    bool merged = false;
};

/// Planes through the inputs' passes and the blend's two ends, and evenly between them.
void addPlanes(std::map<double, PlaneRow>& rows, const Vec2& extent, double spacing) {
    if (!((extent[1] - extent[0]) / spacing < 1e6))
        throw InputError("this would take over a million passes; check the units and the scallop");
    std::vector<double> fixed;
    for (const auto& [plane, row] : rows)
        if (plane > extent[0] - 2 * kOnPlane && plane < extent[1] + 2 * kOnPlane) fixed.push_back(plane);
    if (fixed.empty() || fixed.front() > extent[0] + 2 * kOnPlane) fixed.insert(fixed.begin(), extent[0]);
    if (fixed.back() < extent[1] - 2 * kOnPlane) fixed.push_back(extent[1]);
    rows.try_emplace(fixed[0], PlaneRow{fixed[0]});
    for (std::size_t i = 1; i < fixed.size(); ++i) {
        const int parts = int(std::ceil((fixed[i] - fixed[i - 1]) / spacing));
        for (int k = 1; k <= parts; ++k) {
            const double plane = k == parts ? fixed[i] : fixed[i - 1] + (fixed[i] - fixed[i - 1]) * k / parts;
            rows.try_emplace(plane, PlaneRow{plane});
        }
    }
}

/// Puts a row's pieces in order along `heading`, joining those that meet.
void appendRow(PlaneRow& row, const Vec2& heading, double gap, std::vector<ContactRun>& passes) {
    for (ContactRun& piece : row.pieces)
        if (xy(piece.back().point - piece.front().point).dot(heading) < 0) std::ranges::reverse(piece);
    std::ranges::stable_sort(row.pieces, {}, [&](const ContactRun& piece) {
        return xy(piece.front().point + piece.back().point).dot(heading);
    });
    for (std::size_t i = 0; i < row.pieces.size(); ++i) {
        ContactRun& piece = row.pieces[i];
        if (i > 0 && (piece.front().point - passes.back().back().point).norm() < gap)
            passes.back().insert(passes.back().end(), piece.begin() + 1, piece.end());
        else
            passes.push_back(std::move(piece));
    }
}

}  // namespace

BlendPasses cartesianPasses(std::span<const Blend> blends, const std::array<const Sheet*, 2>& sheets,
                            const BlendPassSettings& settings, const Context& context) {
    const Planes planes = planesFor(blends[0], sheets, settings);
    const BlendZone zone(blends);
    std::map<double, PlaneRow> rows;
    std::vector<ContactRun> offPlanes;
    for (int k = 0; k < 2 && settings.merge; ++k) {
        for (const SheetPass& pass : sheets[k]->passes) {
            context.checkpoint();
            std::vector<ContactRun>* pieces = &offPlanes;
            if (const std::optional<double> plane = planeOf(*sheets[k], pass, planes.across)) {
                auto row = rows.lower_bound(*plane - kOnPlane);
                if (row == rows.end() || row->first > *plane + kOnPlane)
                    row = rows.try_emplace(*plane, PlaneRow{*plane, {}, true}).first;
                pieces = &row->second.pieces;
            }
            for (ContactRun& piece : trimmedPass(*sheets[k], pass, k, zone, std::abs(blends[0].offset) / 4))
                pieces->push_back(std::move(piece));
        }
    }

    std::vector<BlendGrid> grids;
    Vec2 extent(kInfinity, -kInfinity);
    double spacing = 1;
    for (const Blend& blend : blends) {
        const BlendGrid& grid = grids.emplace_back(blend, planes, settings);
        extent = Vec2(std::min(extent[0], grid.extent[0]), std::max(extent[1], grid.extent[1]));
        spacing = std::min(spacing, grid.spacing);
    }
    BlendPasses passes;
    if (spacing < kLeastSpacing)
        passes.warnings.emplace_back(
            "The blend is nearly parallel to the planes in places, and the scallop is higher there. The section and "
            "sweep paths hold it everywhere.");
    addPlanes(rows, extent, settings.stepover() * std::max(spacing, kLeastSpacing));
    for (auto& [plane, row] : rows) {
        context.checkpoint();
        for (const BlendGrid& grid : grids) {
            // A plane along the blend's very end is moved in a little, so that it cuts all of that end.
            const double inset =
                std::min(std::max(plane, grid.extent[0] + kOnPlane / 5), grid.extent[1] - kOnPlane / 5);
            if (std::abs(inset - plane) > 3 * kOnPlane) continue;
            for (ContactRun& piece : grid.cut(inset)) row.pieces.push_back(std::move(piece));
        }
    }

    Vec2 heading = -leftOf(planes.across);
    for (const bool merged : {true, false}) {
        for (auto& [plane, row] : rows) {
            if (row.merged != merged || row.pieces.empty()) continue;
            appendRow(row, heading, 5 * settings.tolerance, passes.list);
            heading = -heading;
        }
    }
    for (ContactRun& piece : offPlanes) passes.list.push_back(std::move(piece));
    return passes;
}

}  // namespace burin

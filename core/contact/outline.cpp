#include "core/contact/outline.h"

#include <algorithm>
#include <array>

namespace burin {
namespace {

/// Lays segments end to end, and leaves out those without length.
class OutlineBuilder {
public:
    OutlineBuilder() { segments.reserve(8); }

    const Vec2& end() const { return end_; }

    void add(const Vec2& to, const Vec2& heading, double arcRadius = 0) {
        if (to != end_) segments.push_back({end_, to, heading, arcRadius, role_});
        end_ = to;
    }

    void lineTo(const Vec2& to) { add(to, (to - end_).normalized()); }
    void riseTo(double height) { add({end_.x(), std::max(height, end_.y())}, Vec2::UnitY()); }

    /// Steps out or in to the lower face of the next part.
    void begin(ToolRole role, double diameter, double height) {
        role_ = role;
        end_.y() = height;
        add({diameter / 2, height}, {diameter / 2 < end_.x() ? -1 : 1, 0});
    }

    std::vector<ToolSegment> segments;

private:
    Vec2 end_ = Vec2::Zero();
    ToolRole role_ = ToolRole::Flutes;
};

/// From the axis to the full diameter: a disc, a rounding and a flank, any of which may be missing.
void addCuttingEnd(OutlineBuilder& outline, const Tool& tool) {
    const double radius = tool.bodyDiameter() / 2;
    if (tool.shape != ToolShape::Cone && tool.shape != ToolShape::Taper) {
        const double corner = tool.shape == ToolShape::Ball   ? radius
                              : tool.shape == ToolShape::Bull ? tool.cornerRadius
                                                              : 0;
        outline.add({radius - corner, 0}, Vec2::UnitX());
        outline.add({radius, corner}, Vec2::UnitY(), corner);
        return;
    }
    const double half = radians(tool.angle / 2), ball = tool.tipDiameter / 2;
    const Vec2 flank(std::sin(half), std::cos(half));
    if (tool.shape == ToolShape::Cone)
        outline.add({tool.flatTipDiameter / 2, 0}, Vec2::UnitX());
    else
        outline.add({ball * flank.y(), ball * (1 - flank.x())}, flank, ball);
    outline.add({radius, outline.end().y() + (radius - outline.end().x()) * flank.y() / flank.x()}, flank);
}

void addHolder(OutlineBuilder& outline, const Tool& tool) {
    const std::vector<HolderPoint>& points = tool.holderOutline;
    outline.begin(ToolRole::Holder, points.empty() ? tool.holderDiameter : points[0].diameter, tool.stickout);
    for (const HolderPoint& point : points) outline.lineTo({point.diameter / 2, tool.stickout + point.height});
    outline.riseTo(outline.end().y() + tool.holderDiameter);
}

std::vector<Vec2>& pieceFor(ToolOutline& outline, ToolRole role) {
    const std::array pieces{&outline.cutter, &outline.shoulder, &outline.shank, &outline.holder};
    return *pieces[std::size_t(role)];
}

}  // namespace

Vec2 ToolSegment::pointAt(double share) const {
    if (share == 1) return to;
    if (arcRadius == 0) return from + (to - from) * share;
    const double turn = std::atan2(heading.y(), heading.x()) * share;
    return from + arcRadius * Vec2(std::sin(turn), 1 - std::cos(turn));
}

std::vector<ToolSegment> segmentsOf(const Tool& tool) {
    OutlineBuilder outline;
    addCuttingEnd(outline, tool);
    const double shankStart = std::max(tool.fluteLength, tool.shoulderLength);
    const double length =
        tool.stickout > 0 ? tool.stickout : std::max(shankStart, outline.end().y()) + 5 * tool.diameter;
    outline.riseTo(tool.fluteLength > 0 ? tool.fluteLength : length);
    if (tool.shoulderDiameter > 0) {
        outline.begin(ToolRole::Shoulder, tool.shoulderDiameter, tool.fluteLength);
        outline.riseTo(tool.shoulderLength);
    }
    if (shankStart > 0 || tool.shankDiameter > tool.diameter) {
        outline.begin(ToolRole::Shank, tool.shankDiameter > 0 ? tool.shankDiameter : tool.bodyDiameter(), shankStart);
        outline.riseTo(length);
    }
    if (tool.holderDiameter > 0) addHolder(outline, tool);
    return std::move(outline.segments);
}

ToolOutline outlineOf(const Tool& tool) {
    constexpr int kArcSteps = 16;
    ToolOutline outline;
    for (const ToolSegment& segment : segmentsOf(tool)) {
        std::vector<Vec2>& piece = pieceFor(outline, segment.role);
        // A piece that does not cut starts at its rim. A shank or shoulder is not drawn where it overlaps the cutter.
        const double lowest = segment.cuts() || segment.role == ToolRole::Holder ? 0 : outline.cutter.back().y();
        if (!segment.cuts() && piece.empty() && (segment.isLevel() || segment.to.y() <= lowest)) continue;
        if (piece.empty()) piece.emplace_back(segment.from.x(), std::max(segment.from.y(), lowest));
        const int steps = segment.arcRadius > 0 ? kArcSteps : 1;
        for (int i = 1; i <= steps; ++i) piece.push_back(segment.pointAt(double(i) / steps));
    }
    if (tool.neckDiameter > 0) {
        const double radius = tool.diameter / 2, top = outline.freeLength();
        const double upToNeck = kPi - std::asin(tool.neckDiameter / tool.diameter);
        outline.cutter.clear();
        for (int i = 0; i <= 2 * kArcSteps; ++i) {
            const double angle = upToNeck * i / (2 * kArcSteps);
            outline.cutter.emplace_back(radius * std::sin(angle), radius * (1 - std::cos(angle)));
        }
        outline.shank = {outline.cutter.back(), {tool.neckDiameter / 2, top}};
    }
    return outline;
}

}  // namespace burin

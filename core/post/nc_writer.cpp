#include "core/post/nc_writer.h"

#include <fmt/format.h>

#include <utility>

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/toolpath/budget.h"

namespace burin {

NcWriter::NcWriter(LengthUnit unit, double tolerance) : perUnit_(millimetresPer(unit)), tolerance_(tolerance) {
    // No coarser than a micrometre, or the two radii of an arc could differ by more than controls accept.
    const double coarsest = std::min(0.001, tolerance * budget::kRounding) * (1 + 1e-9);
    while (perUnit_ * std::pow(10.0, -decimals_) > coarsest) ++decimals_;
    step_ = perUnit_ * std::pow(10.0, -decimals_);
}

void NcWriter::endLine(MoveKind kind) {
    posted_.text += '\n';
    posted_.notes.push_back({kind, section_});
}

void NcWriter::line(std::string_view text) {
    posted_.text += text;
    endLine(MoveKind::Rapid);
}

void NcWriter::comment(std::string_view label, std::string_view text) {
    constexpr std::size_t kLongest = 76;
    std::string kept = fmt::format("({}: ", label);
    for (const char c : text) {
        const bool harmless = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') ||
                              std::string_view(" .,:=+-_").find(c) != std::string_view::npos;
        if (kept.size() < kLongest && (harmless || kept.back() != '_')) kept += harmless ? c : '_';
    }
    line(kept + ")");
}

std::string NcWriter::length(double millimetres) const {
    return formatNumber(std::floor(millimetres / step_ + 1e-6) * step_ / perUnit_, decimals_);
}

NcWriter::Steps NcWriter::stepsOf(const Vec3& position) const {
    if (!(position.cwiseAbs().maxCoeff() < 1e6))
        throw InputError("the path lies over a kilometre from the work origin; set the origin on the part");
    return {std::llround(position.x() / step_), std::llround(position.y() / step_), std::llround(position.z() / step_)};
}

Vec3 NcWriter::positionOf(const Steps& steps) const {
    return Vec3(double(steps[0]), double(steps[1]), double(steps[2])) * step_;
}

/// Always with a decimal point, since some controls read a bare number as a count of their smallest step.
void NcWriter::word(char letter, std::int64_t steps) {
    std::array<char, 32> buffer{};
    char* const end = buffer.data() + buffer.size();
    char* first = end;
    std::int64_t rest = std::abs(steps);
    for (int place = 0; place < decimals_; ++place, rest /= 10)
        if (first != end || rest % 10 != 0) *--first = char('0' + rest % 10);
    *--first = '.';
    do {
        *--first = char('0' + rest % 10);
        rest /= 10;
    } while (rest > 0);
    if (steps < 0) *--first = '-';
    *--first = letter;
    *--first = ' ';
    posted_.text.append(first, end);
}

void NcWriter::riseTo(double height) {
    at_[2] = stepsOf(Vec3(0, 0, height))[2];
    posted_.text += "G0";
    word('Z', at_[2]);
    endLine(MoveKind::Rapid);
}

void NcWriter::approach(const Vec3& start) {
    riseTo(start.z());
    at_ = stepsOf(start);
    posted_.text += "G0";
    word('X', at_[0]);
    word('Y', at_[1]);
    endLine(MoveKind::Rapid);
    feed_ = 0;
}

void NcWriter::selectPlane(Plane plane) {
    if (std::exchange(plane_, plane) != plane) line(fmt::format("G{}", 17 + int(plane)));
}

void NcWriter::finishMove(const Move& move) {
    if (move.kind != MoveKind::Rapid && std::exchange(feed_, move.feed) != move.feed) {
        const std::string feed = formatNumber(move.feed / perUnit_, perUnit_ > 1 ? 3 : 1);
        posted_.text += " F" + feed + (feed.find('.') == std::string::npos ? "." : "");
    }
    endLine(move.kind);
}

void NcWriter::straight(const Move& move, const Vec3& to) {
    const Steps end = stepsOf(to);
    if (end == at_) return;
    posted_.text += move.kind == MoveKind::Rapid ? "G0" : "G1";
    for (int axis = 0; axis < 3; ++axis)
        if (end[axis] != at_[axis]) word(char('X' + axis), end[axis]);
    at_ = end;
    finishMove(move);
}

/// Writes the arc if, on the rounded numbers, it is still the same arc.
bool NcWriter::arc(const Vec3& from, const Move& move) {
    const Steps end = stepsOf(move.to);
    const Steps centre = stepsOf(move.centre);
    const Vec3 start = positionOf(at_);
    Move written = move;
    written.to = positionOf(end);
    written.centre = positionOf(centre);
    const double radius = inPlane(start - written.centre, move.plane).norm();
    const double mismatch = std::abs(radius - inPlane(written.to - written.centre, move.plane).norm());
    const bool distinct = inPlane(written.to - start, move.plane).norm() > 0.02 && radius > 0.02;
    const double shift = (pointAlong(start, written, 0.5) - pointAlong(from, move, 0.5)).norm();
    if (!distinct || mismatch > 0.002 || radius > 2000 || shift > tolerance_ * budget::kRounding) return false;

    selectPlane(move.plane);
    const int normal = axesOf(move.plane).normal;
    posted_.text += move.curve == Curve::Clockwise ? "G2" : "G3";
    for (int axis = 0; axis < 3; ++axis)
        if (axis != normal || end[axis] != at_[axis]) word(char('X' + axis), end[axis]);
    for (int axis = 0; axis < 3; ++axis)
        if (axis != normal) word(char('I' + axis), centre[axis] - at_[axis]);
    at_ = end;
    finishMove(move);
    return true;
}

void NcWriter::move(const Vec3& from, const Move& move) {
    if (move.curve == Curve::Line) return straight(move, move.to);
    if (arc(from, move)) return;
    Pass chords;
    appendChords(from, move, tolerance_ * budget::kProofArcs, chords);
    for (const Vec3& to : chords) straight(move, to);
}

}  // namespace burin

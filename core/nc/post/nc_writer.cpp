#include "core/nc/post/nc_writer.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/toolpath/budget.h"

namespace burin {

NcWriter::NcWriter(LengthUnit unit, double tolerance, const PostDescription& post)
    : post_(post),
      numbers_(post.numbersIn(unit)),
      perUnit_(millimetresPer(unit)),
      tolerance_(tolerance),
      precision_(precisionOf(post, unit, tolerance)) {}

void NcWriter::line(std::string_view text) {
    constexpr std::size_t kHighestN = 99999;
    using enum PostDescription::Numbering;
    const bool follows = std::exchange(continued_, text.ends_with('~'));
    if (post_.numbering == Plain && !follows) posted_.text += std::to_string(numbered_++) + ' ';
    if (post_.numbering == N && text.find_first_of("%O(;") != 0)
        posted_.text += 'N' + std::to_string(numbered_++ % kHighestN + 1) + ' ';
    posted_.text += text;
    posted_.text += post_.crlf ? "\r\n" : "\n";
    note_.section = section_;
    posted_.notes.push_back(note_);
}

std::string NcWriter::commentOf(std::string_view label, std::string_view text) const {
    const std::size_t longest = post_.homes ? 70 : 76;  // Those have a number before it, within 80 columns.
    const auto isMark = [&](char c) { return post_.commentMarks.find(c) != std::string::npos; };
    const char standIn = isMark('_') ? '_' : ' ';
    std::string kept = fmt::format("{}{}{} ", post_.semicolonComments ? "; " : "(", label, isMark(':') ? ":" : " -");
    std::string plain(text);
    constexpr std::string_view kDiameter = "Ø";
    for (std::size_t at = plain.find(kDiameter); at != std::string::npos; at = plain.find(kDiameter))
        plain.replace(at, kDiameter.size(), "D");
    for (const char c : plain) {
        const bool harmless =
            (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == ' ' || isMark(c);
        if (kept.size() < longest && (harmless || kept.back() != standIn)) kept += harmless ? c : standIn;
    }
    if (post_.capitals)
        for (char& c : kept) c = c >= 'a' && c <= 'z' ? char(c - 'a' + 'A') : c;
    return post_.semicolonComments ? kept : kept + ")";
}

std::string NcWriter::length(double millimetres) const {
    return spelt(std::int64_t(std::floor(millimetres / precision_.step + 1e-6)), precision_.decimals, false);
}

std::string NcWriter::coordinate(double millimetres) const {
    return spelt(stepsOf(Vec3(millimetres, 0, 0))[0], precision_.decimals, post_.plusSigns);
}

std::string NcWriter::angle(double value) const {
    return spelt(std::llround(value * std::pow(10.0, kAngleDecimals)), kAngleDecimals, post_.plusSigns);
}

NcWriter::Steps NcWriter::stepsOf(const Vec3& position) const {
    if (!(position.cwiseAbs().maxCoeff() < 1e6))
        throw InputError("the path lies over a kilometre from the work origin; set the origin on the part");
    const Vec3 steps = position / precision_.step;
    return {std::llround(steps.x()), std::llround(steps.y()), std::llround(steps.z())};
}

Vec3 NcWriter::positionOf(const Steps& steps) const {
    return Vec3(double(steps[0]), double(steps[1]), double(steps[2])) * precision_.step;
}

std::string NcWriter::spelt(std::int64_t steps, int decimals, bool signs) const {
    std::array<char, 32> buffer{};
    char* const end = buffer.data() + buffer.size();
    char* first = end;
    std::int64_t rest = std::abs(steps);
    for (int place = 0; place < decimals; ++place, rest /= 10)
        if (first != end || rest % 10 != 0) *--first = char('0' + rest % 10);
    if (first != end || post_.trailingPoint) *--first = post_.decimalComma ? ',' : '.';
    do {
        *--first = char('0' + rest % 10);
        rest /= 10;
    } while (rest > 0);
    if (steps < 0 || signs) *--first = steps < 0 ? '-' : '+';
    return {first, end};
}

void NcWriter::setAxis(PostField first, int axis, std::int64_t steps) {
    fields_[std::size_t(first) + axis] = spelt(steps, precision_.decimals, post_.plusSigns);
}

/// Into `filled_`. False when the line has fields and all are empty.
bool NcWriter::fill(const PostLine& words) {
    filled_.clear();
    bool asks = false, gets = false;
    for (const PostWord& word : words) {
        const std::size_t start = filled_.size();
        bool whole = true;
        for (const PostPiece& piece : word) {
            const std::string& value = fields_[std::size_t(piece.field)];
            filled_ += piece.text;
            filled_ += value;
            asks |= piece.field != PostField::None;
            gets |= !value.empty();
            whole &= piece.field == PostField::None || !value.empty();
        }
        if (!whole) filled_.resize(start);
    }
    return !filled_.empty() && (gets || !asks);
}

void NcWriter::write(PostEvent event) {
    for (const PostLine& words : post_.lines(event)) {
        if (!fill(words)) continue;
        std::string_view rest = filled_;
        for (std::size_t end = rest.find('\n'); end != std::string_view::npos; end = rest.find('\n')) {
            line(rest.substr(0, end));
            rest.remove_prefix(end + 1);
        }
        line(rest);
    }
}

void NcWriter::writeMotion(PostEvent event) {
    write(event);
    for (std::size_t field = 0; field <= std::size_t(PostField::Feed); ++field) fields_[field].clear();
}

void NcWriter::riseTo(double height) {
    at_[2] = stepsOf(Vec3(0, 0, height))[2];
    setAxis(PostField::X, 2, at_[2]);
    writeMotion(PostEvent::Rapid);
}

void NcWriter::approach(const Vec3& start) {
    riseTo(start.z());
    at_ = stepsOf(start);
    for (int axis = 0; axis < 2; ++axis) setAxis(PostField::X, axis, at_[axis]);
    writeMotion(PostEvent::Rapid);
    feed_ = 0;
}

void NcWriter::comeIn(const Vec3& start, PostEvent event) {
    at_ = stepsOf(start);
    for (int axis = 0; axis < 3; ++axis) setAxis(PostField::X, axis, at_[axis]);
    writeMotion(event);
    feed_ = 0;
}

void NcWriter::dwell(double seconds) {
    if (!post_.has(PostEvent::Dwell)) throw InputError(post_.name + " has no dwell; add [dwell] to a copy of the post");
    set(PostField::Seconds, spelt(std::llround(seconds * 1000), 3, false));
    write(PostEvent::Dwell);
}

void NcWriter::selectPlane(Plane plane) {
    if (std::exchange(plane_, plane) == plane) return;
    set(PostField::Plane, std::to_string(17 + int(plane)));
    write(PostEvent::Plane);
}

void NcWriter::hole(PostEvent event, const HoleCycle& cycle) {
    using enum PostField;
    constexpr double kGap = 0.5;  // Siemens and Heidenhain count from a surface, a little under the retract plane.
    const auto rounded = [&](double z) { return std::round(z / precision_.step) * precision_.step; };
    const double surface = rounded(cycle.retract) - rounded(std::min(kGap, (cycle.retract - cycle.bottom) / 2));
    at_ = stepsOf(withZ(cycle.at, cycle.height()));
    for (int axis = 0; axis < 2; ++axis) setAxis(X, axis, at_[axis]);
    set(Retract, coordinate(cycle.retract));
    set(Bottom, coordinate(cycle.bottom));
    set(Clear, coordinate(cycle.height()));
    set(Surface, coordinate(surface));
    set(Gap, length(rounded(cycle.retract) - surface));
    set(Depth, coordinate(rounded(cycle.bottom) - surface));
    set(Lift, length(rounded(cycle.height()) - surface));
    set(Peck, length((cycle.retract - cycle.bottom) / double(cycle.pecks) + 2 * precision_.step));
    set(Pitch, length(rounded(cycle.pitch)));
    setFeed(cycle.feed);
    note_ = {.kind = MoveKind::Cut, .onPath = true};
    writeMotion(event);
    note_ = {};
    feed_ = 0;
}

void NcWriter::offsetWear(int side) {
    nextFeed_ = side > 0 ? PostEvent::WearLeft : side < 0 ? PostEvent::WearRight : PostEvent::WearOff;
    if (!post_.has(nextFeed_)) throw InputError(post_.name + " has no cutter compensation; turn wear compensation off");
    selectPlane(Plane::XY);
}

void NcWriter::setFeed(double feed) {
    const double steps = feed / perUnit_ * numbers_.feedFactor * std::pow(10.0, numbers_.feedDecimals);
    set(PostField::Feed, spelt(std::max(1LL, std::llround(steps)), numbers_.feedDecimals, false));
}

void NcWriter::finishMove(PostEvent event, const Move& move) {
    if (move.kind != MoveKind::Rapid && std::exchange(feed_, move.feed) != move.feed) setFeed(move.feed);
    note_ = {.kind = move.kind, .onPath = true};
    writeMotion(event);
    note_ = {};
}

void NcWriter::straight(const Move& move, const Vec3& to) {
    const Steps end = stepsOf(to);
    if (end == at_) return;
    for (int axis = 0; axis < 3; ++axis)
        if (end[axis] != at_[axis]) setAxis(PostField::X, axis, end[axis]);
    at_ = end;
    finishMove(move.kind == MoveKind::Rapid ? PostEvent::Rapid : std::exchange(nextFeed_, PostEvent::Feed), move);
}

/// Writes the arc if the post has such arcs and, on the rounded numbers, it is still the same arc.
bool NcWriter::arc(const Vec3& from, const Move& move) {
    const PostEvent event = move.curve == Curve::Clockwise ? PostEvent::Clockwise : PostEvent::Anticlockwise;
    const int normal = axesOf(move.plane).normal;
    const Steps end = stepsOf(move.to);
    if (!post_.has(event) || (move.plane != Plane::XY && !post_.has(PostEvent::Plane)) ||
        (end[normal] != at_[normal] && !post_.helices))
        return false;
    const Steps centre = stepsOf(move.centre);
    const Vec3 start = positionOf(at_);
    Move written = move;
    written.to = positionOf(end);
    written.centre = positionOf(centre);
    const double radius = inPlane(start - written.centre, move.plane).norm();
    const double mismatch = std::abs(radius - inPlane(written.to - written.centre, move.plane).norm());
    const bool distinct = inPlane(written.to - start, move.plane).norm() > 0.02 && radius > 0.02;
    const double shift = (pointAlong(start, written, 0.5) - pointAlong(from, move, 0.5)).norm();
    if (!distinct || mismatch > std::max(0.002, precision_.step) || radius > 2000 || shift > precision_.rounding)
        return false;

    selectPlane(move.plane);
    for (int axis = 0; axis < 3; ++axis) {
        if (axis != normal || end[axis] != at_[axis]) setAxis(PostField::X, axis, end[axis]);
        if (axis != normal) setAxis(PostField::I, axis, centre[axis] - at_[axis]);
        if (axis < 2) setAxis(PostField::CentreX, axis, centre[axis]);
    }
    at_ = end;
    finishMove(event, move);
    return true;
}

void NcWriter::turningMove(const Move& move, double minutes) {
    const bool rapid = move.kind == MoveKind::Rapid;
    if (!rapid && !std::exchange(inverseTime_, true)) write(PostEvent::InverseTime);
    at_ = stepsOf(move.to);
    for (int axis = 0; axis < 3; ++axis) setAxis(PostField::X, axis, at_[axis]);
    if (!rapid) set(PostField::Feed, spelt(std::max(1LL, std::llround(100 / minutes)), 2, false));
    note_ = {.kind = move.kind, .onPath = true};
    writeMotion(rapid ? PostEvent::TurningRapid : PostEvent::TurningFeed);
    note_ = {};
}

void NcWriter::tipMove(const Move& move) {
    at_ = stepsOf(move.to);
    for (int axis = 0; axis < 3; ++axis) setAxis(PostField::X, axis, at_[axis]);
    finishMove(PostEvent::TurningFeed, move);
}

void NcWriter::feedPerMinute() {
    if (!std::exchange(inverseTime_, false)) return;
    write(PostEvent::PerMinute);
    feed_ = 0;
}

void NcWriter::move(const Vec3& from, const Move& move) {
    if (move.curve == Curve::Line) return straight(move, move.to);
    if (writesArcs && arc(from, move)) return;
    Pass chords;
    appendChords(from, move, tolerance_ * budget::kProofArcs, chords);
    for (const Vec3& to : chords) straight(move, to);
}

}  // namespace burin

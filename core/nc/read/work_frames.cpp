#include "core/nc/read/work_frames.h"

namespace burin {

WorkFrames::Origin& WorkFrames::entry(double offset) {
    return origins_.try_emplace(offset, Origin{.datum = Vec3::Constant(offset)}).first->second;
}

Transform WorkFrames::toMachine(const Origin& origin) {
    return Transform(Eigen::Translation3d(origin.place) * Eigen::AngleAxisd(radians(origin.turn), Vec3::UnitZ()));
}

Transform WorkFrames::withinOffset() const { return Eigen::Translation3d(preset + shift) * mirror * turn * scale; }

void WorkFrames::fixPart() {
    if (part_) return;
    Origin part = entry(chosen_);
    if (given_.contains(chosen_)) part.place = toMachine(part) * Vec3(-given_.at(chosen_));
    for (const auto& [offset, place] : given_) entry(offset) = {toMachine(part) * place, part.datum, part.turn};
    part_ = part;
}

void WorkFrames::setOrigin(double offset, int axis, double place) {
    entry(offset).place[axis] = place;
    entry(offset).datum[axis] = 0;
}

void WorkFrames::touchOff(double offset, const Vec3& at, const std::array<std::optional<double>, 3>& wanted) {
    const Origin current = entry(chosen_);
    Origin& origin = entry(offset);
    const Transform frame = toMachine(origin) * withinOffset();
    const Vec3 reads = frame.inverse() * (toMachine(current) * withinOffset() * at);
    for (int axis = 0; axis < 3; ++axis) {
        if (!wanted[axis]) continue;
        origin.place += frame.linear().col(axis) * (reads[axis] - wanted[axis].value_or(0));
        origin.datum[axis] = current.datum[axis];
    }
}

bool WorkFrames::isPlaced() { return !part_ || entry(chosen_).datum == part_->datum; }

Transform WorkFrames::toPart() {
    if (part_) return toMachine(*part_).inverse() * toMachine(entry(chosen_)) * withinOffset();
    return Eigen::Translation3d(given_.contains(chosen_) ? given_.at(chosen_) : Vec3::Zero()) * withinOffset();
}

}  // namespace burin

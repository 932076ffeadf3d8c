// Where a program's coordinates lie on the part: work offsets, and the shifts, turns and scales on top of them.
#pragma once
#include <array>
#include <map>
#include <optional>

#include "core/base/vec.h"

namespace burin {

/// The part lies at the work offset in which the first move is made, as that stands then. An offset that the program
/// does not set counts as zero. Offsets are named as in ControlValues, and lengths are in mm.
class WorkFrames {
public:
    explicit WorkFrames(std::map<double, Vec3> given) : given_(std::move(given)) {}

    void choose(double offset) { chosen_ = offset; }
    double chosen() const { return chosen_; }
    /// At the first move.
    void fixPart();

    double originOf(double offset, int axis) { return entry(offset).place[axis]; }
    /// In the machine's coordinates.
    void setOrigin(double offset, int axis, double place);
    void moveOrigin(double offset, int axis, double step) { entry(offset).place[axis] += step; }
    void turnOffset(double offset, double angle) { entry(offset).turn = angle; }
    /// So that `at`, in the coordinates in force, reads `wanted` in that offset, along each axis that has a value.
    void touchOff(double offset, const Vec3& at, const std::array<std::optional<double>, 3>& wanted);

    /// Whether the program or the user has said where the chosen offset lies from the part's.
    bool isPlaced();
    Transform toPart();

    Vec3 preset = Vec3::Zero();  ///< By G92.
    Vec3 shift = Vec3::Zero();   ///< By G52, or cycle 7.
    Transform mirror = Transform::Identity(), turn = Transform::Identity(), scale = Transform::Identity();

private:
    struct Origin {
        Vec3 place = Vec3::Zero();
        Vec3 datum = Vec3::Zero();  ///< For each axis, the offset from whose unknown value it counts; 0 for none.
        double turn = 0;
    };

    Origin& entry(double offset);
    static Transform toMachine(const Origin& origin);
    Transform withinOffset() const;

    std::map<double, Vec3> given_;
    std::map<double, Origin> origins_;
    std::optional<Origin> part_;
    double chosen_ = 54;
};

}  // namespace burin

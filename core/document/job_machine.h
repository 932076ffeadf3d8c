// The machine that a job is for. Its values are parameters of `Job::output`; docs/reference/machines.md describes them.
#pragma once

#include <array>
#include "core/document/form.h"
#include "core/document/job.h"
#include "core/machine/kinematics.h"
#include "core/machine/table.h"

namespace burin {

struct RotarySettings {
    bool reversed = false;
    RotaryWrap wrap = RotaryWrap::None;
    std::optional<int> clamp, release;
};

/// Boxes and cylinders as text, and a mesh.
struct BodySettings {
    std::string shapes;
    std::optional<std::string> mesh;
};

/// Each member's meaning is its help.
struct MachineSettings {
    std::string name;
    Machine axes = Machine::ThreeAxis;
    double mostTilt = 0, leastTilt = 0;
    std::optional<double> leastTurn, mostTurn;
    std::array<std::optional<double>, 3> travels, zeros;
    std::optional<double> topFeed, topSpeed, spindlePower;
    double rapidRate = 0, acceleration = 0, toolChange = 0, rotaryRate = 0;
    RotarySettings tilt, turn;
    bool startsInTipControl = false;
    int tipControlOn = 0, tipControlOff = 0;
    RotaryMount mount = RotaryMount::Table;
    double tiltAxisHeight = 0, tiltAxisOffset = 0, pivotLength = 0;
    std::array<double, 3> zeroOnTable{};
    BodySettings table, trunnion, head;

    void declare(Form& form);
};

/// Within the limits of the job's table, and to the decimals that its control takes.
Kinematics kinematicsOf(const Job& job);

/// How the job's control counts and holds its table. Throws InputError for codes that contradict each other.
TableConventions tableConventionsOf(const Job& job);

/// What feeds and speeds must keep within. Where the job gives no limit, these are a modest machine's.
struct MachineLimits {
    double topFeed = 5000;    ///< mm/min
    double topSpeed = 12000;  ///< rev/min
};

MachineLimits machineLimitsOf(const Job& job);

/// The angles of A, B and C, within the limits of the job's table, at which the tool points along `direction`. A
/// positive tilt is preferred. Throws InputError with the cause, to follow the set-up's name, when there are none.
Vec3 tableAnglesFor(const Job& job, const Vec3& direction);

/// Stands for all that `tableAnglesFor` depends on.
std::string tableKeyOf(const Job& job);

/// Stands for all that the job says of its machine and its post.
std::string machineKeyOf(const Job& job);

/// Whether the parameter of `Job::output` describes the machine, rather than the program.
bool describesMachine(const ParameterSpec& spec);

namespace schema {
/// Appends the machine's parameters.
void declareMachine(Declare& list);
}  // namespace schema

}  // namespace burin

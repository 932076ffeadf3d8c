// What a program is checked against.
#pragma once
#include <functional>
#include <map>
#include <memory>
#include <optional>

#include <set>
#include "core/contact/height_tree.h"
#include "core/contact/tool.h"
#include "core/machine/linkage.h"
#include "core/stock/pieces.h"
#include "core/stock/stock.h"
#include "core/verify/proof.h"

namespace burin {

/// Triangles that the tool must stay `allowance` away from.
struct Guard {
    const HeightTree* tree = nullptr;
    double allowance = 0;
    bool fixture = false;  ///< Then the shank and holder keep the allowance too.
};

/// A body that holds the stock where it touches it from the side or from above.
struct Grip {
    TriangleMesh body;
    unsigned sides = touch::kHeld;
};

/// What holds the work in one clamping, in the coordinates in which that is upright.
struct Holding {
    std::vector<Grip> grips;
    std::optional<double> jaws;  ///< The opening of the first vice.
    std::optional<double>
        poorGrip;  ///< Set when a vice's jaw has too little flat stock to bear on: what it has, in mm².
    Box3 between;  ///< The work from jaw to jaw of the first vice, and from the parallels up.
};

/// What the cutter's load is judged by.
struct LoadLimits {
    bool stated = false;  ///< Whether the material is known, so that an overload is a finding and not a caution.
    CuttingForce force;
    double chip = 0.009;       ///< The usual feed per tooth, as a share of the diameter.
    double power = kInfinity;  ///< Of the spindle, in kW.
    std::map<int, int> teeth;  ///< By the tool's number, where it is known.
};

/// Operations that follow each other with the part lying one way, in the machine's coordinates.
struct SetupScene {
    std::size_t endOperation = 0;  ///< It has those from the end of the last set-up up to this one.
    Vec3 angles = Vec3::Zero();    ///< Of the axes A, B and C.
    Eigen::Matrix3d clamping = Eigen::Matrix3d::Identity();  ///< Into the part, where it is turned by hand.
    std::vector<std::vector<Guard>> guards;                  ///< For each operation of the program.
    std::optional<Stock> stock;                              ///< As it stands when the set-up begins.
    /// Makes the tree for the guards that have none, so that only one set-up's need be in memory at a time.
    std::function<std::shared_ptr<const HeightTree>(const Context&)> makeTree;
    Holding holding;
};

/// From the work origin.
inline double farthestCorner(const Box3& box) { return box.min().cwiseAbs().cwiseMax(box.max().cwiseAbs()).norm(); }

/// The machine round the work, in work coordinates with its table level.
struct MachineScene {
    TriangleMesh table;     ///< It rotates with the part.
    TriangleMesh trunnion;  ///< It carries the table.
    Linkage linkage;
};

struct VerifyScene {
    const TriangleMesh* part = nullptr;
    const HeightTree* tree = nullptr;  ///< Over the part.
    TriangleMesh fixtures;
    std::map<int, Tool> tools;  ///< By number.
    std::optional<Stock> stock;
    double tolerance = 0.01;
    bool straightRapids = false;  ///< Whether the machine is known to keep a rapid on its straight line.

    /// A job knows more than its program's text: the stock to leave in each operation, and each new clamping. These
    /// then stand in for the tree, the fixtures and the stock above.
    std::vector<SetupScene> setups;
    /// With them: all that the table turns lies within this distance of the work origin.
    double turningRadius = 0;
    LoadLimits load;
    /// Without set-ups. When it has no grips, the fixtures are taken for clamps.
    Holding holding;
    TriangleMesh openEdges;             ///< Where the part's surface is incomplete, as triangles without area.
    std::vector<std::string> accepted;  ///< Findings, by `nameOf` or by their kind's key alone.
    std::vector<Omission> omissions;    ///< What is known beforehand to be beyond the check.
    std::set<int> turningOperations;    ///< Of a job: those that move five axes at once.
    MachineScene machine;
};

}  // namespace burin

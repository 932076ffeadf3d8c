// What a program is checked against.
#pragma once
#include <functional>
#include <map>
#include <memory>
#include <optional>

#include "core/contact/height_tree.h"
#include "core/contact/tool.h"
#include "core/stock/stock.h"
#include "core/verify/proof.h"

namespace burin {

/// Triangles that the tool must stay `allowance` away from.
struct Guard {
    const HeightTree* tree = nullptr;
    double allowance = 0;
    bool fixture = false;  ///< Then the shank and holder keep the allowance too.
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
};

/// From the work origin.
inline double farthestCorner(const Box3& box) { return box.min().cwiseAbs().cwiseMax(box.max().cwiseAbs()).norm(); }

struct VerifyScene {
    const TriangleMesh* part = nullptr;
    const HeightTree* tree = nullptr;  ///< Over the part.
    TriangleMesh fixtures;
    std::map<int, Tool> tools;  ///< By number.
    std::optional<Stock> stock;
    double tolerance = 0.01;
    bool straightRapids = false;  ///< Whether the machine is known to keep a rapid on its straight line.

    /// A job knows more than its program's text: the stock to leave in each operation, and each new clamping. These
    /// then stand in for the part, the fixtures and the stock above.
    std::vector<SetupScene> setups;
    /// With them: all that the table turns lies within this distance of the work origin.
    double turningRadius = 0;
    std::vector<std::string> accepted;  ///< Findings, by `nameOf` or by their kind's key alone.
    std::vector<Omission> omissions;    ///< What is known beforehand to be beyond the check.
};

}  // namespace burin

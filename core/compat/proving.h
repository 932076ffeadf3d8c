// The three ways in to the verifier that there were.
#pragma once
#include "core/verify/frame.h"
#include "core/verify/part_frame.h"
#include "core/verify/verify.h"

namespace burin {

using InspectionScene = VerifyScene;
using Inspection = Verdict;

inline Inspection inspect(const ProgramReading& reading, const InspectionScene& scene, const Context& context = {}) {
    return verify(reading, scene, context);
}

struct ProofScene {
    std::map<int, Tool> tools;               ///< By number.
    std::vector<std::vector<Guard>> guards;  ///< For each operation.
    std::optional<Stock> stock;
    double tolerance = 0.01;
    bool asWritten = false;  ///< Rapids are straight, and blocks that are not located are left out.
};

/// A gouge is a Gouge whatever its cause, and so is a rapid that only may hit; with stock, that is a RapidInStock.
Proof prove(const Program& program, const ProofScene& scene, const Context& context = {});

/// The two halves of `prove`, with a finding for each unsafe block.
Proof checkAgainstPart(const Program& program, const ProofScene& scene, const Context& context);
std::vector<Finding> checkAgainstStock(const Program& program, const ProofScene& scene, const Context& context);

struct IndexedScene {
    std::size_t endOperation = 0;
    Vec3 angles = Vec3::Zero();
    Eigen::Matrix3d clamping = Eigen::Matrix3d::Identity();
    ProofScene scene;
    std::function<std::shared_ptr<const HeightTree>(const Context&)> makeTree;
};

Proof proveIndexed(const Program& program, std::span<const IndexedScene> scenes, double turningRadius,
                   const Context& context = {});

void intoPartFrame(std::span<const IndexedScene> scenes, Program& program, Proof& proof);

}  // namespace burin

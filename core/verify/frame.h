// The verifier works in frames, in which the tool is upright. For this folder alone.
#pragma once
#include "core/stock/stock_field.h"
#include "core/toolpath/program.h"
#include "core/verify/proof.h"
#include "core/verify/scene.h"

namespace burin {

/// Blocks that follow each other along one tool axis, and what they must miss, all turned so that it is upright.
struct UprightFrame {
    std::span<const Block> blocks;
    std::vector<std::size_t> origins;                         ///< The index that each has in the program.
    Eigen::Matrix3d toProgram = Eigen::Matrix3d::Identity();  ///< Back into the coordinates that they have there.
    std::vector<std::vector<Guard>> guards;                   ///< For each operation; the last serves all later ones.
    std::optional<Stock> stock;
    double stockSkin = 0;  ///< How much more than the true stock that may be.
    Eigen::Matrix3d toPart = Eigen::Matrix3d::Identity();
    const SetupScene* setup = nullptr;  ///< Where a job has given one.

    std::map<int, std::vector<Guard>> guardsOfTools;  ///< In place of those, for some tools by number.

    const std::vector<Guard>& guardsOf(const Block& block) const {
        if (const auto own = guardsOfTools.find(block.tool); own != guardsOfTools.end()) return own->second;
        return guards.at(std::min(std::size_t(block.operation), guards.size() - 1));
    }
};

/// Checks a frame, and gives back its stock as the blocks leave it, if it has any.
using FrameCheck = std::function<std::optional<StockField>(const UprightFrame&, const Context&)>;

/// The blocks that are in no frame, since the axis turns.
struct OutsideFrames {
    std::vector<Finding> faults;
    std::vector<std::size_t> toSweep;  ///< Those that can be proven, by `faultsWhileTurning`.
    std::optional<int> rapidsInStep;   ///< The line of the first of those that is a rapid whose way is not sure.
};

/// Calls `check` for each frame in turn.
OutsideFrames visitFrames(const Program& program, const VerifyScene& scene, const FrameCheck& check,
                          const Context& context);

class LoadCheck;

struct PartFaults {
    double gouge = 0;
    std::vector<Finding> faults;
};

// The two halves of a frame's check. Each gives a fault for each unsafe block, numbered within the frame.
PartFaults faultsInPart(const UprightFrame& frame, const VerifyScene& scene, double blending, const Context& context);
std::vector<Finding> faultsInStock(const UprightFrame& frame, const VerifyScene& scene, StockField& stock,
                                   LoadCheck& load, const Context& context);

/// Whether the block is a rapid whose way depends on how the machine's axes arrive.
inline bool mayDogleg(const Block& block) {
    return block.move.kind == MoveKind::Rapid && ((block.move.to - block.from).array() != 0).count() > 1;
}

}  // namespace burin

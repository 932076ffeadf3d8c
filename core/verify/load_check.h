#pragma once

#include <map>

#include "core/verify/frame.h"

namespace burin {

/// Turns the stock that strokes take into a load for each block, and keeps the worst of each kind of overload.
class LoadCheck {
public:
    LoadCheck(const Program& program, const VerifyScene& scene) : program_(program), scene_(scene) {}

    /// What follows belongs to this block of the frame, which feeds.
    void beginBlock(const UprightFrame& frame, std::size_t index);

    /// The same for a block of the program that lies in no frame, and leaves this much stock.
    void beginBlock(std::size_t index, double allowance);

    /// Strokes should be no longer than this.
    double longestStroke() const { return radius_ / 2; }

    /// `plunged` is how far the tool has now gone straight down into solid; 0 on any other stroke.
    void add(const Stroke& stroke, Bite bite, double plunged);

    /// For a bite that has its length and its time.
    void add(const Vec3& tip, const Bite& bite);

    /// The tool leaves the cut.
    void pause();

    /// Gives the proof its loads. Returns the overloads, each with whether it refuses the program.
    std::vector<std::pair<Finding, bool>> finish(Proof& proof);

private:
    bool hasRates(const Bite& bite, double minutes);
    void judge();
    void keep(FindingKind kind, double severity, double depth, double figure, bool refuses);

    struct Overload {
        double severity = 0;
        Finding finding;
        bool refuses = false;
    };

    const Program& program_;
    const VerifyScene& scene_;
    std::optional<LoadModel> model_;
    const Block* block_ = nullptr;  ///< In the program.
    int teeth_ = 0;
    double radius_ = 0, mostBend_ = 0;
    Eigen::Matrix3d toProgram_ = Eigen::Matrix3d::Identity();

    // A load is that of two stretches, which together are about as long as the cutter's radius.
    Bite earlier_, latest_;
    std::size_t firstBlock_ = 0;  ///< Of the latest.
    Vec3 tip_ = Vec3::Zero();
    bool centred_ = false;

    std::vector<Load> loads_;
    std::map<int, Load> peaks_;
    std::map<std::tuple<int, int, FindingKind>, Overload> worst_;  ///< By operation and tool.
    std::optional<int> lineWithoutRates_;
};

}  // namespace burin

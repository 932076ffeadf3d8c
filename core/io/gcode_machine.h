// A control's state, and the blocks that lines of G-code make of it. For the G-code reader alone.
#pragma once
#include <bitset>
#include <set>

#include "core/io/gcode_reader.h"
#include "core/io/gcode_words.h"

namespace burin {

/// Errors are InputErrors with the cause alone.
class GcodeMachine {
public:
    /// `strict` takes only what Burin's posts write.
    GcodeMachine(ProgramReading& reading, const GcodeOptions& options, bool strict)
        : reading_(reading), options_(options), strict_(strict) {}

    void execute(const GcodeWords& words, int line);
    bool ended() const { return ended_; }

private:
    /// What the axis words of a line mean.
    enum class AxisUse { Motion, Home, Machine, Nothing };
    enum class FeedMode { PerMinute, PerTurn, InverseTime };

    /// The sticky words of a drilling cycle, and the height at which it began.
    struct Cycle {
        std::optional<double> startZ, r, z, q;
    };

    const GcodeWords& words() const { return *words_; }
    void warnOnce(std::string_view text);

    // gcode_modes.cpp
    void requireOwnWords() const;
    void applyG(int code);
    void applyRareG(int code);
    void setMotion(int code);
    void chooseWorkOffset(double offset);
    void applyM(int code);

    // gcode_motion.cpp
    void move();
    void turnRotaries();
    void aim(Vec3& target, std::bitset<3>& known) const;
    void goHome();
    void straight(const Vec3& to, std::bitset<3> known, bool rapid, bool plain);
    void add(Move move, bool located, BlockSource source);
    void arc();
    Vec3 centreByRadius(const Vec3& to) const;
    void drill();
    void drillHole(double top, double bottom, double clear);

    ProgramReading& reading_;
    GcodeOptions options_;
    bool strict_;
    const GcodeWords* words_ = nullptr;
    int line_ = 0;
    std::set<std::string_view> warned_;

    int motion_ = -1;  ///< The number of its G code.
    int motionBeforeCycle_ = -1;
    AxisUse axisUse_ = AxisUse::Motion;
    FeedMode feedMode_ = FeedMode::PerMinute;
    Plane plane_ = Plane::XY;
    double scale_ = 1, feed_ = 0, speed_ = 0, workOffset_ = 54;
    int selected_ = 0, tool_ = 0;
    bool incremental_ = false, absoluteCentres_ = false, backToStart_ = true;
    bool turning_ = false, changesTools_ = false, numbered_ = false, ended_ = false;
    int blindFeeds_ = 0;  ///< Feed moves since the height was last known.
    Cycle cycle_;
    Vec3 at_ = Vec3::Zero();
    std::bitset<3> known_;
    Vec3 rotary_ = Vec3::Zero(), rotaryBefore_ = Vec3::Zero();
};

}  // namespace burin

// A control's state, and the blocks that lines of G-code make of it. For the readers of NC programs alone.
#pragma once
#include <bitset>
#include <set>

#include "core/nc/read/control_reader.h"
#include "core/nc/read/gcode_words.h"
#include "core/nc/read/work_frames.h"

namespace burin {

/// A turn of `angle` degrees about X, Y or Z.
Eigen::Matrix3d turnAbout(int axis, double angle);

/// Errors are InputErrors with the cause alone.
class GcodeMachine {
public:
    /// `strict` takes only what Burin's own G-code holds, or with `control` all that is sure to run as it is read.
    GcodeMachine(ProgramReading& reading, const GcodeOptions& options, bool strict,
                 const ControlOptions* control = nullptr)
        : reading_(reading),
          options_(options),
          strict_(strict),
          control_(control),
          atHome_(!strict),
          frames_(options.values.origins),
          radii_(options.values.radii) {
        reframe();
        tipControl_ = options.table.tipControl && mayRunOn(NcLanguage::LinuxCnc);
    }

    void execute(const GcodeWords& words, int line);
    bool ended() const { return ended_; }

    // For the languages that say more than G-code's words can. Lengths are in the program's unit unless in a Transform.
    void beginLine(int line) { line_ = line; }
    void execute(const GcodeWords& words) { execute(words, line_); }
    bool exact() const { return control_ != nullptr; }
    double unit() const { return scale_; }
    std::optional<double> position(int axis) const;
    /// In an exact reading these two are errors.
    void warnOnce(std::string_view text);
    void leaveUnchecked(std::string_view text);
    void noteProgramNumber() { numbered_ = true; }
    /// `reframe` must follow a change to them. Nothing moves.
    WorkFrames& frames() { return frames_; }
    void reframe();
    /// For a variable that the program has not set; `mark` comes before its name in a message.
    GcodeValue variableOfControl(const std::string& name, std::string_view mark = "");
    void setVariableOfControl(int number, double value);
    /// Where the last move ends, once the next is known.
    void breakCorner(CornerBreak corner);
    std::size_t blockCount() const { return reading_.program.blocks.size(); }
    /// The blocks from `first` on are made by more than their line's own words, so they cannot be rewritten.
    void markDerived(std::size_t first);
    /// The direction in plan in which the last move ended.
    std::optional<Vec2> heading() const { return heading_; }
    void chooseWorkOffset(double offset);
    /// From the next block on; zero ends it.
    void allowBlending(double length);
    /// Only an exact reading keeps it, as the controls differ over its unit.
    void dwell(double seconds);
    /// Takes the tool to the top of its travel.
    void retract();
    /// Tilts the coordinates, or ends that. Nothing moves.
    void setPlane(const std::optional<Transform>& toPart);
    /// Turns the table until the tool is square to the plane.
    void turnToPlane();
    /// From now on X, Y and Z are the tip's place on the part, or the machine's axes again.
    void holdTip(bool on);
    /// For the next move and those after it, while the tip is held.
    void aimTool(const Vec3& axis);
    std::vector<ControlState> takeStates() { return std::move(states_); }

private:
    /// What the axis words of a line mean.
    enum class AxisUse { Motion, Home, Machine, Shape, Nothing };
    enum class FeedMode { PerMinute, PerTurn, InverseTime };

    /// The sticky words of a drilling cycle, and the height at which it began.
    struct Cycle {
        std::optional<double> startZ, r, z, q;
        double decrease = 0, leastPeck = 0;  ///< Of a Haas's pecks.
    };

    /// Of G16.
    struct Polar {
        bool on = false;
        Vec2 centre = Vec2::Zero();
        double radius = 0, angle = 0;
    };

    const GcodeWords& words() const { return *words_; }
    bool reads(NcLanguage language) const { return control_ != nullptr && control_->language == language; }
    /// Unlike `reads`, these hold in any reading.
    bool runsOn(NcLanguage language) const { return options_.control == language; }
    bool mayRunOn(NcLanguage language) const { return options_.control.value_or(language) == language; }
    /// Where the control is not named, a program number marks a Fanuc or a Haas.
    bool likelyLinuxCnc() const { return options_.control ? runsOn(NcLanguage::LinuxCnc) : !numbered_; }
    bool likelyTaped() const {
        return options_.control ? runsOn(NcLanguage::Fanuc) || runsOn(NcLanguage::Haas) : numbered_;
    }
    bool pecks() const { return motion_ == 73 || motion_ == 83; }
    bool taps() const { return motion_ == 74 || motion_ == 84; }

    // gcode_modes.cpp
    void requireOwnWords() const;
    void applyG(int code);
    void applyRareG(int code);
    void setMotion(int code);
    void applyM(int code);

    // gcode_control.cpp
    bool applyPlaneG(int code);
    void followRotaries();
    void requireSquare() const;
    void turnLastBlock();
    void followTipControl();
    void noteModes();
    void requireStated(const Move& move) const;
    void recordState();
    void goHomeExactly();

    // gcode_state.cpp
    void noteChange();
    void changeTool(bool byPause);
    void pause();
    void applyLength();
    void startCompensation(int code);
    bool applyTableM(int code);
    void requireReleased(std::size_t axis) const;
    double angleOf(int axis) const;
    void requirePlainAxes() const;
    void describeState(Block& block);

    // gcode_frames.cpp
    bool applyFrameG(int code);
    void setTableEntry();
    void touchOff(std::optional<double> offset);
    Vec3 centreOfLine() const;
    void turnCoordinates();
    void scaleCoordinates();
    void mirrorCoordinates(bool on);
    void frameLastBlock();
    void addArc(const Move& move);

    // gcode_shapes.cpp
    void aimByAngle(Vec3& target, std::bitset<3>& known);
    void drillPattern();
    void millCircles(bool clockwise);
    void cutCorner(const CornerBreak& corner);

    // gcode_motion.cpp
    void move();
    double dwellOfLine() const;
    void turnRotaries();
    void aim(Vec3& target, std::bitset<3>& known);
    void goHome();
    void straight(const Vec3& to, std::bitset<3> known, bool rapid, bool plain);
    void add(Move move, bool located, BlockSource source);
    void arc();
    Vec3 centreByRadius(const Vec3& to) const;

    // gcode_cycles.cpp
    bool returnsToStart(bool matters);
    int repeatsOfCycle();
    void takeCycleWords();
    /// At the places of a pattern, or else where the line says.
    void drill(const std::vector<Vec2>& pattern = {});
    void tapRigidly();
    void drillHole(double top, double bottom, double clear);

    ProgramReading& reading_;
    GcodeOptions options_;
    bool strict_;
    const ControlOptions* control_;
    const GcodeWords* words_ = nullptr;
    int line_ = 0;
    std::set<std::string, std::less<>> warned_;

    int motion_ = -1;  ///< The number of its G code.
    int motionBeforeCycle_ = -1;
    AxisUse axisUse_ = AxisUse::Motion;
    FeedMode feedMode_ = FeedMode::PerMinute;
    Plane plane_ = Plane::XY;
    double scale_ = 1, feed_ = 0, speed_ = 0;
    int selected_ = 0, tool_ = 0;
    bool incremental_ = false, absoluteCentres_ = false;
    std::optional<bool> backToStart_;  ///< Not stated yet, when the control's own default holds.
    bool turning_ = false, changesTools_ = false, numbered_ = false, ended_ = false;
    int blindFeeds_ = 0;  ///< Feed moves since the height was last known.
    Cycle cycle_;
    Vec3 at_ = Vec3::Zero();
    std::bitset<3> known_;
    Vec3 rotary_ = Vec3::Zero(), rotaryBefore_ = Vec3::Zero();

    bool atHome_;  ///< The tool is at the top of its travel.
    std::optional<Transform> tilt_;
    Eigen::Matrix3d table_ = Eigen::Matrix3d::Identity();  ///< From the machine's axes to the part's.
    bool tableSet_ = false, tableByPlane_ = false;

    WorkFrames frames_;
    Transform frame_ = Transform::Identity();  ///< From the program's coordinates, which `at_` is in, to the part's.
    bool framed_ = false;
    Vec3 suspendedPreset_ = Vec3::Zero();
    double turnedBy_ = 0;
    Polar polar_;
    std::optional<CornerBreak> corner_;
    std::optional<Vec2> heading_;
    std::map<int, double> radii_, wear_;  ///< The compensation registers that are known.
    std::optional<int> radiusRegister_;   ///< The last D.
    float shift_ = kShiftByRadius;

    bool clockwise_ = true, rigid_ = false, stoppedByPause_ = false;
    bool risen_ = true;            ///< The tool has gone to the top of its travel since the last block.
    int lengthOf_ = 0;             ///< The tool whose length offset is in force.
    std::optional<int> register_;  ///< The last H.
    int side_ = 0;
    double blending_ = 0;
    bool tipControl_ = false, byVector_ = false;  ///< With the second, I, J and K give the tool's axis.
    std::optional<Vec3> toolAxis_;
    std::array<bool, 2> clamped_{}, clampStated_{};

    // Kept only by an exact reading.
    std::set<int> stated_;  ///< The G codes so far.
    std::bitset<3> coolants_;
    bool offsetStated_ = false, ranOwnCode_ = false, stateChanged_ = true;
    std::vector<ControlState> states_;
};

}  // namespace burin

#include "tests/nc/rs274.h"

#include <fmt/format.h>

#include "core/base/file.h"
#include "core/base/number.h"
#include "core/nc/read/program_file.h"
#include "core/verify/compensation.h"
#include "tests/support/files.h"

namespace burin::test {
namespace {

constexpr int kToolsInTable = 20;

double inchDiameterOf(const Rs274Trial& trial, int tool) {
    return trial.inchDiameters.contains(tool) ? trial.inchDiameters.at(tool) : 0.125;
}

/// Follows the calls that rs274 prints.
struct CanonMachine {
    void take(std::string_view line) {
        const auto has = [&](std::string_view word) { return line.find(word) != std::string_view::npos; };
        if (has("COMMENT") || !has("(")) return;
        const std::size_t open = line.find('(') + 1;
        const std::vector<double> n =
            parseNumbers(line.substr(open, line.find(')') - open)).value_or(std::vector<double>(9));
        if (has("USE_LENGTH_UNITS")) unit = has("INCHES") ? 25.4 : 1;
        if (has("SELECT_PLANE")) plane = has("_XY") ? Plane::XY : has("_YZ") ? Plane::YZ : Plane::ZX;
        if (has("SET_G5X_OFFSET")) origin = Vec3(n[1], n[2], n[3]) * unit;
        if (has("SET_G92_OFFSET")) preset = Vec3(n[0], n[1], n[2]) * unit;
        if (has("SET_XY_ROTATION")) turn = radians(n[0]);
        if (!has("STRAIGHT_") && !has("ARC_FEED") && !has("RIGID_TAP")) return;
        Move move{.to = Vec3(n[0], n[1], n[2]) * unit, .kind = has("TRAVERSE") ? MoveKind::Rapid : MoveKind::Cut};
        if (has("ARC_FEED")) {
            const auto [u, v, normal] = axesOf(plane);
            move.to[u] = n[0] * unit, move.to[v] = n[1] * unit, move.to[normal] = n[5] * unit;
            move.centre[u] = n[2] * unit, move.centre[v] = n[3] * unit;
            move.curve = n[4] > 0 ? Curve::Anticlockwise : Curve::Clockwise;
            move.plane = plane;
        }
        for (Vec3* const point : {&move.to, &move.centre})
            *point = origin + Eigen::AngleAxisd(turn, Vec3::UnitZ()) * (*point + preset);
        moves.push_back(move);
        if (has("RIGID_TAP")) moves.push_back({.to = moves[moves.size() - 2].to});
        inInches |= unit != 1;
    }

    std::vector<Move> moves;
    double unit = 1, turn = 0;
    bool inInches = false;
    Plane plane = Plane::XY;
    Vec3 origin = Vec3::Zero(), preset = Vec3::Zero();
};

}  // namespace

bool hasRs274() { return std::system("command -v rs274 >/dev/null") == 0; }

void expectSameAsRs274(const std::string& text, const Rs274Trial& trial) {
    const Scratch scratch;
    scratch.write("in.ngc", text);
    std::string table;
    GcodeOptions options{.rotary = true, .control = NcLanguage::LinuxCnc};
    for (int tool = 1; tool < kToolsInTable; ++tool) {
        table += fmt::format("T{0} P{0} Z0 D{1}\n", tool, inchDiameterOf(trial, tool));
        options.values.radii[tool] = inchDiameterOf(trial, tool) * 12.7;
    }
    scratch.write("tool.tbl", table);
    const std::string command =
        fmt::format("cd '{}' && HOME=. rs274 -t tool.tbl -g in.ngc out </dev/null >log 2>&1", scratch.path().string());
    ASSERT_EQ(std::system(command.c_str()), 0) << readFile(scratch / "log");
    const std::string calls = readFile(scratch / "out");
    CanonMachine canon;
    for (const std::string_view line : split(calls, '\n')) canon.take(line);
    const std::vector<Move>& theirs = canon.moves;

    const double within = canon.inInches ? 0.0025 : 0.001;  // It prints four decimals, also of an inch.
    std::size_t next = 0;
    bool begun = false;
    for (const Block& block : compensated(readProgram(text, options).program, {}).program.blocks) {
        if (!block.located || (block.move.curve == Curve::Line && (block.from - block.move.to).norm() < within))
            continue;
        const auto same = [&](const Move& move) {
            return move.kind == block.move.kind && move.curve == block.move.curve &&
                   (move.to - block.move.to).norm() < within &&
                   (move.curve == Curve::Line || inPlane(move.centre - block.move.centre, move.plane).norm() < within);
        };
        for (; next < theirs.size() && !same(theirs[next]); ++next)
            ASSERT_TRUE(!begun || (trial.homes && theirs[next].kind == MoveKind::Rapid) ||
                        (theirs[next].to - block.from).norm() < within)
                << "line " << block.line << ": rs274 goes to " << theirs[next].to.transpose() << ", and we to "
                << block.move.to.transpose();
        ASSERT_LT(next++, theirs.size()) << "line " << block.line;
        begun = true;
    }
    for (; next < theirs.size(); ++next) EXPECT_EQ(theirs[next].kind, MoveKind::Rapid);
}

}  // namespace burin::test

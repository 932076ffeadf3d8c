// Made-up LinuxCNC programs, and the corpus's, against rs274.
#include <fmt/format.h>

#include <random>

#include "core/base/file.h"
#include "core/base/vec.h"
#include "tests/nc/rs274.h"
#include "tests/support/files.h"

namespace burin::test {
namespace {

class ProgramMaker {
public:
    explicit ProgramMaker(unsigned seed) : random_(seed) {}

    std::string program() {
        std::string text = "G21 G90 G17\n#<_sum> = 0\n";
        for (int sub = 1; sub <= 3; ++sub) {
            text += fmt::format("o<s{}> sub\n#<own> = [#1 + #2 + #3]\nG0 X#1 Y#2\n", sub);
            text += steps(2, sub - 1);
            text += fmt::format("o<s{}> endsub [#<own> / 2]\n", sub);
        }
        return text + "T1 M6\nS1000 M3 F200\nG0 X0 Y0\nG0 Z20\n" + steps(8, 3) + "M2\n";
    }

private:
    double real(double low, double high) {
        return std::round(std::uniform_real_distribution(low, high)(random_) * 1e3) / 1e3;
    }
    int whole(int low, int high) { return std::uniform_int_distribution(low, high)(random_); }
    std::string place() {
        const double x = real(-40, 40);
        return fmt::format("X{} Y{}", x, real(-40, 40));
    }

    std::string steps(int count, int subs) {
        std::string text;
        for (int i = 0; i < count; ++i) {
            const int kind = whole(0, depth_ < 2 ? 5 : 3);
            text += kind == 0   ? contour()
                    : kind == 1 ? holes()
                    : kind == 2 ? offset()
                    : kind == 3 ? call(subs)
                                : structure(subs);
        }
        return text;
    }

    /// Round a star, so that it has inner and outer corners, with some of its sides bowed.
    std::string contour() {
        const int corners = whole(4, 7), sense = whole(0, 1) * 2 - 1;
        const auto corner = [&](int i) {
            const double angle = sense * 2 * kPi * i / corners, reach = real(22, 40);
            return fmt::format("X{:.3f} Y{:.3f}", reach * std::cos(angle), reach * std::sin(angle));
        };
        const std::array sizes{"", " D1", " D2", ".1 D2.5"};
        const int side = whole(41, 42);
        std::string text =
            fmt::format("G0 X{} Y{}\nG1 Z-1\nG{}{}\n", 60, -25 * sense, side, sizes[std::size_t(whole(0, 3))]);
        text += "G1 " + corner(0) + '\n';
        for (int i = 1; i < corners; ++i) {
            const int kind = whole(1, 4);
            text += (kind == 2 || kind == 3 ? fmt::format("G{} R{} ", kind, real(60, 120)) : "G1 ") + corner(i) + '\n';
        }
        return text + "G40\nG1 X0 Y0\nG0 Z20\n";
    }

    std::string holes() {
        const std::array cycles{"G81", "G82 P0.5", "G83 Q1.5", "G73 Q2", "G85", "G89 P1"};
        std::string text = fmt::format("G{} ", whole(98, 99));
        text += cycles[std::size_t(whole(0, 5))];
        if (whole(0, 2) == 0) return text + fmt::format(" G91 X3 Y-2 R-15 Z-6 L{}\nG90 G80\nG0 Z20\n", whole(1, 4));
        text += fmt::format(" R2 Z{} ", real(-9, -1));
        for (int i = whole(1, 3); i > 0; --i) text += place() + '\n';
        return text + "G80\nG0 Z20\n";
    }

    std::string offset() {
        const int number = whole(1, 6);
        const std::array<std::string, 7> lines{fmt::format("G{}", 53 + number),
                                               fmt::format("G10 L2 P{} {} Z-1.5", number, place()),
                                               fmt::format("G10 L20 P{} {}", number, place()),
                                               "G92 " + place(),
                                               "G52 " + place(),
                                               "G92.1",
                                               fmt::format("G92.1\nG10 L2 P0 R{}", real(-90, 90))};
        const std::string& chosen = lines[std::size_t(whole(0, 6))];
        return chosen + "\nG0 Z20\nG0 " + place() + '\n';
    }

    std::string call(int subs) {
        if (subs == 0) return "#<_sum> = [#<_sum> + 1]\nG1 X[#<_sum> MOD 7] Y[10 * SIN[#<_sum> * 20]]\n";
        const int sub = whole(1, subs);
        const double x = real(-20, 20);
        return fmt::format("o<s{}> call [{}] [{}]\nG0 X#<_value>\n", sub, x, real(-20, 20));
    }

    std::string structure(int subs) {
        const int label = ++labels_, kind = whole(0, 3);
        ++depth_;
        const std::string body = steps(whole(1, 2), subs), other = steps(1, subs);
        --depth_;
        const std::array forms{
            "o{0} repeat [{3}]\n{1}o{0} endrepeat\n",
            "#<i{0}> = 0\no{0} while [#<i{0}> LT 3]\n#<i{0}> = [#<i{0}> + 1]\no{0}0 if [#<i{0}> EQ {3}]\no{0} "
            "continue\n"
            "o{0}0 endif\n{1}o{0} endwhile\n",
            "#<i{0}> = 0\no{0} do\n#<i{0}> = [#<i{0}> + 1]\n{1}o{0}0 if [#<i{0}> GE {3}]\no{0} break\no{0}0 endif\n"
            "o{0} while [#<i{0}> LT 2]\n",
            "o{0} if [{3} EQ 1]\n{1}o{0} elseif [{3} EQ 2]\n{2}o{0} else\nG0 X1 Y1\no{0} endif\n"};
        return fmt::format(fmt::runtime(forms[std::size_t(kind)]), label, body, other, whole(1, 3));
    }

    std::mt19937 random_;
    int depth_ = 0, labels_ = 100;
};

TEST(GcodeReader, AgreesWithLinuxCncOnRandomPrograms) {
    if (!hasRs274()) GTEST_SKIP() << "needs rs274, of linuxcnc-uspace";
    for (unsigned seed = 0; seed < 200 && !HasFailure(); ++seed) {
        const std::string text = ProgramMaker(seed).program();
        SCOPED_TRACE(fmt::format("seed {}", seed));
        expectSameAsRs274(text, {.inchDiameters = {{2, 0.2}}});
        if (HasFailure()) std::puts(text.c_str());
    }
}

TEST(GcodeReader, AgreesWithLinuxCncOnItsOwnSamples) {
    BURIN_NEEDS_SHARED();
    if (!hasRs274()) GTEST_SKIP() << "needs rs274, of linuxcnc-uspace";
    expectSameAsRs274(readFile(sharedPath("corpus/nc/linuxcnc_motor_mount_subs.ngc")),
                      {.homes = true, .inchDiameters = {{4, 0.25}, {5, 0.5}, {15, 0.55}}});
    for (const char* const name : {"linuxcnc_boat_xyzac.ngc", "linuxcnc_impeller_5axis_xyzac.ngc"}) {
        SCOPED_TRACE(name);
        std::string text = readFile(sharedPath("corpus/nc") / name);
        for (const char* const remap : {"M428", "M429"})  // Only its sample machines have these.
            for (std::size_t at = text.find(remap); at != std::string::npos; at = text.find(remap)) text.erase(at, 4);
        expectSameAsRs274(text, {.homes = true});
    }
}

}  // namespace
}  // namespace burin::test

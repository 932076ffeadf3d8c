#include "core/stock/load.h"

#include "tests/support/files.h"

namespace burin::test {
namespace {

/// A side cut `width` wide and `depth` deep, over 10 mm.
Bite sideCut(double width, double depth, double feed) {
    const double volume = width * depth * 10;
    return {volume, volume * depth / 2, volume * depth * depth / 3, 10, 10 / feed};
}

TEST(Load, AgreesWithAnExampleWorkedByHand) {
    const Load load = LoadModel(parseTool("flat:6,stickout=20"), 4, {1500, 0.22}).of(sideCut(0.9, 12, 2000), 10000);
    EXPECT_NEAR(load.chip, 0.0357, 0.0002);
    EXPECT_NEAR(load.power, 1.29, 0.01);
    EXPECT_NEAR(load.meanForce, 1240 / 3.0, 4);
    // The example integrates along the helix, where the model takes a bound.
    EXPECT_NEAR(load.force, 426 * 1.1, 426 * 0.1);
    EXPECT_NEAR(load.stress, 550 * 1.1, 550 * 0.1);
    EXPECT_NEAR(load.deflection, 0.041 * 1.15, 0.041 * 0.15);
}

TEST(Load, ALongerToolBendsMoreAndAWiderShankLess) {
    const auto loadOf = [](const char* spec) {
        return LoadModel(parseTool(spec), 2, {}).of(sideCut(1, 1, 600), 12000);
    };
    const Load plain = loadOf("flat:3,stickout=20"), longer = loadOf("flat:3,stickout=40");
    EXPECT_NEAR(longer.deflection / plain.deflection, 8, 0.3);
    EXPECT_NEAR(longer.stress / plain.stress, 2, 0.05);
    EXPECT_LT(loadOf("flat:3,stickout=40,flutes=8,shank=6").deflection, longer.deflection / 10);
}

TEST(Load, NoStockIsNoLoad) {
    EXPECT_EQ(LoadModel(parseTool("ball:6"), 2, {}).of({.length = 5, .minutes = 0.01}, 9000).force, 0);
}

}  // namespace
}  // namespace burin::test

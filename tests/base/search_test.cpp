#include <random>

#include "core/base/bisect.h"
#include "core/base/box_tree.h"

namespace burin::test {

TEST(Bisect, ClosesInOnTheChangeFromEitherSide) {
    double under = 0, over = 2;
    for (int i = 0; i < 30; ++i) bisect(under, over, [](double x) { return x * x < 2; });
    EXPECT_LT(under * under, 2);
    EXPECT_NEAR(under, std::sqrt(2), 2e-9);
    Vec3 outside(4, 0, 0), inside = Vec3::Zero();
    for (int i = 0; i < 30; ++i) bisect(outside, inside, [](const Vec3& p) { return p.norm() > 1.3; });
    EXPECT_GT(outside.x(), 1.3);
    EXPECT_NEAR(inside.x(), 1.3, 4e-9);
}

TEST(BoxTree, VisitsJustTheBoxesThatPass) {
    std::mt19937 random(1);
    std::vector<Box3> boxes(500);
    for (Box3& box : boxes) {
        Vec3 corner;
        for (double& coordinate : corner) coordinate = double(random() % 100);
        box = Box3(corner, corner + Vec3(3, 5, 7));
    }
    const auto crossesLevel = [](const Box3& box) { return box.min().z() <= 40 && box.max().z() >= 40; };
    std::vector<std::uint32_t> expected, visited;
    for (std::uint32_t i = 0; i < boxes.size(); ++i)
        if (crossesLevel(boxes[i])) expected.push_back(i);
    BoxTree(boxes).passing(crossesLevel, [&](std::uint32_t box) { visited.push_back(box); });
    std::ranges::sort(visited);
    EXPECT_GT(expected.size(), 20);
    EXPECT_EQ(visited, expected);
}

}  // namespace burin::test

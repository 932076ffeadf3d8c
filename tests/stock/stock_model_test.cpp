#include <random>

#include "core/machine/kinematics.h"
#include "core/stock/dexel_stock.h"
#include "core/stock/standing_stock.h"
#include "tests/support/files.h"

namespace burin::test {
namespace {

const Stock kBlock{Box3(Vec3(-20, -15, -10), Vec3(20, 15, 0))};
const Profile kFlat6{.radius = 3, .flat = 3};

TEST(StockModel, EveryModelGivesTheSameAnswersAboutASlot) {
    StockField field(kBlock, 3);
    DexelStock rays(kBlock, 0.1);
    StandingStock standing(kBlock);
    for (StockModel* const stock : std::array<StockModel*, 3>{&field, &rays, &standing}) {
        stock->cut(kFlat6, Toolpath{{-30, 0, -4}, {{.to = {30, 0, -4}}}}, {});
        EXPECT_NEAR(stock->volume(), 12000 - 40 * 6 * 4, 25);
        EXPECT_FALSE(stock->contains({0, 2.8, -3.8}));
        EXPECT_TRUE(stock->contains({0, 3.2, -1}));
        EXPECT_TRUE(stock->contains({0, 0, -4.2}));
        EXPECT_EQ(stock->collision({.radius = 2.8, .flat = 2.8}, {{0, 0, -3.9}}), 0);
        EXPECT_NEAR(stock->collision(kFlat6, {{0, 1, -3}}), 3, 0.1);
        EXPECT_NEAR(stock->collision(kFlat6, {{0, -12, -6}, -Vec3::UnitY()}), 3, 0.1);
        EXPECT_NEAR(stock->engagement(2.8, Vec3::UnitZ(), {{-5, 0, -5.5}, {5, 0, -5.5}}, 0), 1.5, 0.1);
        EXPECT_EQ(stock->engagement(2.8, Vec3::UnitZ(), {{-5, 0, -3.9}, {5, 0, -3.9}}, 0), 0);
    }
}

TEST(StockModel, ACutAlongAnotherAxisLeavesTheEarlierOnes) {
    DexelStock rays(kBlock, 0.1);
    StandingStock standing(kBlock);
    const Toolpath path{{-30, 0, -4},
                        {{.to = {30, 0, -4}},
                         {.to = {30, 11, -6}, .kind = MoveKind::Rapid, .axis = Vec3::UnitY()},
                         {.to = {-30, 11, -6}, .axis = Vec3::UnitY()}}};
    for (StockModel* const stock : std::array<StockModel*, 2>{&rays, &standing}) {
        stock->cut(kFlat6, path, {});
        EXPECT_FALSE(stock->contains({0, 0, -2}));
        EXPECT_FALSE(stock->contains({0, 13, -6}));
        EXPECT_TRUE(stock->contains({0, 13, -1}));
        EXPECT_TRUE(stock->contains({0, 10, -6}));
    }
}

TEST(StockCubes, HoldsTheTrueStockAndLittleMore) {
    const Stock stock{Box3(Vec3(-20, -15, -10), Vec3(20, 15, 0))};
    StockField field(stock, 3);
    for (int y = -15; y <= 15; y += 5) field.cut({.radius = 10, .flat = 10}, Vec3(10, y, -6), Vec3(30, y, -6));
    StockCubes left(stock);
    left.remove(field, Eigen::Matrix3d::Identity());
    const Eigen::Matrix3d toPart = Kinematics::toPart({0, 40, 25});
    const Stock seen = left.seenFrom(toPart);
    std::mt19937 random(1);
    std::uniform_real_distribution<double> share;
    for (int i = 0; i < 100000; ++i) {
        const Vec3 point =
            stock.box.min() + stock.box.sizes().cwiseProduct(Vec3{share(random), share(random), share(random)});
        const Vec3 turned = toPart.transpose() * point;
        if (point.x() < 0 || point.z() < -6) {
            ASSERT_TRUE(seen.box.contains(turned) && turned.z() <= seen.top(xy(turned))) << point.transpose();
        } else if (point.x() > 2 && point.z() > -6 + 2 * left.skin()) {
            ASSERT_GT(turned.z(), seen.top(xy(turned))) << point.transpose();
        }
    }
}

}  // namespace
}  // namespace burin::test

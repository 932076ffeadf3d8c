// Choosing what an operation machines, by clicks in the view.
#include "core/io/mesh/mesh_file.h"
#include "render/path_bands.h"
#include "tests/support/bowl_plate.h"
#include "tests/ui/window_driver.h"

namespace burin::ui {
namespace {

class Areas : public Window {
protected:
    void addScallopTo(const std::filesystem::path& part) {
        open(part);
        trigger("add-scallop");
        enter("scallop", "0.05");
        window->view().lookFrom(Vec3::UnitZ());
    }

    void openPlate() {
        writeStl(test::bowlPlate(), scratch / "plate.stl");
        addScallopTo(scratch / "plate.stl");
    }

    Box3 verifiedCuts() {
        trigger("verify");
        settle();
        EXPECT_TRUE(session.document.computed()->result.proof.safe());
        Box3 cuts;
        for (const Block& block : session.document.computed()->result.program.blocks)
            if (block.located && block.move.kind == MoveKind::Cut) cuts.extend(block.move.to);
        return cuts;
    }
};

TEST_F(Areas, OneClickChoosesABowlAndUndoTakesItBack) {
    openPlate();
    press("area_paint-pick");
    clickInView({2, 0, -7.8});
    EXPECT_LT(verifiedCuts().max().x(), 10);
    trigger("undo");
    EXPECT_GT(verifiedCuts().max().x(), 24);
}

TEST_F(Areas, ASketchIsClickedCornerByCorner) {
    openPlate();
    press("sketch-sketch");
    for (const Vec3& corner : {Vec3(14, -5, 0), Vec3(22, -5, 0), Vec3(22, 5, 0), Vec3(14, 5, 0)}) clickInView(corner);
    EXPECT_TRUE(verifiedCuts().isApprox(Box3(Vec3(14, -5, 0), Vec3(22, 5, 0)), 0.06));
}

TEST_F(Areas, AMouldsCavityIsFinishedAloneAndTheSameAfterReopening) {
    const std::filesystem::path mould =
        std::filesystem::path(BURIN_SOURCE_DIR) / "../shared/corpus/parts/mould_cavity.stl";
    if (!exists(mould)) GTEST_SKIP() << "needs the public corpus in ../shared";
    addScallopTo(mould);
    const Box3 part = session.workpiece().surface->bounds();
    press("area_paint-cavity");
    clickInView(part.center());
    const Box3 cuts = verifiedCuts();
    EXPECT_LT(cuts.max().z(), part.max().z() - 0.1);
    EXPECT_GT(cuts.sizes().z(), 10);
    EXPECT_LT(xy(cuts).volume(), 0.5 * xy(part).volume());

    const std::string program = session.document.computed()->result.program.text;
    session.document.save(scratch / "cavity.burin");
    session.document.close();
    open(scratch / "cavity.burin");
    EXPECT_EQ(session.document.computed()->result.program.text, program);
}

TEST_F(Areas, ShadingShowsWhatTheJobLeaves) {
    openPlate();
    press("area_paint-pick");
    clickInView({2, 0, -7.8});
    verifiedCuts();
    trigger("shading");
    press("shadeLeft");
    settle();
    EXPECT_TRUE(drawnAt({18, 0, 0}, render::kBandColours.back()));
    EXPECT_FALSE(drawnAt({3, 2, -7.5}, render::kBandColours.back()));
}

}  // namespace
}  // namespace burin::ui

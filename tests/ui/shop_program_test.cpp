// The two programs with which a shop really made nist_d2mi_904, placed on that part in the window.
#include "core/base/file.h"
#include "core/pipeline/simulated.h"
#include "core/stock/simulation.h"
#include "tests/ui/window_driver.h"

namespace burin::ui {
namespace {

/// The model has sharp edges, and the shop's drawing asks for them to be broken. So each finding is true, and is one
/// of two things.
void expectOnlyBrokenEdges(const Computed& computed) {
    const std::map<int, Tool> tools = toolsByNumber(computed.job);
    ASSERT_FALSE(computed.result.proof.findings.empty());
    for (const Finding& finding : computed.result.proof.findings) {
        const bool deburrs = tools.at(computed.result.program.blocks[finding.block].tool).shape == ToolShape::Cone;
        // A chamfer of 0.005 inch is 0.09 mm deep. A radius of as much takes 0.053 mm off a square corner, and the
        // two together take 0.128.
        EXPECT_LT(finding.depth, deburrs ? 0.129 : 0.054) << describe(finding);
        EXPECT_GT(finding.depth, deburrs ? 0.08 : 0.01) << describe(finding);
    }
}

TEST_F(Window, PlacesAShopsTwoProgramsWhichSimulateToThePart) {
    BURIN_NEEDS_SHARED();
    std::vector<std::pair<Transform, DexelStock>> sides;
    for (const auto& [name, up] : {std::pair("op1", -1), {"op2", 1}}) {
        SCOPED_TRACE(name);
        session.document.close();
        open(test::sharedPath("corpus/step/nist_d2mi_904.stp"));
        // Burin has no cutter that rounds corners. Its pilot is the part that runs along the pins.
        Job job = session.job();
        addTool(job, parseTool("flat:1.6"));
        job.tools.back().set("number", 14.0);
        session.document.edit(job, "Add tool");
        open(test::sharedPath(std::string("corpus/nc/nist_d2mi_904_") + name + ".nc"));
        press("fitProgram");
        settle();
        EXPECT_EQ(session.job().setup.vector("up"), Vec3(0, 0, up));
        session.document.compute();
        settle();
        const auto computed = session.document.computed();
        expectOnlyBrokenEdges(*computed);

        const Box3 part = session.workpiece().surface->bounds();
        const Stock stock{Box3(part.min() - Vec3(3, 3, 1), part.max() + Vec3(3, 3, 1))};
        sides.emplace_back(
            session.workpiece().placement,
            Simulation(computed->result.program.blocks, toolsByNumber(computed->job), stock, {0.1}).atEnd());
    }

    const auto stays = [&](const Vec3& point) {
        return std::ranges::all_of(sides, [&](const auto& side) { return side.second.contains(side.first * point); });
    };
    const TriangleMesh& mesh = *session.workpiece().source;
    double whole = 0, left = 0, lost = 0;
    for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
        const auto [a, b, c] = mesh.corners(i);
        const Vec3 middle = (a + b + c) / 3, normal = (b - a).cross(c - a);
        whole += normal.norm();
        if (stays(middle + 0.2 * normal.normalized())) left += normal.norm();
        if (!stays(middle - 0.2 * normal.normalized())) lost += normal.norm();
    }
    EXPECT_LT(lost / whole, 0.002);
    EXPECT_LT(left / whole, 0.01) << "the pins' tops are not rounded here";

    answerWith(scratch / "report.html", [this] { trigger("report"); });
    settle();
    EXPECT_THAT(readFile(scratch / "report.html"), ::testing::HasSubstr("nist_d2mi_904_op2.nc"));
}

}  // namespace
}  // namespace burin::ui

// The machine's page, other posts, and the set-up sheet.
#include "core/base/file.h"
#include "core/document/machine_file.h"
#include "tests/ui/window_driver.h"
#include "ui/widgets/widgets.h"

namespace burin::ui {
namespace {

TEST_F(Window, RefusesWhatTheMachineCannotReachAndKeepsTheMachine) {
    finishMould();
    selectNode("Machine");
    EXPECT_FALSE(shows("tolerance"));
    enter("machine_name", "Small <mill>");
    enter("travel_x", "2 in");
    trigger("verify");
    settle();
    ASSERT_EQ(session.document.state(), State::Unsafe);
    EXPECT_TRUE(find<QTreeWidget>("findings")->topLevelItem(0)->text(0).contains("X travel"));

    selectNode("Machine");
    press("keepMachine");
    EXPECT_FALSE(find("keepMachine")->isEnabled());
    choose("machines", "A/C trunnion, no limits");
    EXPECT_FALSE(session.job().output.isSet("travel_x"));
    choose("machines", "Small <mill>");
    EXPECT_EQ(session.job().output.number("travel_x"), 50.8);
    EXPECT_EQ(session.job().output.text("machine"), "3axis");
    enter("travel_x", "60");
    answerWith(QMessageBox::Cancel, [this] { press("keepMachine"); });
    EXPECT_THAT(readFile(machineFileNamed("Small <mill>")), ::testing::HasSubstr("travel_x = 50.8\n"));
}

TEST_F(Window, ExportsByAnAdjustedPostAndOffersTheSheet) {
    finishMould();
    selectNode("Program");
    choose("post", "Heidenhain");
    answerWith(scratch / "shop.post", [this] { press("copyPost"); });
    std::string post = readFile(scratch / "shop.post");
    writeFileAtomically(scratch / "shop.post", post.replace(post.find("Z-1 "), 4, "Z-12 "));
    trigger("verify");
    settle();
    answerWith(scratch / "lid", [this] { trigger("export"); });
    EXPECT_THAT(readFile(scratch / "lid.h"), ::testing::AllOf(::testing::StartsWith("0 BEGIN PGM lid MM"),
                                                              ::testing::HasSubstr("L Z-12 R0 FMAX M91")));
    answerWith(scratch / "lid.html", Callback(session.notices.all().at(Notices::Outcome).accept));
    settle();
    EXPECT_THAT(readFile(scratch / "lid.html"), ::testing::HasSubstr("<td>lid.h</td>"));
}

}  // namespace
}  // namespace burin::ui

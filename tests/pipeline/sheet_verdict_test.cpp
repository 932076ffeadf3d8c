// The set-up sheet says what the proof said, and no more.
#include <fmt/format.h>

#include "core/document/fixture_settings.h"
#include "core/document/job_settings.h"
#include "core/sheet/content.h"
#include "tests/support/trial_job.h"

namespace burin::test {
namespace {

using testing::HasSubstr;

struct SheetTrial : TrialJob {
    explicit SheetTrial(const char* tool) : TrialJob(cuboid({-10, -10, -20}, {10, 10, -8})) {
        job.stock.parse("box", "-10,-10,-20,10,10,0");
        add("parallel", tool, {{"stepover", "2"}, {"bottom", "-8"}});
    }

    sheet::Content content() {
        compute();
        return sheet::contentOf(job, workpiece, result, {.program = "lid.nc"}, {});
    }
};

std::string factNamed(const sheet::Section& section, const std::string& name) {
    const auto fact = std::ranges::find(section.facts, name, &sheet::Fact::name);
    return fact == section.facts.end() ? "" : fact->value;
}

std::string notesOf(const sheet::Content& content) {
    std::string text;
    for (const sheet::Note& note : content.sections.back().notes) text += note.text + '\n';
    return text;
}

TEST(SheetVerdict, IsAmberAndNamesWhatIsOpen) {
    SheetTrial trial("ball:3,flutes=20,stickout=36");
    const sheet::Content content = trial.content();
    const Proof& proof = trial.result.proof;
    ASSERT_FALSE(proof.cautions.empty() || proof.unchecked.empty());
    EXPECT_EQ(content.verdictColour(), sheet::kCaution);
    EXPECT_THAT(content.verdict(), HasSubstr(fmt::format("{} unchecked", proof.unchecked.size())));
    EXPECT_EQ(factNamed(content.sections[1], "Material"), "Not stated");
    EXPECT_THAT(notesOf(content), HasSubstr(describe(proof.cautions[0])));
    for (const Omission& omission : proof.unchecked) EXPECT_THAT(notesOf(content), HasSubstr(omission.text));
    EXPECT_THAT(sheet::asHtml(content, {}), HasSubstr(fmt::format("#{:06x}\">Proven · ", sheet::kCaution)));
}

TEST(SheetVerdict, GivesTheMaterialTheJawsTheLoadAndWhatWasAccepted) {
    SheetTrial trial("ball:3,flutes=20,stickout=36,holder=20");
    appendFixture(trial.job, "vice");
    trial.job.output.parse("material", "Brass");
    EXPECT_EQ(trial.content().verdictColour(), sheet::kBad);
    for (const auto* list : {&trial.result.proof.findings, &trial.result.proof.cautions})
        for (const Finding& finding : *list) trial.job = withAccepted(trial.job, nameOf(finding), true);
    const sheet::Content content = trial.content();
    EXPECT_EQ(content.verdictColour(), sheet::kGood) << notesOf(content);
    EXPECT_THAT(content.verdict(), HasSubstr("accepted"));
    EXPECT_THAT(notesOf(content), HasSubstr("Accepted as breaks:T1"));
    EXPECT_EQ(factNamed(content.sections[1], "Material"), "Brass");
    EXPECT_EQ(factNamed(content.sections[1], "Vice opening"), "20 mm");
    EXPECT_NEAR(std::stod(content.sections.back().rows.at(0).at(2).text), trial.result.proof.peaks.at(1).force, 0.5);
}

}  // namespace
}  // namespace burin::test

// What leaves Burin: the set-up sheet, drawings, and files written while things go wrong.
#include <fmt/format.h>

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <set>

#include "core/base/number.h"
#include "core/document/job_file.h"
#include "core/document/setups.h"
#include "core/io/drawing/layer_text.h"
#include "core/pipeline/fixtures.h"
#include "core/sheet/content.h"
#include "tests/support/trial_job.h"

namespace burin::test {
namespace {

namespace fs = std::filesystem;
using ::testing::HasSubstr;
using ::testing::Not;

/// A finishing pass from above and a longer one from the front, each clamped anew.
void planTwoClampings(TrialJob& trial) {
    trial.add("parallel", "ball:6,stickout=40,holder=20", {{"stepover", "5"}, {"boundary", "0,0,10,10"}});
    const int setup = addSetup(trial.job, Vec3(0, -1, 0));
    trial.job.setups[0].parse("area", "all");
    trial.add("parallel", "ball:4", {{"stepover", "1"}, {"setup", std::to_string(setup)}, {"feed", "1270"}});
}

std::map<std::string, std::string> contentsOf(const fs::path& folder) {
    std::map<std::string, std::string> files;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder))
        files[entry.path().filename()] = entry.is_directory() ? "" : readFile(entry.path());
    return files;
}

/// Runs `work` in a child process. The status is 0 when it ends, 2 after an InputError, and minus a signal's number.
int statusOfChild(const std::function<void()>& work, int killAfterMicroseconds = -1) {
    const pid_t child = ::fork();
    if (child == 0) {
        try {
            work();
        } catch (const InputError&) {
            ::_exit(2);
        }
        ::_exit(0);
    }
    if (killAfterMicroseconds >= 0) {
        ::usleep(killAfterMicroseconds);
        ::kill(child, SIGKILL);
    }
    int status = 0;
    ::waitpid(child, &status, 0);
    return WIFSIGNALED(status) ? -WTERMSIG(status) : WEXITSTATUS(status);
}

void limitFiles(rlim_t bytes, bool fatal) {
    const rlimit size{bytes, bytes}, core{0, 0};
    ::setrlimit(RLIMIT_FSIZE, &size);
    ::setrlimit(RLIMIT_CORE, &core);
    std::signal(SIGXFSZ, fatal ? SIG_DFL : SIG_IGN);
}

TEST(Writing, AFullDiskOrAKillMidwayLeavesEveryFileAsItWas) {
    TrialJob trial(casePath("open_steps.stl"));
    planTwoClampings(trial);
    const JobResult& result = trial.compute();
    ASSERT_EQ(result.fileStarts.size(), 2U);
    const std::size_t room = result.fileStarts[1] + 10;  // Enough for the first program alone.
    ASSERT_LT(room, result.program.text.size() - result.fileStarts[1]);
    for (const char* const name : {"a-1.nc", "a-2.nc", "a.burin"}) trial.scratch.write(name, "old");
    const auto before = contentsOf(trial.scratch.path());
    for (const bool fatal : {false, true}) {
        const int expected = fatal ? -SIGXFSZ : 2;
        EXPECT_EQ(statusOfChild([&] {
                      limitFiles(room, fatal);
                      exportProgram(trial.job, result, trial.scratch / "a.nc");
                  }),
                  expected);
        EXPECT_EQ(statusOfChild([&] {
                      limitFiles(100, fatal);
                      saveJob(trial.job, trial.scratch / "a.burin");
                  }),
                  expected);
        auto after = contentsOf(trial.scratch.path());
        // A file system without unnamed files keeps the drafts of a process that is killed.
        if (fatal) std::erase_if(after, [](const auto& file) { return file.first.starts_with(".burin-"); });
        EXPECT_EQ(after, before);
    }
}

TEST(Writing, AKillAtAnyMomentLeavesWholeFiles) {
    const Scratch scratch;
    const std::array<std::string, 2> texts{std::string(400'000, 'a'), std::string(300'000, 'b')};
    const auto write = [&](const std::string& text) {
        writeFilesAtomically(std::array<FileToWrite, 2>{{{scratch / "1.nc", text}, {scratch / "2.nc", text}}});
    };
    write(texts[0]);
    for (int round = 0; round < 40; ++round) {
        const auto endlessly = [&] {
            for (std::size_t i = 0; i < 100'000; ++i) write(texts[i % 2]);
        };
        ASSERT_EQ(statusOfChild(endlessly, 500 + 370 * round), -SIGKILL);
        for (const char* const name : {"1.nc", "2.nc"})
            EXPECT_EQ(std::ranges::count(texts, readFile(scratch / name)), 1);
    }
}

TEST(Writing, OneFileThatCannotBeWrittenHoldsBackTheOthers) {
    TrialJob trial(casePath("open_steps.stl"));
    planTwoClampings(trial);
    const JobResult& result = trial.compute();
    trial.scratch.write("a-1.nc", "old");
    fs::create_directory(trial.scratch / "a-2.nc");
    const auto before = contentsOf(trial.scratch.path());
    EXPECT_THAT([&] { exportProgram(trial.job, result, trial.scratch / "a.nc"); }, refuses("a-2.nc: cannot write"));
    for (const fs::path& sheet : {trial.scratch / "absent/b.pdf", trial.scratch / "b-1.nc"}) {
        const FileToWrite along{sheet, "sheet"};
        EXPECT_THAT([&] { exportProgram(trial.job, result, trial.scratch / "b.nc", {&along, 1}); }, refuses(sheet));
    }
    fs::permissions(trial.scratch.path(), fs::perms(0555));
    EXPECT_EQ(statusOfChild([&] {
                  constexpr uid_t kNobody = 65534;
                  if (::geteuid() == 0 && ::setuid(kNobody) != 0) ::_exit(3);  // No folder is read-only to root.
                  saveJob(trial.job, trial.scratch / "a-1.nc");
              }),
              2);
    fs::permissions(trial.scratch.path(), fs::perms(0700));
    EXPECT_EQ(contentsOf(trial.scratch.path()), before);
}

TEST(Writing, NamesStayTextInDrawings) {
    const std::array<CurveLayer, 1> layers{{{"a\"/><script>&\n  0\nEOF"}}};
    EXPECT_THAT(layersAsSvg(layers), HasSubstr("<g id=\"a&#34;/&#62;&#60;script&#62;&#38;   0 EOF\" "));
    EXPECT_THAT(layersAsDxf(layers), HasSubstr("\n  2\na____script_&_  0_EOF\n"));
}

/// Each value that the file holds must be saved again as it was.
void expectSavedAsItWas(const char* name) {
    const Scratch scratch;
    fs::copy_file(casePath(name), scratch / "old.burin");
    saveJob(loadJob(scratch / "old.burin"), scratch / "new.burin");
    const std::string old = readFile(scratch / "old.burin"), saved = readFile(scratch / "new.burin");
    std::multiset<std::string_view> lines;
    const auto bare = [](std::string_view line) {
        return line.ends_with(',') ? line.substr(0, line.size() - 1) : line;
    };
    for (const std::string_view line : split(saved, '\n')) lines.insert(bare(line));
    for (const std::string_view line : split(old, '\n'))
        EXPECT_TRUE(line.starts_with("  \"version\"") || lines.extract(bare(line))) << line;
}

TEST(JobFormats, AJobOfVersionOneOpensWholeAndRuns) {
    const Job job = loadJob(casePath("version_1.burin"));
    std::vector<std::string> kinds;
    for (const Operation& operation : job.operations) kinds.push_back(operation.kind);
    EXPECT_THAT(kinds, ::testing::ElementsAre("drill", "rough", "pocket", "auto", "waterline", "parallel", "pencil",
                                              "blend", "imported"));
    EXPECT_EQ(job.tools.size(), 5U);
    EXPECT_EQ(job.setups.at(0).text("name"), "앞면");
    EXPECT_EQ(job.output.number("max_tilt"), 100);

    expectSavedAsItWas("version_1.burin");
    EXPECT_TRUE(computeJob(job, loadWorkpiece(job)).proof.safe());
    const Scratch scratch;
    const std::string newer =
        fmt::format(R"({{"future": [], "format": "burin-job", "version": {}}})", kJobFormatVersion + 1);
    EXPECT_THAT([&] { loadJob(scratch.write("newer.burin", newer)); }, refuses("newer.burin: saved by a newer Burin"));
}

TEST(JobFormats, AJobOfVersionTwoOpensWholeAndRuns) {
    const Job job = loadJob(casePath("version_2.burin"));
    ASSERT_EQ(job.fixtures.size(), 1U);
    EXPECT_EQ(job.fixtures[0].text("shape"), "vice");
    EXPECT_EQ(job.plan.text("material"), "Tool steel");
    EXPECT_EQ(job.output.text("post"), "haas");
    EXPECT_EQ(job.output.number("acceleration"), 750);
    expectSavedAsItWas("version_2.burin");
    EXPECT_TRUE(computeJob(job, loadWorkpiece(job)).proof.safe());
}

int pixelsLike(const sheet::Image& image, const std::function<bool(int, int, int)>& wanted) {
    return int(std::ranges::count_if(
        image.pixels, [&](sheet::Rgb c) { return wanted(int(c >> 16 & 255), int(c >> 8 & 255), int(c & 255)); }));
}

TEST(Sheet, ShowsEachSetUpWithItsStockClampsAndPaths) {
    TrialJob trial(casePath("open_steps.stl"));
    planTwoClampings(trial);
    trial.job.output.parse("nc_units", "inch");
    trial.job.output.parse("post", "fanuc");
    const auto content = [&] {
        trial.compute();
        return sheet::contentOf(trial.job, trial.workpiece, trial.result, {.program = "out/lid.nc"}, {});
    };
    const sheet::Content bare = content();
    ASSERT_EQ(bare.sections.size(), 4U);
    EXPECT_TRUE(bare.proven);
    EXPECT_EQ(bare.sections[0].rows.at(0).at(5).text, "1.5748");
    const sheet::Section& front = bare.sections[2];
    EXPECT_EQ(std::ranges::find(front.facts, "Program", &sheet::Fact::name)->value, "lid-2.nc, O1002");
    EXPECT_EQ(std::ranges::find(front.facts, "Facing up", &sheet::Fact::name)->value, "−Y of the file");
    EXPECT_EQ(front.rows.at(0).at(5).text, "50");
    const auto blue = [](int red, int, int strong) { return strong > red + 60; };
    EXPECT_GT(pixelsLike(front.rows[0][1].image, blue), 4 * pixelsLike(bare.sections[1].rows[0][1].image, blue));
    EXPECT_GT(pixelsLike(bare.sections[1].rows[0][1].image, blue), 20);

    trial.job.operations.pop_back();
    trial.job.stock.parse("shape", "box");
    appendFixture(trial.job, "vice");
    trial.job.output.set("top_speed", 10.0);
    const sheet::Content clamped = content();
    const auto amber = [](int red, int green, int weak) { return red > green && green > weak + 4; };
    const auto steel = [](int red, int green, int strong) {
        return strong > green + 10 && green > red + 8 && red > 50;
    };
    for (const auto& colour : {std::function(amber), std::function(steel)})
        EXPECT_GT(pixelsLike(clamped.sections[1].figures[0].image, colour),
                  pixelsLike(bare.sections[1].figures[0].image, colour) + 10000);
    EXPECT_FALSE(clamped.proven);
}

TEST(Sheet, NamesStayText) {
    TrialJob trial(casePath("open_steps.stl"));
    const std::string name = "<script>금형 & \"x\"\n\xFF";
    trial.add("parallel", "ball:6", {{"stepover", "5"}, {"name", name}});
    trial.job.tools[0].set("name", name);
    trial.job.output.set("machine_name", name);
    const auto made = [&](SheetForm form) {
        return setupSheet(trial.job, trial.workpiece, trial.result, {form, name, name});
    };
    trial.compute();
    const std::string html = made(SheetForm::Html);
    EXPECT_THAT(html, HasSubstr("<h1>&#60;script&#62;금형 &#38; &#34;x&#34; ÿ</h1>"));
    EXPECT_THAT(html, Not(HasSubstr("<script")));

    trial.scratch.write("a.pdf", made(SheetForm::Pdf));
    const std::string command = fmt::format("pdftotext '{0}/a.pdf' '{0}/a.txt'", trial.scratch.path().string());
    ASSERT_EQ(std::system(command.c_str()), 0);  // NOLINT(concurrency-mt-unsafe, cert-env33-c)
    EXPECT_THAT(readFile(trial.scratch / "a.txt"),
                ::testing::AllOf(HasSubstr("<script>금형"), HasSubstr("Page 1 of 1")));
    trial.job.output.set("tolerance", 0.02);
    EXPECT_THAT([&] { made(SheetForm::Pdf); }, refuses("stale"));
}

}  // namespace
}  // namespace burin::test

#include <algorithm>
#include <numeric>

#include "core/base/checked_sort.h"
#include "core/base/file.h"
#include "core/base/number.h"
#include "core/base/parallel.h"
#include "tests/support/files.h"

namespace burin::test {

TEST(Number, ReadsOnlyWholeFiniteNumbers) {
    EXPECT_EQ(parseNumber(" +3.175 "), 3.175);
    EXPECT_EQ(parseNumber("-1e-3"), -0.001);
    for (const char* bad : {"", "nan", "inf", "1e999", "6mm", "+-1", "1,5"}) EXPECT_FALSE(parseNumber(bad)) << bad;
    EXPECT_EQ(parseNumbers("-1,0,2.5"), (std::vector<double>{-1, 0, 2.5}));
    EXPECT_FALSE(parseNumbers("1,,2"));
}

TEST(Number, WritesNoExponentTrailingZeroOrNegativeZero) {
    EXPECT_EQ(formatNumber(3.175), "3.175");
    EXPECT_EQ(formatNumber(100, 0), "100");
    EXPECT_EQ(formatNumber(1e-6), "0.000001");
    EXPECT_EQ(formatNumber(-1e-9), "0");
}

TEST(File, ReplacesThroughALinkAndLeavesNoDraft) {
    const Scratch scratch;
    const auto real = scratch.write("real.nc", "old");
    std::filesystem::create_symlink(real, scratch / "link.nc");
    writeFileAtomically(scratch / "link.nc", "new");
    EXPECT_EQ(readFile(real), "new");
    EXPECT_TRUE(std::filesystem::is_symlink(scratch / "link.nc"));
    EXPECT_TRUE(filesIn(scratch.path(), ".tmp").empty());
}

TEST(File, NamesThePathAndTheCause) {
    const Scratch scratch;
    EXPECT_THAT([&] { readFile(scratch / "absent.stl"); }, refuses("absent.stl: cannot read: No such file"));
    EXPECT_THAT([&] { readFile(scratch.path()); }, refuses("Is a directory"));
    EXPECT_THAT([&] { writeFileAtomically(scratch / "no/out.nc", ""); }, refuses("out.nc: cannot write"));
}

TEST(Context, StagesMapOntoTheWhole) {
    double seen = 0;
    std::string name;
    const Context context([&](double done, std::string_view stage) {
        seen = done;
        name = stage;
    });
    context.stage(0.5, 1, "Proving").stage(0, 0.5).report(0.5);
    EXPECT_DOUBLE_EQ(seen, 0.625);
    EXPECT_EQ(name, "Proving");
}

TEST(Parallel, VisitsEachItemOnceAndStopsWhenCancelled) {
    std::vector<int> visits(1001);
    parallelRuns(visits.size(), 64, {}, [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) ++visits[i];
    });
    EXPECT_EQ(std::ranges::count(visits, 1), 1001);
    const Context context;
    EXPECT_THROW(parallelFor(1000, context, [&](std::size_t) { context.cancel(); }), Cancelled);
}

TEST(Parallel, AFailureBesideALoopDoesNotCutItShortInSilence) {
    std::atomic<int> visits = 0;
    bool returned = false;
    const auto loop = [&] {
        parallelFor(100000, {}, [&](std::size_t) { ++visits; });
        returned = true;
    };
    EXPECT_THAT([&] { sideBySide(loop, [] { throw InputError("beside"); }); }, refuses("beside"));
    EXPECT_EQ(visits, returned ? 100000 : 0);
}

TEST(CheckedSort, SortsAndStopsWhenCancelled) {
    std::vector<int> items(50000);
    std::iota(items.rbegin(), items.rend(), 0);
    const Context context;
    checkedSort(items, context);
    EXPECT_TRUE(std::ranges::is_sorted(items));
    context.cancel();
    EXPECT_THROW(checkedSort(items, context), Cancelled);
}

}  // namespace burin::test

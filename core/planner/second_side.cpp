#include "core/planner/second_side.h"

#include "core/base/number.h"
#include "core/document/job_settings.h"
#include "core/operations/feature_settings.h"
#include "core/pipeline/fixtures.h"

namespace burin {
namespace {

constexpr std::string_view kTabName = "Tab to the frame", kSecondViceName = "Vice, second side";
constexpr double kSecondSetup = 2;
constexpr double kFrameWidth = 10, kTabWidth = 4, kTabHeight = 1;
constexpr double kPinDiameter = 6;

/// Whether the top `grip` of the part has flat walls at both its ends along the axis, enough for a vice's jaws.
bool offersGrip(const TriangleMesh& part, const Box3& bounds, int axis, double grip) {
    constexpr double kEnoughArea = 100, kEnoughShare = 0.2;
    const double lowest = bounds.max().z() - grip;
    Box3 gripped;
    for (std::size_t i = 0; i < part.triangles.size(); ++i) {
        const std::array<Vec3, 3> c = part.corners(i);
        for (std::size_t k = 0; k < 3; ++k) {
            const Vec3 &a = c[k], &b = c[(k + 1) % 3];
            if (a.z() >= lowest) gripped.extend(a);
            if ((a.z() >= lowest) != (b.z() >= lowest))
                gripped.extend(Vec3(a + (b - a) * (lowest - a.z()) / (b.z() - a.z())));
        }
    }
    std::array<double, 2> areas{};
    for (std::size_t i = 0; i < part.triangles.size(); ++i) {
        const std::array<Vec3, 3> c = part.corners(i);
        const Box3 own = Box3(c[0]).extend(c[1]).extend(c[2]);
        if (own.sizes()[axis] > 0.02 || own.max().z() <= lowest) continue;
        const double area =
            doubleAreaOf(c).norm() / 2 * std::min(1.0, (own.max().z() - lowest) / std::max(own.sizes().z(), 1e-9));
        if (own.min()[axis] < gripped.min()[axis] + 0.05) areas[0] += area;
        if (own.max()[axis] > gripped.max()[axis] - 0.05) areas[1] += area;
    }
    return std::min(areas[0], areas[1]) >=
           std::min(1.1 * kEnoughArea, 1.1 * kEnoughShare * bounds.sizes()[1 - axis] * grip + 20);
}

/// The least grip, from the vice's own, at which it holds the finished side. A thin part must still stand out of the
/// jaws. Without a vice, either way will do.
std::optional<double> secondGrip(const Surface& part, const FixtureSettings* vice) {
    const double thickness = part.bounds().sizes().z(),
                 deepest = std::floor(10 * std::max(thickness - 2, thickness / 3)) / 10;
    const double first = vice != nullptr ? std::min(vice->grip, std::max(deepest, 0.1)) : 3;
    const double most = std::max(first, std::min(vice != nullptr ? vice->jawHeight : kInfinity, deepest));
    for (int halves = 0; first + halves / 2.0 <= most; ++halves)
        for (const int axis : {0, 1})
            if ((vice == nullptr || vice->closingAxis == axis) &&
                offersGrip(part.mesh(), part.bounds(), axis, first + halves / 2.0))
                return first + halves / 2.0;
    return std::nullopt;
}

/// From the part's farthest point on each side, where its two halves meet, straight out to the frame.
void addTabs(Job& job, const TriangleMesh& part, const Box3& stock) {
    for (int side = 0; side < 4; ++side) {
        const int axis = side / 2;
        const double sense = side % 2 == 0 ? -1 : 1;
        const double farthest =
            std::ranges::max(part.vertices, {}, [&](const Vec3& at) { return sense * at[axis]; })[axis];
        Box3 edge;
        for (const Vec3& vertex : part.vertices)
            if (std::abs(vertex[axis] - farthest) < 0.01) edge.extend(vertex);
        const Vec3 root = std::ranges::min(part.vertices, {}, [&](const Vec3& at) {
            return (at - edge.center()).norm() + 1e3 * std::abs(at[axis] - farthest);
        });
        const Vec3 half(kTabWidth / 2, kTabWidth / 2, kTabHeight / 2);
        Box3 tab(root - half, root + half);
        (sense < 0 ? tab.min() : tab.max())[axis] = (sense < 0 ? stock.min() : stock.max())[axis];
        Parameters& fixture = appendFixture(job, "base");
        fixture.set("name", fmt::format("{} {}", kTabName, side + 1));
        fixture.set("box", std::vector{tab.min().x(), tab.min().y(), tab.min().z(), tab.max().x(), tab.max().y(),
                                       tab.max().z()});
    }
}

/// The widest end mill that a plan is likely to take round such a part.
double widestMillFor(const Box3& part, std::vector<KitTool>& kit) {
    const std::vector<KitTool*> mills = roughersOf(kit);
    const auto small = std::ranges::find_if(mills, [&](const KitTool* mill) {
        return mill->longest.diameter <= std::max(6.0, xy(part.sizes()).minCoeff() / 5);
    });
    return (small == mills.end() ? mills.back() : *small)->longest.diameter;
}

}  // namespace

void dropSecondSide(Job& job) {
    const auto vice = std::ranges::find_if(
        job.fixtures, [](const Parameters& fixture) { return fixture.text("name") == kSecondViceName; });
    const bool split = vice != job.fixtures.end();
    std::erase_if(job.fixtures, [](const Parameters& fixture) {
        return fixture.text("name") == kSecondViceName || fixture.text("name").starts_with(kTabName);
    });
    for (Parameters& fixture : job.fixtures)
        if (split && fixture.text("shape") == "vice") fixture.set("setup", {});
}

SecondSide holdSecondSide(Job& job, const Workpiece& workpiece, std::span<const Vec3> directions,
                          std::vector<KitTool>& kit) {
    const std::optional<Stock> stock = stockOf(job, workpiece);
    if (!stock || machineOf(job) != Machine::ThreeAxis || directions.size() != 1 || directions[0].z() > -0.999)
        return {};
    const Surface& part = *workpiece.surface;
    const auto entry = std::ranges::find_if(job.fixtures, [](const Parameters& fixture) {
        return fixture.flag("enabled") && fixture.text("shape") == "vice";
    });
    const bool inVice = entry != job.fixtures.end();
    const FixtureSettings vice = inVice ? settingsFrom<FixtureSettings>(*entry) : FixtureSettings();
    if (const std::optional<double> grip = secondGrip(part, inVice ? &vice : nullptr)) {
        if (!inVice || *grip == vice.grip || vice.setup) return {};
        Parameters deeper = *entry;
        entry->set("setup", 0.0);
        deeper.set("name", std::string(kSecondViceName));
        deeper.set("setup", kSecondSetup);
        deeper.set("grip", *grip);
        job.fixtures.push_back(std::move(deeper));
        return {.notes = {fmt::format("On the second side the vice grips {} mm, to {}.", formatNumber(*grip),
                                      *grip > vice.grip ? "bear on flat walls" : "let the part stand out")}};
    }
    const double mill = widestMillFor(part.bounds(), kit), way = mill / 2 + 1, needed = way + mill / 2 + kFrameWidth;
    const Box2 outline = xy(part.bounds()), blank = xy(stock->box);
    if (stock->round || (outline.min() - blank.min()).cwiseMin(blank.max() - outline.max()).minCoeff() < needed - 1e-6)
        return {.notes = {fmt::format("The part has no flat walls for a vice to grip when it is turned over. With {} "
                                      "mm of stock all round it, the plan would leave a frame with tabs and pin holes.",
                                      formatNumber(needed, 1))}};
    addTabs(job, part.mesh(), stock->box);
    std::erase_if(kit, [&](const KitTool& tool) {
        return tool.longest.mills() && tool.longest.diameter > mill && job.plan.text("tools") == "library";
    });
    return {Box2(outline.min().array() - way, outline.max().array() + way),
            {Vec2(blank.min().x() + kFrameWidth / 2, blank.center().y()),
             Vec2(blank.max().x() - kFrameWidth / 2, blank.center().y())},
            {"The part stays in a frame of stock, on four tabs that are cut off by hand. Two pins in the frame locate "
             "it when it is turned over."},
            stock->box.min().z()};
}

void keepInFrame(const SecondSide& second, const Job& job, const Workpiece& workpiece, std::vector<KitTool>& kit,
                 Steps& steps) {
    steps.notes.insert(steps.notes.end(), second.notes.begin(), second.notes.end());
    if (!second.frame) return;
    const Box3 stock = stockOf(job, workpiece).value().box;
    const Box3& part = workpiece.surface->bounds();

    for (Step& step : steps.list) {
        const double depth = step.setup == 0 ? stock.max().z() - part.min().z() : part.max().z() - stock.min().z();
        if (step.kind == "face") continue;
        step.values.emplace_back("boundary", step.setup == 0
                                                 ? std::vector{second.frame->min().x(), second.frame->min().y(),
                                                               second.frame->max().x(), second.frame->max().y()}
                                                 : std::vector{second.frame->min().x(), -second.frame->max().y(),
                                                               second.frame->max().x(), -second.frame->min().y()});
        step.tool->needed = std::max(step.tool->needed, depth + 3);
    }
    const std::vector<KitTool*> drills = toolsWhere(kit, [&](const Tool& tool) {
        return tool.use == ToolUse::Drill && tool.angle > 100 && tool.diameter <= kPinDiameter &&
               (tool.fluteLength == 0 || tool.fluteLength > stock.sizes().z() + 3);
    });
    if (drills.empty()) {
        steps.notes.push_back(
            fmt::format("No tool drills the holes for the pins. It takes a Ø{} drill that reaches {} mm.", kPinDiameter,
                        std::ceil(stock.sizes().z() + 3)));
        return;
    }
    drills[0]->needed = std::max(drills[0]->needed, stock.sizes().z() + 8);
    steps.list.insert(steps.list.begin(), Step{.kind = "holes",
                                               .tool = drills[0],
                                               .name = "Drill for the pins",
                                               .values = {{"places", textOfPlaces(second.pins)}}});
}

void concludeSecondSide(const SecondSide& second, Job& job) {
    if (job.setups.empty()) return dropSecondSide(job);
    const bool pinned = std::ranges::any_of(job.operations, [](const Operation& operation) {
        return operation.kind == "holes" && operation.parameters.isSet("places");
    });
    if (!second.frame || !pinned) return;
    job.setups[0].parse("origin", "point");
    job.setups[0].set("origin_point", std::vector{second.pins[0].x(), second.pins[0].y(), second.seat});
}

}  // namespace burin

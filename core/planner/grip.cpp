#include "core/planner/grip.h"

#include "core/document/job_settings.h"
#include "core/pipeline/fixtures.h"

namespace burin {
namespace {

constexpr const char* kGripName = "Stock left to grip";

/// The floor that stays under clamps. The tool keeps the fixtures' clearance above it.
constexpr double kFloorUnderClamps = 0.1;

/// Between the jaws, or all of the stock where it will be gripped again.
Box3 gripOfVice(const FixtureSettings& vice, Box3 stock, bool clampedAnew) {
    const int along = 1 - vice.closingAxis;
    if (vice.jawWidth && !clampedAnew) {
        const double middle = stock.center()[along];
        stock.min()[along] = std::max(stock.min()[along], middle - *vice.jawWidth / 2);
        stock.max()[along] = std::min(stock.max()[along], middle + *vice.jawWidth / 2);
    }
    stock.max().z() = stock.min().z() + vice.grip;
    return stock;
}

/// A table or a stop under the stock holds nothing.
bool bearsOn(const TriangleMesh& fixture, const Box3& stock) {
    return std::ranges::any_of(fixture.vertices, [&](const Vec3& at) { return at.z() > stock.min().z() + 1e-6; });
}

}  // namespace

void dropGrip(Job& job) {
    std::erase_if(job.fixtures, [](const Parameters& fixture) {
        return fixture.text("shape") == "base" && fixture.text("name") == kGripName;
    });
}

void leaveGrip(Job& job, const Workpiece& workpiece, bool clampedAnew) {
    const std::optional<Stock> stock = stockOf(job, workpiece);
    if (!stock) return;

    Box3 grip;
    for (const Parameters& entry : job.fixtures) {
        const auto fixture = settingsFrom<FixtureSettings>(entry);
        if (!fixture.enabled || fixture.setup.value_or(0) != 0) continue;
        if (fixture.shape == FixtureSettings::Shape::Base) return;  // The user has said what stays.
        if (fixture.shape == FixtureSettings::Shape::Vice)
            grip.extend(gripOfVice(fixture, stock->box, clampedAnew));
        else if (bearsOn(fixtureMesh(job, workpiece, entry), stock->box))
            grip.extend(Box3(stock->box.min(), withZ(xy(stock->box.max()), stock->box.min().z() + kFloorUnderClamps)));
    }
    const double kept = grip.max().z() + setupSettingsOf(job).fixtureClearance;
    if (grip.isEmpty() || workpiece.surface->bounds().min().z() >= kept) return;

    Parameters& base = appendFixture(job, "base");
    base.set("name", std::string(kGripName));
    base.set("setup", 0.0);
    base.set("box", std::vector{grip.min().x(), grip.min().y(), grip.min().z(), grip.max().x(), grip.max().y(),
                                grip.max().z()});
    if (fixtureMesh(job, workpiece, base).triangles.empty()) job.fixtures.pop_back();  // The part fills the stock.
}

}  // namespace burin

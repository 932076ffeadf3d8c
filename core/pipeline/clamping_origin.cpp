#include "core/pipeline/clamping_origin.h"

#include "core/base/number.h"
#include "core/document/job_settings.h"
#include "core/pipeline/fixtures.h"

namespace burin {
namespace {

using ClampingOrigin = FurtherSetupSettings::Origin;

FurtherSetupSettings clampingSettingsOf(const Job& job, const Stage& stage) {
    if (stage.setup == nullptr || machineOf(job) != Machine::ThreeAxis) return {};
    return settingsFrom<FurtherSetupSettings>(*stage.setup);
}

int closingAxisIn(const Job& job, const Stage& stage) {
    for (const Parameters& fixture : job.fixtures)
        if (fixture.text("shape") == "vice" && holdsIn(job, fixture, stage.setup))
            return settingsFrom<FixtureSettings>(fixture).closingAxis;
    throw InputError(titleOfSetup(job, stage.setup) + " has its origin at a jaw, and no vice");
}

}  // namespace

Vec3 originOf(const Job& job, const Workpiece& workpiece, const Stage& stage, const Holding& held) {
    const FurtherSetupSettings settings = clampingSettingsOf(job, stage);
    if (settings.origin == ClampingOrigin::Shared) return Vec3::Zero();
    if (settings.origin == ClampingOrigin::Point) return stage.toMachine() * settings.originPoint;
    const Box3 stock = blankIn(job, workpiece, stage.toPart),
               part = turnedBounds(workpiece.surface->mesh(), stage.toPart.transpose());
    if (settings.origin == ClampingOrigin::StockCorner) return withZ(xy(stock.min()), stock.max().z());
    if (settings.origin == ClampingOrigin::StockCentre) return withZ(xy(stock.center()), stock.max().z());
    if (settings.origin == ClampingOrigin::PartCentre) return withZ(xy(part.center()), part.min().z());
    if (settings.origin == ClampingOrigin::PartCorner) return part.min();
    const int across = closingAxisIn(job, stage);
    Vec3 origin = withZ(xy(part.min()), held.between.min().z());
    origin[across] = held.between.max()[across];
    return origin;
}

std::string originWordsOf(const Job& job, const Stage& stage) {
    const FurtherSetupSettings settings = clampingSettingsOf(job, stage);
    switch (settings.origin) {
        case ClampingOrigin::Shared:
            return "";
        case ClampingOrigin::Jaw:
            return closingAxisIn(job, stage) == 1
                       ? "X0 at the left end of the part, Y0 at the rear jaw, Z0 on the parallels"
                       : "X0 at the right jaw, Y0 at the front of the part, Z0 on the parallels";
        case ClampingOrigin::StockCorner:
            return "X0 Y0 at the front left corner of the stock, Z0 on its top";
        case ClampingOrigin::StockCentre:
            return "X0 Y0 at the centre of the stock, Z0 on its top";
        case ClampingOrigin::PartCorner:
            return "X0 Y0 at the front left corner of the part, Z0 at its bottom";
        case ClampingOrigin::PartCentre:
            return "X0 Y0 at the centre of the part, Z0 at its bottom";
        case ClampingOrigin::Point:
            break;
    }
    return fmt::format("X0 Y0 Z0 at what was X{} Y{} Z{} in Set-up 1", formatNumber(settings.originPoint.x(), 3),
                       formatNumber(settings.originPoint.y(), 3), formatNumber(settings.originPoint.z(), 3));
}

int workOffsetOf(const Job& job, const Stage& stage) {
    return clampingSettingsOf(job, stage).workOffset.value_or(outputSettingsOf(job).workOffset);
}

}  // namespace burin

#include "core/pipeline/operation_feeds.h"

#include "core/document/materials.h"

namespace burin {

int teethOf(const Job& job, int number) {
    return int(std::ranges::find(job.tools, number, numberOf)
                   ->numberOr("flute_count", usualTeethOf(toolNumbered(job, number))));
}

LoadedCutter loadedCutterOf(const Job& job, int tool, double speed) {
    const Tool cutter = toolNumbered(job, tool);
    const CuttingForce force = cuttingForceOf(job);
    return {assemblyOf(cutter)[0], LoadModel(cutter, teethOf(job, tool), force), force.exponent, speed};
}

FeedLimits feedLimitsOf(const Job& job, const OperationSettings& settings) {
    constexpr double kBendInFinishing = 0.04, kBendOfBall = 0.085;
    const double speed = settings.speed.value_or(1);
    const LoadedCutter cutter = loadedCutterOf(job, settings.tool, speed);
    const double top = std::min(settings.mostFeed.value_or(kInfinity), machineLimitsOf(job).topFeed);
    return {.usual = settings.feeds.cut,
            .chip = settings.feeds.cut / (speed * teethOf(job, settings.tool)),
            .meanForce = settings.mostForce.value_or(kInfinity),
            .power = kUsableSharePower * outputSettingsOf(job).machine.spindlePower.value_or(kInfinity),
            .deflection = settings.mostDeflection.value_or(
                std::max(cutter.shape.flat > 0 ? kBendInFinishing : kBendOfBall, 0.7 * settings.allowance)),
            .inStock = settings.feeds.cut * (cutter.shape.flat > 0 ? kMostThinning : kMostThinningOfBall),
            .inAir = top};
}

Toolpath withOperationsFeeds(const Job& job, const OperationSettings& settings, const Toolpath& path, StockField& stock,
                             const Context& context) {
    return withFeedsByLoad(path, stock, loadedCutterOf(job, settings.tool, settings.speed.value_or(1)),
                           feedLimitsOf(job, settings), context);
}

}  // namespace burin

#include "core/verify/load_check.h"

#include <fmt/format.h>

namespace burin {
namespace {

/// A tool that bends more than this, or than the stock to leave, spoils the wall.
constexpr double kMostBend = 0.1;
/// An end mill plunges at this share of its usual feed per tooth at most, since its centre hardly cuts.
constexpr double kPlungeShare = 0.5;
/// The usual feed per tooth in the softest material, as a share of the diameter.
constexpr double kSoftestChip = 0.02;

bool isEndMill(const Tool& tool) { return tool.mills() && tool.shape != ToolShape::Cone; }

}  // namespace

void LoadCheck::beginBlock(const UprightFrame& frame, std::size_t index) {
    const std::size_t origin = frame.origins.empty() ? index : frame.origins[index];
    const std::vector<Guard>& guards = frame.guardsOf(program_.blocks[origin]);
    beginBlock(origin, guards.empty() ? 0 : guards[0].allowance);
    toProgram_ = frame.toProgram;
}

void LoadCheck::beginBlock(std::size_t index, double allowance) {
    const Block& block = program_.blocks[index];
    if (block_ == nullptr || block_->tool != block.tool || block_->operation != block.operation) {
        pause();
        const Tool& tool = scene_.tools.at(block.tool);
        const auto known = scene_.load.teeth.find(block.tool);
        teeth_ = known != scene_.load.teeth.end() ? known->second : usualTeethOf(tool);
        model_.emplace(tool, teeth_, scene_.load.force);
        radius_ = tool.diameter / 2;
        mostBend_ = std::max(kMostBend, allowance);
        loads_.resize(program_.blocks.size());
    }
    block_ = &block;
    toProgram_.setIdentity();
    if (latest_.length == 0) firstBlock_ = index;
}

bool LoadCheck::hasRates(const Bite& bite, double minutes) {
    if (std::isfinite(minutes) && minutes >= 0 && block_->speed > 0) return true;
    if (bite.volume > 0 && block_->spindleOn && !lineWithoutRates_) lineWithoutRates_ = block_->line;
    return false;
}

void LoadCheck::add(const Vec3& tip, const Bite& bite) {
    if (!hasRates(bite, bite.minutes)) return;
    centred_ = false;
    latest_ = latest_ + bite;
    tip_ = tip;
    if (latest_.length >= 0.45 * radius_) judge();
}

void LoadCheck::add(const Stroke& stroke, Bite bite, double plunged) {
    bite.length = (stroke.to - stroke.from).norm();
    bite.minutes = bite.length / block_->move.feed;
    if (!hasRates(bite, bite.minutes)) return;
    if (latest_.length == 0) centred_ = true;
    if (bite.volume > 0) centred_ &= plunged > 0;
    latest_ = latest_ + bite;
    tip_ = stroke.to;

    if (plunged > radius_ && isEndMill(scene_.tools.at(block_->tool))) {
        const double sine = (stroke.from.z() - stroke.to.z()) / bite.length;
        const double chip = sine * block_->move.feed / (block_->speed * double(teeth_));
        const double share = chip / (2 * radius_) / kPlungeShare;
        const bool inAnyMaterial =
            xy(block_->move.to) == xy(block_->from) && share > kSoftestChip && plunged > 2 * radius_;
        if (share > scene_.load.chip)
            keep(FindingKind::Plunge, chip * plunged, plunged, chip, scene_.load.stated || inAnyMaterial);
    }
    if (latest_.length >= 0.45 * radius_) judge();
}

void LoadCheck::pause() {
    if (latest_.length > 0) judge();
    earlier_ = {};
}

void LoadCheck::judge() {
    Bite whole = earlier_ + latest_;
    const bool cuts = latest_.volume > 0;
    earlier_ = std::exchange(latest_, {});
    const auto lastBlock = std::size_t(block_ - program_.blocks.data());
    const std::size_t firstBlock = std::exchange(firstBlock_, lastBlock);
    if (!cuts) return;
    if (const double shortest = 0.9 * radius_;
        whole.length < shortest) {  // Less than that is too few cells to tell by.
        whole.minutes *= shortest / whole.length;
        whole.length = shortest;
    }
    const Tool& tool = scene_.tools.at(block_->tool);
    // A drill that goes straight down is guided by its own hole.
    const bool guided = !tool.mills() && xy(block_->from) == xy(block_->move.to);
    Load load = model_->of(whole, block_->speed, centred_ || guided);
    if (guided) load.stress = load.deflection = 0;
    for (std::size_t i = firstBlock; i <= lastBlock; ++i) loads_[i].include(load);
    peaks_[block_->tool].include(load);
    if (load.stress > kBreakingStress) keep(FindingKind::Breaks, load.stress, 0, load.stress, scene_.load.stated);
    if (load.power > scene_.load.power) keep(FindingKind::Power, load.power, 0, load.power, scene_.load.stated);
    if (load.deflection > mostBend_) keep(FindingKind::Bends, load.deflection, load.deflection, 0, false);
}

void LoadCheck::keep(FindingKind kind, double severity, double depth, double figure, bool refuses) {
    Overload& worst = worst_[{block_->operation, block_->tool, kind}];
    if (std::pair(refuses, severity) <= std::pair(worst.refuses, worst.severity)) return;
    worst = {severity,
             {.kind = kind,
              .depth = depth,
              .block = std::size_t(block_ - program_.blocks.data()),
              .line = block_->line,
              .position = toProgram_ * tip_,
              .figure = figure,
              .tool = block_->tool},
             refuses};
}

std::vector<std::pair<Finding, bool>> LoadCheck::finish(Proof& proof) {
    proof.loads = std::move(loads_);
    proof.peaks = std::move(peaks_);
    if (lineWithoutRates_)
        proof.unchecked.push_back(
            {Omission::Kind::Control,
             fmt::format("Cuts without a feed or a spindle speed have no known load; the first is on line {}.",
                         *lineWithoutRates_)});
    std::vector<std::pair<Finding, bool>> overloads;
    for (const auto& [key, worst] : worst_) {
        const auto& [operation, tool, kind] = key;
        if (kind != FindingKind::Bends || !worst_.contains({operation, tool, FindingKind::Breaks}))
            overloads.emplace_back(worst.finding, worst.refuses);
    }
    return overloads;
}

}  // namespace burin

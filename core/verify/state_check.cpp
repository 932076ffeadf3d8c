#include "core/verify/state_check.h"

#include <fmt/format.h>

#include <set>

#include "core/contact/assembly.h"

namespace burin {
namespace {

Box3 workBoxOf(const UprightFrame& frame, const Block& block) {
    Box3 box = frame.stock ? frame.stock->box : Box3();
    for (const Guard& guard : frame.guardsOf(block)) box.extend(guard.tree->bounds());
    return box;
}

/// As a tap does, with the spindle reversed.
bool backsOut(const Block& block) {
    const Vec3 way = block.move.to - block.from;
    return block.move.curve == Curve::Line && way.dot(block.move.axis) >= way.norm() * (1 - 1e-9);
}

}  // namespace

StateCheck::StateCheck(const Program& program, const VerifyScene& scene)
    : program_(program), scene_(scene), workRadius_(scene.turningRadius), lacking_(program.changes.size()) {
    if (program.changes.empty()) return;
    std::set<int> numbers;
    for (const Block& block : program.blocks) numbers.insert(block.tool);
    for (const ChangeInPlace& change : program.changes)
        if (scene.tools.contains(change.tool)) numbers.insert(change.tool);
    for (const int number : numbers) {
        const Tool& tool = scene.tools.at(number);
        longest_ = std::max(longest_, tool.stickout);
        for (const Profile& body : assemblyOf(tool)) widest_ = std::max(widest_, body.radius);
        if (tool.stickout <= 0 && !unmeasured_) unmeasured_ = number;
    }
}

/// The spindle stays where it is, so a longer tool reaches that much lower. Holders are taken as equally long.
double StateCheck::growthAt(const ChangeInPlace& change) const {
    const double own = scene_.tools.at(program_.blocks[change.block].tool).stickout;
    return change.byPost || own <= 0 ? 0 : longest_ - own;
}

double StateCheck::roomLacking(const ChangeInPlace& change, const UprightFrame& frame, std::size_t block) const {
    const Block& last = frame.blocks[block];
    const Box3 work = workBoxOf(frame, last);
    // The new tool hangs that low until the program gives it a height.
    Box2 way(xy(last.move.to));
    bool placed = last.located;
    for (const Block& next : frame.blocks.subspan(block + 1)) {
        if (!next.located || next.approach || xy(next.move.to) == xy(next.from)) break;
        way.extend(xy(next.move.to));
        placed &= next.move.curve == Curve::Line;
        if (next.move.to.z() != next.from.z()) break;
    }
    const bool beside = placed && way.exteriorDistance(xy(work)) > widest_;
    return (beside ? work.min().z() : work.max().z()) + growthAt(change) - last.move.to.z();
}

void StateCheck::see(const UprightFrame& frame) {
    if (program_.changes.empty() || frame.blocks.empty()) return;
    if (scene_.turningRadius == 0)  // A job knows it more closely than a box round the tilted work does.
        workRadius_ = std::max(workRadius_, farthestCorner(workBoxOf(frame, frame.blocks[0])));
    for (std::size_t i = 0; i < lacking_.size(); ++i) {
        const ChangeInPlace& change = program_.changes[i];
        const auto own = std::ranges::equal_range(frame.origins, change.block);
        if (!own.empty()) lacking_[i] = roomLacking(change, frame, std::size_t(own.end() - frame.origins.begin()) - 1);
    }
}

std::vector<Finding> StateCheck::faults() const {
    std::vector<Finding> faults;
    const std::vector<Block>& blocks = program_.blocks;
    for (std::size_t i = 0; i < blocks.size(); ++i) {
        const Block& block = blocks[i];
        const auto report = [&](FindingKind kind, const Vec3& place) {
            faults.push_back({kind, 0, i, block.line, place});
        };
        const bool feeds = block.move.kind != MoveKind::Rapid;
        if (feeds && !block.spindleOn) report(FindingKind::SpindleOff, block.from);
        if (feeds && block.reversed && !backsOut(block)) report(FindingKind::SpindleReversed, block.from);
        if (program_.offsetsLengths && block.lengthOffset != kOwnLength)
            report(FindingKind::LengthOffset, block.move.to);
    }
    for (std::size_t i = 0; i < lacking_.size(); ++i) {
        const ChangeInPlace& change = program_.changes[i];
        const Vec3& tip = blocks[change.block].move.to;
        // A change that is in no frame follows a turn of the table.
        const double lacking = lacking_[i].value_or(workRadius_ + growthAt(change) - tip.z());
        if (lacking > scene_.tolerance)
            faults.push_back({FindingKind::LowChange, lacking, change.block, change.line, tip});
    }
    return faults;
}

std::optional<Omission> StateCheck::omission() const {
    if (!unmeasured_ || std::ranges::all_of(program_.changes, &ChangeInPlace::byPost)) return std::nullopt;
    return Omission{Omission::Kind::Control,
                    fmt::format("Tools are changed without going to the top, and T{} has no stick-out, so room for "
                                "the longest tool is not checked.",
                                *unmeasured_)};
}

}  // namespace burin

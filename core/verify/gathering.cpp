#include "core/verify/gathering.h"

#include <map>

namespace burin {

namespace {

/// Such a fault is best told where it begins.
bool isOfState(FindingKind kind) {
    return kind == FindingKind::SpindleOff || kind == FindingKind::SpindleReversed || kind == FindingKind::LengthOffset;
}

}  // namespace

std::vector<Finding> worstOfStretches(std::span<const Finding> faults, std::span<const Block> blocks,
                                      const std::function<bool(const Block&)>& clearAtStart) {
    constexpr double kEquallyDeep = 1.5e-4;
    const auto blame = [&](const Finding& fault) {
        const Block& block = blocks[fault.block];
        const bool sideways = block.move.curve != Curve::Line || xy(block.move.to - block.from).norm() > 1e-6;
        return int(sideways) + 2 * int(block.move.kind != MoveKind::Rapid);
    };
    std::vector<Finding> worst;
    for (std::size_t begin = 0, end = 0; begin < faults.size(); begin = end) {
        for (end = begin + 1; end < faults.size() && faults[end].block <= faults[end - 1].block + 1 &&
                              !clearAtStart(blocks[faults[end].block]);)
            ++end;
        const std::span<const Finding> stretch = faults.subspan(begin, end - begin);
        const double deepest = std::ranges::max_element(stretch, {}, &Finding::depth)->depth;
        if (isOfState(stretch[0].kind)) {
            worst.push_back(stretch[0]);
            continue;
        }
        worst.push_back(*std::ranges::max_element(stretch, {}, [&](const Finding& fault) {
            return fault.depth < deepest - kEquallyDeep ? -1 : blame(fault);
        }));
        worst.back().depth = deepest;
    }
    return worst;
}

std::size_t numberRegions(std::vector<Finding>& findings, double reach) {
    using Cell = std::array<std::int64_t, 4>;
    const auto cellOf = [&](const Finding& finding) {
        const Vec3 at = (finding.position / reach).array().floor();
        return Cell{std::int64_t(finding.kind), std::int64_t(at.x()), std::int64_t(at.y()), std::int64_t(at.z())};
    };
    std::map<Cell, std::optional<std::size_t>> regionOf;
    for (const Finding& finding : findings) regionOf[cellOf(finding)];
    std::size_t count = 0;
    for (Finding& finding : findings) {
        if (!regionOf[cellOf(finding)]) {
            std::vector<Cell> waiting{cellOf(finding)};
            while (!waiting.empty()) {
                const Cell cell = waiting.back();
                waiting.pop_back();
                for (int i = 0; i < 27; ++i) {
                    const auto near =
                        regionOf.find({cell[0], cell[1] + i % 3 - 1, cell[2] + i / 3 % 3 - 1, cell[3] + i / 9 - 1});
                    if (near == regionOf.end() || near->second) continue;
                    near->second = count;
                    waiting.push_back(near->first);
                }
            }
            ++count;
        }
        finding.region = regionOf[cellOf(finding)].value_or(0);
    }
    return count;
}

}  // namespace burin

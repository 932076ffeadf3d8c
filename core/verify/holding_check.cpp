#include "core/verify/holding_check.h"

#include <algorithm>

#include "core/contact/probe.h"
#include "core/machine/kinematics.h"
#include "core/stock/turned_field.h"

namespace burin {
namespace {

/// A piece that is smaller, in mm³, leaves with the chips.
constexpr double kSmallestSlug = 15;
constexpr double kCubesForHolding = 2e6;
constexpr std::size_t kMostPartPoints = 4096;

bool isHeld(unsigned touches) { return (touches & touch::kHeld) == touch::kHeld; }
bool isPart(unsigned touches) { return (touches & touch::kPart) != 0; }

bool comesFromAside(const Program& program, const VerifyScene& scene) {
    if (!scene.setups.empty())
        return std::ranges::any_of(scene.setups, [](const SetupScene& setup) {
            return !setup.angles.head<2>().isZero(0) || !keepsVertical(setup.clamping);
        });
    return std::ranges::any_of(program.blocks, [](const Block& block) {
        return !block.rotaryTo.head<2>().isZero(0) || block.move.axis.z() < 1 - 1e-9;
    });
}

std::size_t lastCutOf(const UprightFrame& frame) {
    std::size_t last = frame.blocks.size() - 1;
    while (last > 0 && frame.blocks[last].move.kind == MoveKind::Rapid) --last;
    return last;
}

}  // namespace

/// Tells which grips lie within `reach` of a place, beside it or above it.
class HoldingCheck::Grips {
public:
    Grips(const Holding& holding, const Context& context) {
        for (const Grip& grip : holding.grips) bodies_.emplace_back(HeightTree(grip.body, context), grip.sides);
    }

    bool empty() const { return bodies_.empty(); }

    unsigned near(const Vec3& place, double reach) const {
        unsigned sides = 0;
        for (const auto& [tree, own] : bodies_)
            if (tree.bounds().max().z() > place.z() &&
                xy(tree.bounds()).squaredExteriorDistance(xy(place)) < square(reach) &&
                Probe(tree, {{.radius = reach, .flat = reach}}).hits(place))
                sides |= own;
        return sides;
    }

private:
    std::vector<std::pair<HeightTree, unsigned>> bodies_;
};

HoldingCheck::HoldingCheck(const Program& program, const VerifyScene& scene)
    : program_(program), scene_(scene), holding_(scene.holding) {
    if (holding_.grips.empty() && !scene.fixtures.triangles.empty()) holding_.grips.push_back({scene.fixtures});
    if (scene.part == nullptr) return;
    const std::size_t count = scene.part->triangles.size();
    for (std::size_t i = 0; i < count; i += count / kMostPartPoints + 1) {
        const auto [a, b, c] = scene.part->corners(i);
        partPoints_.emplace_back((a + b + c) / 3);
    }
    const bool held = !holding_.grips.empty() || std::ranges::any_of(scene.setups, [](const SetupScene& setup) {
        return !setup.holding.grips.empty();
    });
    if (held && scene.stock && comesFromAside(program, scene)) cubes_.emplace(*scene.stock, kCubesForHolding);
}

void HoldingCheck::judge(const UprightFrame& frame, const StockField& stock, const Context& context) {
    vertical_ &= keepsVertical(frame.toPart);
    if (frame.blocks[lastCutOf(frame)].move.kind == MoveKind::Rapid) return;
    const Holding& holding = holdingIn(frame);
    if (holding.poorGrip) {
        const auto first =
            std::ranges::find_if(frame.blocks, [](const Block& block) { return block.move.kind != MoveKind::Rapid; });
        report(frame, std::size_t(first - frame.blocks.begin()), FindingKind::PoorGrip, *holding.poorGrip, true);
    }
    if (cubes_) cubes_->remove(stock, frame.toPart, context);
    const Grips grips(holding, context);
    const Vec3 up = frame.setup != nullptr ? Vec3(frame.setup->clamping.col(2)) : Vec3::UnitZ();
    if (vertical_ && frame.toPart.col(2).dot(up) > 0)
        judgeColumns(frame, stock, grips, context);
    else if (cubes_ && !grips.empty() && !holding.poorGrip)
        judgeCubes(frame, grips, context);
}

void HoldingCheck::judgeColumns(const UprightFrame& frame, const StockField& stock, const Grips& grips,
                                const Context& context) {
    if (grips.empty() && (partPoints_.empty() || !stock.hasParted())) return;
    const Eigen::Array2i counts = stock.counts();
    std::vector<bool> ofPart(std::size_t(counts.prod()));
    for (const Vec3& point : partPoints_) {
        const Eigen::Array2d cell =
            (xy(frame.toPart.transpose() * point) - xy(stock.stock().box.min())).array() / stock.cell();
        if ((cell >= 0).all() && (cell < counts.cast<double>()).all())
            ofPart[std::size_t(cell.y()) * counts.x() + std::size_t(cell.x())] = true;
    }
    const Eigen::Matrix3d toGrips =
        frame.setup != nullptr ? Eigen::Matrix3d(frame.setup->clamping.transpose() * frame.toPart) : frame.toPart;
    const PieceHistory history = historyOf(
        stock,
        [&](int x, int y) {
            const StockField::Column column = stock.column(x, y);
            const unsigned part = ofPart[std::size_t(y) * counts.x() + x] && column.partedAt < 0 ? touch::kPart : 0;
            if (grips.empty()) return part;
            return part | grips.near(toGrips * withZ(stock.centreOf(x, y), column.underside + StockField::kThinnestWeb),
                                     1.5 * stock.cell());
        },
        context);

    const bool gripped = std::ranges::any_of(history.atStart, isHeld, &Piece::touches);
    untouched_ |= !gripped && !grips.empty() && !holdingIn(frame).poorGrip;
    // With nothing to hold it, the part stands for what stays in place.
    const auto stays = gripped ? isHeld : isPart;
    for (const Parting& parting : history.partings) {
        if (!stays(parting.touchedBefore)) continue;
        const auto part = std::ranges::find_if(parting.pieces, isPart, &Piece::touches);
        if (std::ranges::any_of(parting.pieces,
                                [&](const Piece& piece) { return isPart(piece.touches) && !stays(piece.touches); })) {
            report(frame, parting.time, FindingKind::PartFreed, 0, true);
            continue;
        }
        for (const Piece& piece : parting.pieces) {
            if (stays(piece.touches) || piece.volume < kSmallestSlug) continue;
            if (!gripped && part != parting.pieces.end() && piece.volume > part->volume)
                report(frame, parting.time, FindingKind::PartFreed, 0, false);
            else
                report(frame, parting.time, FindingKind::LooseSlug, piece.volume, gripped);
        }
    }
    // Cuts from two sides can meet in a step, so that no column is cut through.
    const auto isLoosePart = [](const Piece& piece) {
        return isPart(piece.touches) && !isHeld(piece.touches) && piece.volume >= kSmallestSlug;
    };
    if (gripped && std::ranges::any_of(history.atStart, isLoosePart))
        report(frame, lastCutOf(frame), FindingKind::PartFreed, 0, true);
}

void HoldingCheck::judgeCubes(const UprightFrame& frame, const Grips& grips, const Context& context) {
    if (!cubes_) return;
    const Eigen::Matrix3d toGrips =
        frame.setup != nullptr ? Eigen::Matrix3d(frame.setup->clamping.transpose()) : Eigen::Matrix3d::Identity();
    const auto touchesAt = [&](const Vec3& centre) { return grips.near(toGrips * centre, 1.5 * cubes_->side()); };
    const auto allHeld = [&](const StockCubes& cubes) {
        return std::ranges::all_of(cubes.pieces(partPoints_, touchesAt, context), isHeld);
    };
    if (allHeld(*cubes_)) return;
    if (scene_.stock && allHeld(StockCubes(*scene_.stock, kCubesForHolding)))
        report(frame, lastCutOf(frame), FindingKind::PartFreed, 0, true);
    else
        untouched_ = true;
}

/// Keeps the first of a kind for each tool, or the largest slug.
void HoldingCheck::report(const UprightFrame& frame, std::size_t block, FindingKind kind, double figure, bool refuses) {
    block = std::min(block, frame.blocks.size() - 1);
    const Vec3 position = frame.toProgram * frame.blocks[block].move.to;
    if (!frame.origins.empty()) block = frame.origins[block];
    const Block& source = program_.blocks[block];
    const Finding finding{
        .kind = kind, .block = block, .line = source.line, .position = position, .figure = figure, .tool = source.tool};
    const auto same = std::ranges::find_if(found_, [&](const std::pair<Finding, bool>& other) {
        return other.first.kind == kind && other.first.tool == source.tool && other.second == refuses;
    });
    if (same == found_.end())
        found_.emplace_back(finding, refuses);
    else if (kind == FindingKind::LooseSlug && figure > same->first.figure)
        same->first = finding;
}

std::vector<std::pair<Finding, bool>> HoldingCheck::finish(Proof& proof) {
    if (untouched_)
        proof.unchecked.push_back(
            {Omission::Kind::Holding,
             "No fixture grips the stock from the side or from above, so it is not known what holds the part."});
    return std::move(found_);
}

std::optional<Omission> unheldIn(const VerifyScene& scene) {
    const bool unheld =
        scene.setups.empty()
            ? scene.holding.grips.empty() && scene.fixtures.triangles.empty()
            : std::ranges::any_of(scene.setups, [](const SetupScene& setup) { return setup.holding.grips.empty(); });
    if (!unheld) return std::nullopt;
    return Omission{Omission::Kind::Holding, "No vice or clamp is given, so it is not known what holds the part."};
}

}  // namespace burin

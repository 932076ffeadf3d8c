#include "core/verify/frame.h"

#include <numeric>
#include <utility>

#include <set>
#include "core/feature/holes.h"
#include "core/machine/kinematics.h"
#include "core/stock/standing_stock.h"
#include "core/toolpath/table_axes.h"

namespace burin {
namespace {

constexpr double kSameAxisWithin = 1e-6;
constexpr double kTiltedChords = 2e-4;

bool standsAt(const Block& block, const Vec3& angles) {
    return (block.rotaryFrom - angles).isZero(1e-9) && (block.rotaryTo - angles).isZero(1e-9);
}

bool isAlong(const Block& block, const Vec3& axis) { return (block.move.axis - axis).norm() <= kSameAxisWithin; }

double farthestFromOrigin(const TriangleMesh& mesh) {
    double farthest = 0;
    for (const Vec3& vertex : mesh.vertices) farthest = std::max(farthest, vertex.norm());
    return farthest;
}

class FrameWalk {
public:
    FrameWalk(const Program& program, const VerifyScene& scene, const FrameCheck& check, const Context& context)
        : program_(program), blocks_(program.blocks), scene_(scene), check_(check), context_(context) {}

    /// The set-ups that a job has given.
    void walkSetups() {
        turningRadius_ = scene_.turningRadius;
        std::size_t begin = 0;
        for (const SetupScene& setup : scene_.setups) {
            UprightFrame frame{.guards = setup.guards,
                               .stock = setup.stock,
                               .toPart = setup.clamping * Kinematics::toPart(setup.angles),
                               .setup = &setup};
            std::size_t end = begin;
            for (; end < blocks_.size() && std::size_t(blocks_[end].operation) < setup.endOperation; ++end) {
                if (standsAt(blocks_[end], setup.angles) &&
                    !(scene_.turningOperations.contains(blocks_[end].operation) && blocks_[end].located))
                    frame.origins.push_back(end);
                else
                    requireClearOfTable(end);
            }
            if (!frame.origins.empty()) {
                const auto tree = setup.makeTree ? setup.makeTree(stageOf(begin, begin)) : nullptr;
                for (std::vector<Guard>& guards : frame.guards)
                    for (Guard& guard : guards) guard.tree = guard.tree != nullptr ? guard.tree : tree.get();
                gather(frame);
                check_(frame, stageOf(begin, end));
            }
            begin = end;
        }
    }

    /// The set-ups that the text shows: each stretch at one position of the table, and along one axis.
    void walkText() {
        if (scene_.stock) stock_.emplace(*scene_.stock);
        for (std::size_t i = 0; i < blocks_.size(); ++i)
            if (blocks_[i].move.kind != MoveKind::Rapid &&
                (blocks_[i].rotaryFrom != blocks_[i].rotaryTo || changesAxis(i)))
                simultaneous_.insert(blocks_[i].tool);
        for (std::size_t begin = 0; begin < blocks_.size();) {
            const Block& first = blocks_[begin];
            // A frame costs a tree of its own, and five-axis work stands still at hundreds of positions.
            const bool simultaneous = simultaneous_.contains(first.tool);
            const bool undercuts = simultaneous && first.located && scene_.tools.at(first.tool).neckDiameter > 0;
            if (changesAxis(begin) || (simultaneous && !isAlong(first, Vec3::UnitZ()))) {
                sweep(begin++);
                continue;
            }
            if (undercuts || !standsAt(first, simultaneous ? Vec3::Zero() : first.rotaryTo)) {
                requireClearOfTable(begin++);
                continue;
            }
            std::size_t end = begin;
            while (end < blocks_.size() && standsAt(blocks_[end], first.rotaryTo) &&
                   isAlong(blocks_[end], first.move.axis))
                ++end;
            checkStretch(begin, end);
            begin = end;
        }
    }

    OutsideFrames outside;

private:
    Context stageOf(std::size_t begin, std::size_t end) const {
        return context_.stage(double(begin) / double(blocks_.size()), double(end) / double(blocks_.size()));
    }

    bool changesAxis(std::size_t i) const {
        return i > 0 && blocks_[i].located && !blocks_[i].approach && !isAlong(blocks_[i], blocks_[i - 1].move.axis);
    }

    /// A rapid's way is known only where the control keeps its axes in step.
    bool hasKnownWay(std::size_t i) const {
        const Block& block = blocks_[i];
        const bool turns = block.rotaryFrom != block.rotaryTo || changesAxis(i);
        // A last decimal that rounds the other way makes no dogleg.
        const bool alongOneAxis = ((block.move.to - block.from).array().abs() > scene_.tolerance / 3).count() <= 1;
        return block.move.kind != MoveKind::Rapid || (scene_.straightRapids && simultaneous_.contains(block.tool)) ||
               (!turns && (scene_.straightRapids || (alongOneAxis && !block.tipControlled)));
    }

    void sweep(std::size_t i) {
        const Block& block = blocks_[i];
        if (!block.located || scene_.part == nullptr)
            return outside.faults.push_back({FindingKind::Unchecked, 0, i, block.line, block.move.to});
        outside.toSweep.push_back(i);
        if (!hasKnownWay(i) && !outside.rapidsInStep) outside.rapidsInStep = block.line;
    }

    /// A bound on the tip's height in table axes.
    double lowestOn(std::size_t i) const {
        const Block& block = blocks_[i];
        double lowest = block.located ? std::min(block.from.z(), block.move.to.z()) : block.move.to.z();
        if (block.move.curve != Curve::Line) lowest -= 2 * (block.from - block.move.centre).norm();
        const Linkage& linkage = program_.linkage;
        if (block.rotaryFrom == block.rotaryTo || !block.located || (linkage.isPlain() && !block.tipControlled))
            return lowest;
        const AxisPositions from{block.from, block.rotaryFrom}, to{block.move.to, block.rotaryTo};
        if (linkage.keepsUpright() && !block.tipControlled)
            return std::min(linkage.fromTableAxes(from).linear.z(), linkage.fromTableAxes(to).linear.z()) -
                   linkage.greatestShift();
        return lowest - ToolMotion(from, to).stray(0) -
               motionsOf(program_, i, scene_.tools.at(block.tool).stickout, 1)[0].stray(0);
    }

    double turningRadius() {
        if (turningRadius_) return *turningRadius_;
        double radius = std::max(farthestFromOrigin(*scene_.part), farthestFromOrigin(scene_.fixtures));
        if (scene_.stock) radius = std::max(radius, farthestCorner(scene_.stock->box));
        return turningRadius_.emplace(radius);
    }

    /// Above all that turns, it does not matter how the axes arrive.
    void requireClearOfTable(std::size_t i) {
        const Block& block = blocks_[i];
        const double lowest = lowestOn(i);
        if (lowest >= turningRadius()) return;
        if (block.move.kind != MoveKind::Rapid ||
            (block.located && (hasKnownWay(i) || simultaneous_.contains(block.tool))))
            return sweep(i);
        outside.faults.push_back({FindingKind::RapidInStock, turningRadius() - lowest, i, block.line, block.move.to});
    }

    /// Gives the frame the blocks of its origins, copied only if they must be turned or do not lie together.
    void gather(UprightFrame& frame) {
        const bool upright = frame.toProgram.isIdentity(0);
        frame.blocks = blocks_.subspan(frame.origins.front(), frame.origins.size());
        if (upright && frame.origins.back() - frame.origins.front() + 1 == frame.origins.size()) return;

        copies_.clear();
        for (const std::size_t index : std::exchange(frame.origins, {})) {
            if (upright)
                copies_.push_back(blocks_[index]);
            else
                copyTurned(blocks_[index], frame.toProgram.transpose());
            frame.origins.resize(copies_.size(), index);
        }
        frame.blocks = copies_;
    }

    void copyTurned(Block block, const Eigen::Matrix3d& turn) {
        Pass chords{block.from};
        appendChords(block.from, block.move, kTiltedChords, chords);
        for (std::size_t i = 1; i < chords.size(); ++i) {
            block.from = turn * chords[i - 1];
            block.move = {.to = turn * chords[i], .kind = block.move.kind, .feed = block.move.feed};
            copies_.push_back(block);
        }
    }

    /// A drill is judged against a hole's true cylinder, not its facets.
    const TriangleMesh& trueHoles() {
        if (trueHoles_) return *trueHoles_;
        const Surface surface(*scene_.part, context_.stage(0, 0));
        return trueHoles_.emplace(withTrueHoles(surface, findHoles(surface, context_.stage(0, 0))));
    }

    void checkStretch(std::size_t begin, std::size_t end) {
        const Block& first = blocks_[begin];
        UprightFrame frame{.origins = std::vector<std::size_t>(end - begin)};
        std::iota(frame.origins.begin(), frame.origins.end(), begin);
        if (!isAlong(first, Vec3::UnitZ())) frame.toProgram = frameAbout(first.move.axis.normalized());
        gather(frame);

        const Eigen::Matrix3d& toPart = frame.toPart = Kinematics::toPart(first.rotaryTo) * frame.toProgram;
        const auto treeOf = [&](const TriangleMesh& mesh) {
            return HeightTree(transformed(mesh, Transform(Eigen::Matrix3d(toPart.transpose()))), stageOf(begin, begin));
        };
        std::optional<HeightTree> part, fixtures;
        frame.guards = {{{toPart.isIdentity(0) ? scene_.tree : &part.emplace(treeOf(*scene_.part))}}};
        if (!scene_.fixtures.triangles.empty())
            frame.guards[0].push_back({&fixtures.emplace(treeOf(scene_.fixtures)), 0, true});

        std::optional<HeightTree> withHoles;
        for (const auto& [number, tool] : scene_.tools) {
            if (tool.mills() || scene_.part == nullptr || std::ranges::count(frame.blocks, number, &Block::tool) == 0)
                continue;
            if (!withHoles) withHoles.emplace(treeOf(trueHoles()));
            (frame.guardsOfTools[number] = frame.guards[0])[0].tree = &*withHoles;
        }
        const auto feeds = [](const Block& block) { return block.move.kind != MoveKind::Rapid; };
        if (stock_) {
            stock_->beginSetup(toPart, stageOf(begin, begin));
            frame.stock = stock_->atStart();
            frame.stockSkin = stock_->skin();
        }
        std::optional<StockField> left = check_(frame, stageOf(begin, end));
        if (left && std::ranges::any_of(frame.blocks, feeds)) stock_->adopt(std::move(*left));
    }

    const Program& program_;
    std::span<const Block> blocks_;
    const VerifyScene& scene_;
    const FrameCheck& check_;
    const Context& context_;
    std::optional<double> turningRadius_;
    std::optional<StandingStock> stock_;
    std::vector<Block> copies_;
    std::set<int> simultaneous_;  ///< In a text, the tools whose axis turns in the cut.
    std::optional<TriangleMesh> trueHoles_;
};

}  // namespace

OutsideFrames visitFrames(const Program& program, const VerifyScene& scene, const FrameCheck& check,
                          const Context& context) {
    FrameWalk walk(program, scene, check, context);
    if (scene.setups.empty())
        walk.walkText();
    else
        walk.walkSetups();
    return std::move(walk.outside);
}

}  // namespace burin

#include "core/verify/turning_stock.h"

#include "core/contact/assembly.h"
#include "core/stock/stock_lattice.h"
#include "core/toolpath/table_axes.h"

namespace burin {
namespace {

class TurningStock {
public:
    TurningStock(const Program& program, const VerifyScene& scene, const Stock& stock, LoadCheck& load,
                 const Context& context)
        : program_(program), scene_(scene), stock_(stock), load_(load), context_(context) {}

    /// A block that another check has judged. Those along one axis are cut together.
    void pass(const Block& block) {
        if (block.move.kind == MoveKind::Rapid || block.rotaryFrom != block.rotaryTo) return;
        const Eigen::Matrix3d toPart = Kinematics::toPart(block.rotaryTo);
        const Vec3 axis = toPart * block.move.axis.normalized();
        if (block.tool != tool_ || axis != axis_) cutPassed();
        std::tie(tool_, axis_) = std::pair(block.tool, axis);
        Pass ends{block.from};
        appendChords(block.from, block.move, stock_.resolution() / 8, ends);
        for (std::size_t i = 1; i < ends.size(); ++i) passed_.push_back({toPart * ends[i - 1], toPart * ends[i]});
    }

    void check(std::size_t index) {
        cutPassed();
        const Block& block = program_.blocks[index];
        const Tool& tool = scene_.tools.at(block.tool);
        const Profile cutter = assemblyOf(tool)[0];
        const bool rapid = block.move.kind == MoveKind::Rapid;
        const std::vector<ToolMotion> motions = motionsOf(program_, index, tool.stickout, stock_.resolution() / 8);
        for (const ToolMotion& motion : motions) {
            const auto report = [&](FindingKind kind, const Profile& body) {
                if (const double depth = stock_.collision(body, motion); depth > 0)
                    faults.push_back({kind, depth, index, block.line, block.move.to});
            };
            // A lollipop backs out where its ball has room, which its neck does not tell.
            if (rapid && tool.neckDiameter == 0) report(FindingKind::RapidInStock, cutter);
            if (rapid)
                load_.pause();
            else
                cut(index, motion, cutter, double(motions.size()));
            const double shank = (tool.neckDiameter > 0 ? tool.neckDiameter : tool.diameter) / 2;
            if (tool.fluteLength > 0)
                report(FindingKind::BeyondFlutes, {.radius = shank, .flat = shank, .base = tool.fluteLength});
            const Assembly bodies = assemblyOf(tool);
            for (const Profile& body : std::span(bodies).subspan(1)) report(FindingKind::HolderInStock, body);
        }
    }

    double skin() const { return stock_.skin(); }

    std::vector<Finding> faults;

private:
    void cutPassed() {
        if (!passed_.empty()) stock_.cut(assemblyOf(scene_.tools.at(tool_))[0], axis_, passed_, context_);
        passed_.clear();
    }

    /// The motion is one of so many that make up the block.
    void cut(std::size_t index, const ToolMotion& motion, const Profile& cutter, double pieces) {
        const Block& block = program_.blocks[index];
        load_.beginBlock(index, 0);
        const double length = (motion.poseAt(1).tip - motion.poseAt(0).tip).norm();
        const double minutes =
            (block.seconds > 0 ? block.seconds / 60.0 : lengthOf(block.from, block.move) / block.move.feed) / pieces;
        const int count = int(std::min(length / load_.longestStroke(), 1e5)) + 1;
        for (int i = 0; i < count; ++i) {
            Bite bite = stock_.bite(cutter, scene_.tools.at(block.tool).cuttingLength(), motion, double(i) / count,
                                    (i + 1.0) / count);
            bite.length = length / count;
            bite.minutes = minutes / count;
            load_.add(block.move.to, bite);
        }
    }

    const Program& program_;
    const VerifyScene& scene_;
    StockLattice stock_;
    LoadCheck& load_;
    const Context& context_;
    std::vector<Stroke> passed_;
    int tool_ = 0;
    Vec3 axis_ = Vec3::UnitZ();
};

}  // namespace

TurningStockFaults faultsInStockWhileTurning(const Program& program, std::span<const std::size_t> indices,
                                             const VerifyScene& scene, const Stock& stock, LoadCheck& load,
                                             const Context& context) {
    TurningStock turning(program, scene, stock, load, context);
    std::size_t next = 0;
    for (const std::size_t index : indices) {
        context.checkpoint();
        for (; next < index; ++next) turning.pass(program.blocks[next]);
        turning.check(next++);
    }
    load.pause();
    return {std::move(turning.faults), turning.skin()};
}

}  // namespace burin

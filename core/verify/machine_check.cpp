#include "core/verify/machine_check.h"

#include "core/base/parallel.h"
#include "core/toolpath/table_axes.h"
#include "core/visibility/swept_tool.h"

namespace burin {
namespace {

constexpr double kBodyPrecision = 0.01;

/// The trunnion does not rotate, so the tool meets it as it would meet the table with C at zero. Steps of a degree keep
/// that true whatever holds the tip.
bool meetsTrunnion(const SweptTool& tool, const ToolMotion& motion, const Block& block, const Linkage& linkage) {
    const Vec3 turn = block.rotaryTo - block.rotaryFrom;
    const int count = int(std::min(turn.cwiseAbs().maxCoeff(), 1e4)) + 1;
    const auto axesAt = [&](int step) {
        const Vec3 rotary = block.rotaryFrom + turn * step / count;
        const Vec3 linear = linkage.toPart(rotary).inverse(Eigen::Isometry) * motion.poseAt(double(step) / count).tip;
        return linkage.toTableAxes({linear, {rotary.x(), rotary.y(), 0}});
    };
    for (int step = 0; step < count; ++step)
        if (tool.firstContact({axesAt(step), axesAt(step + 1), linkage}, kBodyPrecision)) return true;
    return false;
}

}  // namespace

std::vector<Finding> faultsInMachine(const Program& program, const VerifyScene& scene, const Context& context) {
    const MachineScene& machine = scene.machine;
    std::optional<Obstacles> table, trunnion;
    if (!machine.table.triangles.empty()) table.emplace(machine.table, TriangleMesh(), context);
    if (!machine.trunnion.triangles.empty()) trunnion.emplace(machine.trunnion, TriangleMesh(), context);
    if (!table && !trunnion) return {};
    std::vector<std::uint8_t> hits(program.blocks.size());
    parallelRuns(hits.size(), 256, context, [&](std::size_t begin, std::size_t end) {
        for (std::size_t i = begin; i < end; ++i) {
            const Block& block = program.blocks[i];
            if (!block.located) continue;
            const Tool& tool = scene.tools.at(block.tool);
            const Assembly bodies = grown(assemblyOf(tool), -scene.tolerance);
            const bool rotates = machine.linkage.mount != RotaryMount::Head && block.move.axis == Vec3::UnitZ();
            for (const ToolMotion& motion : motionsOf(program, i, tool.stickout, kBodyPrecision)) {
                const auto meets = [&](const Obstacles& body) {
                    return SweptTool(body, bodies).firstContact(motion, kBodyPrecision).has_value();
                };
                if (table && meets(*table)) hits[i] = 1;
                if (trunnion && (rotates ? meetsTrunnion({*trunnion, bodies}, motion, block,
                                                         machine.linkage.withTool(tool.stickout))
                                         : meets(*trunnion)))
                    hits[i] = 1;
            }
        }
    });
    std::vector<Finding> faults;
    for (std::size_t i = 0; i < hits.size(); ++i)
        if (hits[i] != 0)
            faults.push_back({FindingKind::MachineBody, 0, i, program.blocks[i].line, program.blocks[i].move.to});
    return faults;
}

}  // namespace burin

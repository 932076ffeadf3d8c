#include "core/verify/open_edges.h"

#include <fmt/format.h>

#include "core/base/number.h"
#include "core/contact/probe.h"
#include "core/machine/kinematics.h"
#include "core/mesh/topology.h"

namespace burin {

TriangleMesh openEdgesOf(const Surface& surface) {
    TriangleMesh edges;
    if (surface.report().boundaryEdges == 0) return edges;
    const Box3& bounds = surface.bounds();
    const double near = 1e-4 * bounds.diagonal().norm();
    const Topology& topology = surface.topology();
    for (const HalfedgeHandle side : topology.halfedges()) {
        if (!topology.is_boundary(side)) continue;
        const Vec3& a = surface.mesh().vertices[topology.from_vertex_handle(side).idx()];
        const Vec3& b = surface.mesh().vertices[topology.to_vertex_handle(side).idx()];
        const bool onRim = ((a.cwiseMax(b) - bounds.min()).array() < near).any() ||
                           (xy(bounds.max() - a.cwiseMin(b)).array() < near).any();
        if (!onRim) edges.add(a, b, b);
    }
    return edges;
}

std::optional<Omission> openEdgeMet(const Program& program, const VerifyScene& scene, const Context& context) {
    constexpr double kNear = 0.1;
    if (scene.openEdges.triangles.empty()) return std::nullopt;
    std::optional<HeightTree> tree;
    std::optional<Probe> probe;
    Eigen::Matrix3d toUpright = Eigen::Matrix3d::Identity();
    const Block* last = nullptr;
    Pass chords;
    for (const Block& block : program.blocks) {
        if (block.move.kind == MoveKind::Rapid || block.rotaryFrom != block.rotaryTo) continue;
        if (&block != program.blocks.data() && (&block - 1)->move.axis != block.move.axis) continue;
        context.checkpoint();
        const auto setup =
            std::ranges::upper_bound(scene.setups, std::size_t(block.operation), {}, &SetupScene::endOperation);
        const bool inSetup = setup != scene.setups.end();
        const bool turned = last == nullptr || last->operation != block.operation || last->rotaryTo != block.rotaryTo ||
                            last->move.axis != block.move.axis;

        if (turned) {
            Eigen::Matrix3d toPart = Kinematics::toPart(block.rotaryTo);
            if (inSetup) toPart = setup->clamping * toPart;
            if (block.move.axis != Vec3::UnitZ())
                toUpright = frameAbout(block.move.axis.normalized()).transpose();
            else
                toUpright.setIdentity();
            tree.emplace(transformed(scene.openEdges, Transform(Eigen::Matrix3d(toUpright * toPart.transpose()))),
                         context.stage(1, 1));
        }
        if (tree && (turned || last->tool != block.tool)) {
            const double allowance = inSetup ? std::max(0.0, setup->guards.at(block.operation).at(0).allowance) : 0;
            probe.emplace(*tree, Assembly{assemblyOf(scene.tools.at(block.tool))[0].grown(allowance + kNear)});
        }
        last = &block;
        chords.assign(1, block.from);
        appendChords(block.from, block.move, kNear / 2, chords);
        for (std::size_t i = 1; i < chords.size(); ++i) {
            if (!probe || !probe->hits(toUpright * chords[i - 1], toUpright * chords[i])) continue;
            return Omission{Omission::Kind::Surface,
                            fmt::format("The part's surface has an open edge where T{} passes X{} Y{} Z{}. What should "
                                        "lie beyond it is not checked.",
                                        block.tool, formatNumber(chords[i].x(), 1), formatNumber(chords[i].y(), 1),
                                        formatNumber(chords[i].z(), 1))};
        }
    }
    return std::nullopt;
}

}  // namespace burin

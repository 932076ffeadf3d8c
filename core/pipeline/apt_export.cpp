#include "core/pipeline/apt_export.h"

#include <fmt/format.h>

#include "core/base/error.h"
#include "core/base/file.h"
#include "core/blend/trim.h"
#include "core/document/setups.h"
#include "core/nc/post/apt_writer.h"
#include "core/nc/read/apt_reader.h"
#include "core/pipeline/planning.h"

namespace burin {
namespace {

/// Finds what the ball of one operation touches. The mesh and the blends must outlive it.
class TouchFinder {
public:
    TouchFinder(const Job& job, std::size_t operation, const TriangleMesh* mesh, const BlendShape* blend,
                const Context& context)
        : allowance_(job.operations[operation].parameters.number("allowance")),
          slack_(3 * job.output.number("tolerance")) {
        const Parameters& parameters = job.operations[operation].parameters;
        const Tool tool = toolNumbered(job, int(parameters.number("tool")));
        if (tool.shape != ToolShape::Ball || (mesh == nullptr && blend == nullptr))
            throw InputError(fmt::format("{}: CC data needs a ball cutter on a surface; export CL data instead",
                                         parameters.text("name")));
        radius_ = tool.diameter / 2;
        nearest_.emplace(blend != nullptr ? blend->solid : *mesh, context);
        if (blend != nullptr) zone_.emplace(blend->blends.list);
    }

    /// The contact lies on the ball, and so an allowance off the part.
    std::optional<Contact> at(const Vec3& tip) const {
        const Vec3 centre = tip + radius_ * Vec3::UnitZ();
        std::optional<Vec3> normal = zone_ ? zone_->normalUnder(centre, radius_ + allowance_, slack_) : std::nullopt;
        if (!normal) {
            const std::optional<NearestPlaces::Found> found = nearest_->within(centre, radius_ + allowance_ + slack_);
            if (!found) return std::nullopt;
            normal = (centre - found->point).normalized();
        }
        return Contact{centre - radius_ * *normal, *normal};
    }

private:
    double allowance_, slack_, radius_ = 0;
    std::optional<NearestPlaces> nearest_;
    std::optional<BlendZone> zone_;
};

AptSettings aptSettingsOf(const Job& job) {
    AptSettings settings{
        .title = job.part.isSet("file") ? std::filesystem::path(job.part.text("file")).filename().string() : "BURIN",
        .chordDeviation = job.output.number("tolerance") / 50};
    for (const Operation& operation : job.operations) {
        settings.speeds.push_back(operation.parameters.number("speed"));
        const int number = int(operation.parameters.number("tool"));
        if (operation.parameters.flag("enabled")) settings.tools[number] = toolNumbered(job, number);
    }
    return settings;
}

}  // namespace

ExportForm exportFormOf(const std::filesystem::path& path) {
    const std::string extension = extensionOf(path);
    if (extension == ".cc") return ExportForm::Contacts;
    const bool apt = extension == ".cl" || extension == ".apt" || extension == ".cls" || extension == ".ncl";
    return apt ? ExportForm::Locations : ExportForm::Gcode;
}

std::string aptOfProgram(const Job& job, const JobResult& result, ExportForm form, const Context& context) {
    if (!job.setups.empty() || machineOf(job) != Machine::ThreeAxis)
        throw InputError("a job with further set-ups or rotary axes is exported only as G-code");
    AptSettings settings = aptSettingsOf(job);
    if (form != ExportForm::Contacts) return aptText(result.program.blocks, settings, context);

    const Workpiece workpiece = loadWorkpiece(job, context.stage(0, 0.2));
    std::map<int, BlendShape> blends;
    std::map<int, TouchFinder> finders;
    settings.contactOf = [&](const Block& block, const Vec3& tip) {
        const int i = block.operation;
        if (job.operations[i].kind == "blend" && !blends.contains(i))
            blends[i] = blendShapeOf(job, i, workpiece, context.stage(0.2, 0.2));
        const TriangleMesh* const mesh = workpiece.surface ? &workpiece.surface->mesh() : nullptr;
        return finders.try_emplace(i, job, i, mesh, blends.contains(i) ? &blends[i] : nullptr, context)
            .first->second.at(tip);
    };
    return aptText(result.program.blocks, settings, context.stage(0.2, 1));
}

BlendData aptOfBlend(const Job& job, const Planner& planner, ExportForm form, const Context& context) {
    Planned planned = planner.plan({}, context.stage(0, 0.5));
    std::vector<Block> blocks;
    for (std::size_t i = 0; i < planned.path.moves.size(); ++i) {
        const Move& move = planned.path.moves[i];
        if (blocks.empty() && move.kind == MoveKind::Rapid) continue;
        blocks.push_back(
            {.from = planned.path.from(i), .move = move, .tool = int(job.operations[0].parameters.number("tool"))});
    }
    while (!blocks.empty() && blocks.back().move.kind == MoveKind::Rapid) blocks.pop_back();
    if (blocks.empty()) throw InputError("an upright tool cannot reach any of the blend");

    AptSettings settings = aptSettingsOf(job);
    std::optional<TouchFinder> finder;
    if (form == ExportForm::Contacts) {
        finder.emplace(job, 0, nullptr, &planner.blend(0), context);
        settings.contactOf = [&](const Block&, const Vec3& tip) { return finder->at(tip); };
    }
    Program written = readApt(aptText(blocks, settings, context.stage(0.5, 0.6)), context.stage(0.6, 0.7)).program;
    Proof proof = prove(written, planner.scene(), context.stage(0.7, 1));
    return {std::move(written.text), std::move(proof), written.blocks.size(), std::move(planned.warnings)};
}

}  // namespace burin

#include "core/pipeline/apt_export.h"

#include <fmt/format.h>

#include "core/base/error.h"
#include "core/base/file.h"
#include "core/blend/sheet.h"
#include "core/document/setups.h"
#include "core/nc/post/apt_readback.h"
#include "core/nc/read/apt_reader.h"
#include "core/pipeline/setup_model.h"
#include "core/verify/verify.h"

namespace burin {
namespace {

/// Finds what the ball of one operation touches. The mesh and the shape must outlive it.
class TouchFinder {
public:
    TouchFinder(const Job& job, std::size_t operation, const TriangleMesh* mesh, const OperationShape& shape,
                const Context& context)
        : shape_(shape),
          allowance_(settingsOf(job.operations[operation])->allowance),
          slack_(3 * accuracyOf(job, job.operations[operation]).forPaths) {
        const Tool tool = toolNumbered(job, toolNumberOf(job.operations[operation]));
        if (tool.shape != ToolShape::Ball || (mesh == nullptr && !shape.solid))
            throw InputError(fmt::format("{}: CC data needs a ball cutter on a surface; export CL data instead",
                                         nameOf(job.operations[operation])));
        radius_ = tool.diameter / 2;
        nearest_.emplace(shape.solid ? *shape.solid : *mesh, context);
    }

    /// The contact lies on the ball, and so an allowance off the part.
    std::optional<Contact> at(const Vec3& tip) const {
        const Vec3 centre = tip + radius_ * Vec3::UnitZ();
        std::optional<Vec3> normal =
            shape_.normalUnder ? shape_.normalUnder(centre, radius_ + allowance_, slack_) : std::nullopt;
        if (!normal) {
            const std::optional<NearestPlaces::Found> found = nearest_->within(centre, radius_ + allowance_ + slack_);
            if (!found) return std::nullopt;
            normal = (centre - found->point).normalized();
        }
        return Contact{centre - radius_ * *normal, *normal};
    }

private:
    const OperationShape& shape_;
    double allowance_, slack_, radius_ = 0;
    std::optional<NearestPlaces> nearest_;
};

AptSettings aptSettingsOf(const Job& job, std::span<const Block> blocks) {
    AptSettings settings{.title = partFileOf(job).empty() ? "BURIN" : partFileOf(job).filename().string(),
                         .chordDeviation = toleranceOf(job) / 50};
    for (const Operation& operation : job.operations) {
        settings.speeds.push_back(settingsOf(operation)->speed.value_or(0));
        if (isEnabled(operation))
            settings.chordDeviation = std::min(settings.chordDeviation, accuracyOf(job, operation).tolerance / 50);
    }
    for (const Block& block : blocks)
        if (!settings.tools.contains(block.tool)) settings.tools[block.tool] = toolNumbered(job, block.tool);
    return settings;
}

/// Findings are told without their lines, which are another text's.
std::vector<std::string> aptRemarksOf(const Proof& proof) {
    std::vector<std::string> remarks;
    for (const Omission& omission : proof.unchecked) remarks.push_back("Unchecked: " + omission.text);
    for (const Finding& finding : proof.accepted) {
        const std::string remark = fmt::format("Accepted: {} ({}).", titleOf(finding.kind), nameOf(finding));
        if (std::ranges::count(remarks, remark) == 0) remarks.push_back(remark);
    }
    return remarks;
}

std::string checkedApt(std::span<const Block> blocks, const AptSettings& settings, const Proof& proof,
                       const Context& context) {
    std::string text = aptText(blocks, settings, context.stage(0, 0.7));
    addAptRemarks(text, aptRemarksOf(proof));
    readAptBack(text, blocks, settings, context.stage(0.7, 1));
    return text;
}

}  // namespace

ExportForm exportFormOf(const std::filesystem::path& path) {
    const std::string extension = extensionOf(path);
    if (extension == ".cc") return ExportForm::Contacts;
    const bool apt = extension == ".cl" || extension == ".apt" || extension == ".cls" || extension == ".ncl";
    return apt ? ExportForm::Locations : ExportForm::Gcode;
}

std::string aptOfProgram(const Job& job, const JobResult& result, ExportForm form, const Context& context) {
    return aptOfBlocks(job, result, result.program.blocks, form, context);
}

std::string aptOfBlocks(const Job& job, const JobResult& result, std::span<const Block> blocks, ExportForm form,
                        const Context& context) {
    const bool leans = !job.setups.empty() || machineOf(job) != Machine::ThreeAxis;
    if (!job.setups.empty() && machineOf(job) == Machine::ThreeAxis)
        throw InputError("a job that is clamped more than once is exported only as G-code");
    if (leans && form == ExportForm::Contacts) throw InputError("with rotary axes, export CL data rather than CC data");
    AptSettings settings = aptSettingsOf(job, blocks);
    settings.withAxes = leans;
    if (form != ExportForm::Contacts) return checkedApt(blocks, settings, result.proof, context);

    const Workpiece workpiece = loadWorkpiece(job, context.stage(0, 0.2));
    std::map<int, OperationShape> shapes;
    std::map<int, TouchFinder> finders;
    settings.contactOf = [&](const Block& block, const Vec3& tip) {
        const int i = block.operation;
        if (!shapes.contains(i))
            shapes[i] =
                settingsOf(job.operations[i])->shapeIn({job, std::size_t(i), workpiece}, {}, context.stage(0.2, 0.2));
        const TriangleMesh* const mesh = workpiece.surface ? &workpiece.surface->mesh() : nullptr;
        return finders.try_emplace(i, job, i, mesh, shapes[i], context).first->second.at(tip);
    };
    return checkedApt(blocks, settings, result.proof, context.stage(0.2, 1));
}

BlendData aptOfBlend(const Job& job, const SetupModel& model, ExportForm form, const Context& context) {
    const int number = toolNumberOf(job.operations[0]);
    const Tool tool = toolNumbered(job, number);
    std::optional<StockField> stock;
    if (model.stock()) stock.emplace(*model.stock(), tool.diameter / 2);
    StrategyResult planned = model.plan({}, stock ? &*stock : nullptr, context.stage(0, 0.5));
    std::vector<Block> blocks;
    for (std::size_t i = 0; i < planned.path.moves.size(); ++i) {
        const Move& move = planned.path.moves[i];
        if (blocks.empty() && move.kind == MoveKind::Rapid) continue;
        blocks.push_back({.from = planned.path.from(i), .move = move, .tool = number});
    }
    while (!blocks.empty() && blocks.back().move.kind == MoveKind::Rapid) blocks.pop_back();
    if (blocks.empty()) throw InputError("an upright tool cannot reach any of the blend");

    AptSettings settings = aptSettingsOf(job, blocks);
    std::optional<TouchFinder> finder;
    if (form == ExportForm::Contacts) {
        finder.emplace(job, 0, nullptr, model.shapeOf(0), context);
        settings.contactOf = [&](const Block&, const Vec3& tip) { return finder->at(tip); };
    }
    Program written = readApt(aptText(blocks, settings, context.stage(0.5, 0.6)), context.stage(0.6, 0.7)).program;
    const VerifyScene scene{.tools = {{number, tool}},
                            .tolerance = accuracyOf(job, job.operations[0]).tolerance,
                            .setups = {model.scene()}};
    Proof proof = verify(written, scene, context.stage(0.7, 1)).proof;
    const int added = proof.safe() ? addAptRemarks(written.text, aptRemarksOf(proof)) : 0;
    for (std::vector<Finding>* const list : {&proof.cautions, &proof.accepted})
        for (Finding& finding : *list) finding.line += added;
    return {std::move(written.text), std::move(proof), written.blocks.size(), std::move(planned.warnings)};
}

}  // namespace burin

#include "core/pipeline/apt_export.h"

#include <fmt/format.h>

#include "core/base/error.h"
#include "core/base/file.h"
#include "core/blend/sheet.h"
#include "core/document/setups.h"
#include "core/nc/post/apt_writer.h"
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
        : shape_(shape), allowance_(settingsOf(job.operations[operation])->allowance), slack_(3 * toleranceOf(job)) {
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

AptSettings aptSettingsOf(const Job& job) {
    AptSettings settings{.title = partFileOf(job).empty() ? "BURIN" : partFileOf(job).filename().string(),
                         .chordDeviation = toleranceOf(job) / 50};
    for (const Operation& operation : job.operations) {
        settings.speeds.push_back(settingsOf(operation)->speed.value_or(0));
        const int number = toolNumberOf(operation);
        if (isEnabled(operation)) settings.tools[number] = toolNumbered(job, number);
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
    return aptText(result.program.blocks, settings, context.stage(0.2, 1));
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

    AptSettings settings = aptSettingsOf(job);
    std::optional<TouchFinder> finder;
    if (form == ExportForm::Contacts) {
        finder.emplace(job, 0, nullptr, model.shapeOf(0), context);
        settings.contactOf = [&](const Block&, const Vec3& tip) { return finder->at(tip); };
    }
    Program written = readApt(aptText(blocks, settings, context.stage(0.5, 0.6)), context.stage(0.6, 0.7)).program;
    const VerifyScene scene{.tools = {{number, tool}}, .tolerance = toleranceOf(job), .setups = {model.scene()}};
    Proof proof = verify(written, scene, context.stage(0.7, 1)).proof;
    return {std::move(written.text), std::move(proof), written.blocks.size(), std::move(planned.warnings)};
}

}  // namespace burin

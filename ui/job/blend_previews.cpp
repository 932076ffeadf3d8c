#include "ui/job/blend_previews.h"

#include "core/base/error.h"
#include "core/document/keys.h"
#include "core/pipeline/operation_sequence.h"

namespace burin::ui {
namespace {

Eigen::Matrix3d turnOfOperation(Job job, std::size_t operation) {
    job.operations = {Operation(job.operations[operation])};
    job.operations[0].parameters.set("enabled", true);
    return stagesOf(job)[0].toPart;
}

std::string setupKeyOf(const Job& job, std::size_t operation) {
    const std::optional<std::size_t> setup = setupIndexOf(job, operation);
    return setup ? keyOf(job.setups[*setup]) + valueKey(job.output, "machine") : "";
}

void readInputs(const Job& job, std::size_t operation, const Workpiece& workpiece, BlendPreview& preview,
                const Context& context) {
    std::optional<Workpiece> turned;
    for (int k = 0; k < 2; ++k) {
        BlendInput& input = preview.inputs[k];
        if (input.surface) continue;
        try {
            if (!turned) turned = turnedInto(workpiece, preview.toPart, context.stage(0, 0));
            input.surface = loadBlendSurface(job, operation, k, *turned, context.stage(k / 2.0, (k + 1) / 2.0));
            input.shapes = render::sheetShapes(input.surface->sheet, preview.toPart);
        } catch (const InputError& error) {
            input.error = error.what();
        }
    }
}

/// Fills in what `preview` lacks.
void complete(const Job& job, std::size_t operation, const Workpiece& workpiece, BlendPreview& preview,
              const Context& context) {
    try {
        preview.toPart = turnOfOperation(job, operation);
        readInputs(job, operation, workpiece, preview, context.stage(0, 0.5, "Reading the surfaces"));
        for (const BlendInput& input : preview.inputs)
            if (!input.surface) throw InputError(input.error);
        const BlendSurfaces surfaces{preview.inputs[0].surface, preview.inputs[1].surface};
        const bool hasThird = job.operations[operation].parameters.isSet("third") ||
                              job.operations[operation].parameters.text("third_source") != "file";
        const auto third =
            hasThird ? loadThirdSurface(job, operation, turnedInto(workpiece, preview.toPart, context.stage(0.5, 0.5)),
                                        context.stage(0.5, 0.5))
                     : nullptr;
        preview.blends = blendsOf(job, operation, surfaces, context.stage(0.5, 0.8, "Blending"), third.get());
        preview.shapes = render::blendShapes(preview.blends.list, preview.toPart);
        preview.ball = render::share(render::ballShape(std::abs(preview.blends.list[0].offset)));
        const BlendPasses passes = blendPassesOf(job, operation, surfaces, preview.blends, context.stage(0.8, 1));
        preview.passes = render::share(render::contactPaths(passes.list, preview.toPart));
        preview.blends.warnings.insert(preview.blends.warnings.end(), passes.warnings.begin(), passes.warnings.end());
    } catch (const InputError& error) {
        preview.error = error.what();
        const auto& [first, second] = preview.inputs;  // The panel names them itself.
        const std::string names =
            first.surface && second.surface ? first.surface->name + " and " + second.surface->name + ": " : "";
        if (preview.error.starts_with(names)) preview.error.erase(0, names.size());
    }
}

}  // namespace

BlendPreviews::BlendPreviews(Session& session, QObject* parent) : QObject(parent), session_(session) {
    Document& document = session.document;
    document.opened.listen(this, [this] { previews_.clear(); });
    session.selectionChanged.listen(this, [this] { trial_.reset(); });
    follow(this, {&document.jobChanged, &document.partChanged, &session.selectionChanged}, [this] { advance(); });
}

std::optional<std::size_t> BlendPreviews::selected() const {
    const Node node = session_.selection();
    if (node.kind != Node::Operation || session_.job().operations[node.index].kind != "blend") return std::nullopt;
    return node.index;
}

std::shared_ptr<const BlendPreview> BlendPreviews::ofSelected() const {
    const std::optional<std::size_t> operation = selected();
    return operation && previews_.contains(*operation) ? previews_.at(*operation) : nullptr;
}

void BlendPreviews::setTrial(std::optional<double> radius) {
    trial_ = radius;
    advance();
}

void BlendPreviews::advance() {
    Job job = session_.job();
    const auto isWanted = [&](std::size_t i) {
        return i < job.operations.size() && job.operations[i].kind == "blend" &&
               (job.operations[i].parameters.flag("enabled") || selected() == i);
    };
    std::erase_if(previews_, [&](const auto& entry) { return !isWanted(entry.first); });
    if (trial_ && selected()) job.operations[*selected()].parameters.set("radius", *trial_);
    bool working = false;
    if (isCurrent(session_.workpiece(), job)) {
        working = selected() && update(job, *selected());
        for (std::size_t i = 0; i < job.operations.size() && !working; ++i) working = isWanted(i) && update(job, i);
    }
    if (!working) session_.background.cancel(Task::Blend);
    changed.send();
}

bool BlendPreviews::update(const Job& job, std::size_t operation) {
    BlendPreview fresh{keyOf(job.operations[operation].parameters) + valueKey(job.output, "tolerance")};
    for (const Parameters& tool : job.tools) fresh.key += keyOf(tool);
    for (int k = 0; k < 2; ++k) {
        fresh.inputs[k].key = blendSurfaceKey(job, operation, k) + setupKeyOf(job, operation);
        fresh.key += fresh.inputs[k].key;
        for (const auto& [index, known] : previews_)
            if (known->inputs[k].key == fresh.inputs[k].key) fresh.inputs[k] = known->inputs[k];
    }
    if (previews_.contains(operation) && previews_.at(operation)->key == fresh.key) return false;
    // A drag lets the last radius finish, or nothing would be seen until it ended.
    const std::string key = std::to_string(operation) + '\n' + fresh.key;
    if (session_.background.busy(Task::Blend) && (trial_ || workingKey_ == key)) return true;
    workingKey_ = key;
    session_.start(Task::Blend, "Blending", [=, this, part = session_.document.part()](const Context& context) {
        const auto made = std::make_shared<BlendPreview>(fresh);
        complete(job, operation, part->workpiece, *made, context);
        return [this, operation, made] {
            previews_[operation] = made;
            advance();
        };
    });
    return true;
}

}  // namespace burin::ui

#include "ui/job/pocket_previews.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/document/keys.h"
#include "core/operations/contour.h"
#include "core/operations/registry.h"
#include "render/figures.h"
#include "render/plate_shape.h"
#include "ui/window/node.h"

namespace burin::ui {
namespace {

constexpr double kPreviewTolerance = 0.01;

/// The region depends on "source" and on the parameters that it brings into play.
/// A contour's depends on its tool and nearly all else too.
std::string regionKey(const Job& job, const Operation& operation, const Workpiece& workpiece) {
    const Parameters& own = operation.parameters;
    std::string key = workpiece.placementKey + valueKey(own, "source");
    for (const ParameterSpec& spec : own.specs())
        if (spec.shownWhen.key == "source" || !isPocket(operation)) key += valueKey(own, spec.key);
    for (const Parameters& tool : job.tools)
        if (!isPocket(operation) && numberOf(tool) == toolNumberOf(operation)) key += keyOf(tool);
    return key;
}

/// Reads the drawing with the widest gaps closed, as a last resort.
Drawing readLeniently(const Parameters& pocket, const Context& context) {
    try {
        return readDrawing(pocket.text("region"), {}, context);
    } catch (const InputError&) {
        try {
            return readDrawing(pocket.text("region"), {.gap = pocket.spec("gap").most}, context);
        } catch (const InputError&) {  // NOLINT(bugprone-empty-catch): the first refusal is the one to tell.
        }
        throw;
    }
}

void readRegion(const Parameters& pocket, const Workpiece& workpiece, const Context& context, PocketPreview& preview) {
    if (pocket.text("source") != "drawing" || !pocket.isSet("region")) {
        preview.shape = pocketShapeOf(pocket, workpiece, context);
        return;
    }
    try {
        Drawing drawing = readDrawing(pocket.text("region"), drawingOptionsOf(pocket), context);
        preview.shape = {std::move(drawing.region), -pocket.number("depth"), std::move(drawing.warnings)};
        preview.layers = std::move(drawing.layers);
        preview.openChains = std::move(drawing.openChains);
    } catch (const InputError& error) {
        preview.error = error.what();
        preview.layers = readLeniently(pocket, context).layers;  // So that others can be chosen.
    }
}

/// Only the upright set-up's lie where the view would draw them.
void readContour(const OperationPlace& place, const Context& context, PocketPreview& preview) {
    const Operation& operation = place.job.operations[place.index];
    if (setupNumberOf(operation)) return;
    preview.shape = settingsOf(operation)->shapeIn(place, {}, context).recess.value();
    preview.tabs = tabsOf(place, context);
    if (operation.parameters.text("source") == "drawing")
        preview.layers = readDrawing(operation.parameters.text("region"), {.keepsOpenChains = true}, context).layers;
}

std::shared_ptr<const PocketPreview> previewOf(const OperationPlace& place, const Context& context) {
    const Operation& operation = place.job.operations[place.index];
    auto preview = std::make_shared<PocketPreview>();
    preview->key = regionKey(place.job, operation, place.workpiece);
    try {
        if (isPocket(operation))
            readRegion(operation.parameters, place.workpiece, context, *preview);
        else
            readContour(place, context, *preview);
    } catch (const InputError& error) {
        if (preview->error.empty()) preview->error = error.what();
    }
    const std::vector<Polyline2> loops = flatten(preview->shape.region, kPreviewTolerance);
    render::Shape outline;
    for (const Polyline2& loop : loops) outline.addPolyline(loop, preview->shape.floor, true);
    preview->outline = render::share(std::move(outline));
    preview->fill = render::share(render::filled(loops, preview->shape.floor));
    return preview;
}

}  // namespace

bool isPocket(const Operation& operation) { return operation.kind == "pocket"; }

bool hasOutline(const Operation& operation) { return isPocket(operation) || operation.kind == "contour"; }

Job jobForDrawing(const std::filesystem::path& path, const Context& context) {
    Job job = withOperation(Job(), "pocket", {});
    job.operations[0].parameters.set("region", path.string());
    readLeniently(job.operations[0].parameters, context);
    return job;
}

Pockets::Pockets(Document& document, Background& background) : document_(document), background_(background) {
    document.opened.listen(&lifetime_, [this] {
        read_ = std::make_shared<Read>();
        readKey_.clear();
        changed.send();
    });
    follow(&lifetime_, {&document.jobChanged, &document.partChanged}, [this] { refresh(); });
}

std::shared_ptr<const PocketPreview> Pockets::of(std::size_t operation) const {
    const std::vector<Operation>& operations = document_.job().operations;
    if (operation >= operations.size() || !hasOutline(operations[operation])) return nullptr;
    const std::string key = regionKey(document_.job(), operations[operation], document_.part()->workpiece);
    const auto found = std::ranges::find(read_->previews, key, &PocketPreview::key);
    return found == read_->previews.end() ? nullptr : *found;
}

Pockets::Read Pockets::readAll(const Job& job, const Workpiece& workpiece, const Read& before, const Context& context) {
    Read read;
    std::vector<render::Recess> recesses;
    for (const Operation& operation : job.operations) {
        if (!hasOutline(operation)) continue;
        const auto known =
            std::ranges::find(before.previews, regionKey(job, operation, workpiece), &PocketPreview::key);
        const auto& preview = read.previews.emplace_back(
            known != before.previews.end()
                ? *known
                : previewOf({job, std::size_t(&operation - job.operations.data()), workpiece}, context));
        const PocketShape& shape = preview->shape;
        if (shape.region.empty()) continue;
        const Box2 plan = burin::bounds(shape.region);
        read.bounds.extend(withZ(plan.min(), shape.floor)).extend(withZ(plan.max(), shape.floor));
        for (const Polyline2& chain : preview->openChains)
            for (const Vec2& point : chain) read.bounds.extend(withZ(point, shape.floor));
        if (operation.parameters.flag("enabled")) recesses.push_back({shape.region, shape.floor});
    }
    if (job.part.isSet("file") || read.bounds.isEmpty()) return read;
    const double margin = xy(read.bounds).sizes().maxCoeff() / 20;
    read.bounds = Box3(read.bounds.min() - Vec3(margin, margin, margin / 2),
                       withZ(xy(read.bounds).max() + Vec2(margin, margin), 0));
    read.plate = render::plateShape(read.bounds, std::move(recesses), context);
    return read;
}

void Pockets::refresh() {
    const Job& job = document_.job();
    if (!isCurrent(document_.part()->workpiece, job)) return;
    std::string key;
    for (const Operation& operation : job.operations) {
        if (hasOutline(operation))
            key += regionKey(job, operation, document_.part()->workpiece) + valueKey(operation.parameters, "enabled");
    }
    if (key == readingKey_ && background_.busy(Task::Regions)) return;
    background_.cancel(Task::Regions);
    if (key == readKey_) return;
    readingKey_ = key;
    const auto finish = [this, key](const std::shared_ptr<const Read>& read) {
        read_ = read;
        readKey_ = key;
        changed.send();
    };
    const auto work = [finish, job, part = document_.part(), before = read_](const Context& context) {
        return
            [finish, read = std::make_shared<Read>(readAll(job, part->workpiece, *before, context))] { finish(read); };
    };
    // What is wrong with a region is in its preview. Anything else will come up again, and be told, when computing.
    background_.start(Task::Regions, "Reading the regions", work,
                      [finish](const QString&) { finish(std::make_shared<Read>()); });
}

}  // namespace burin::ui

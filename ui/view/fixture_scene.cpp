#include "ui/view/fixture_scene.h"

#include "core/base/error.h"
#include "core/document/keys.h"
#include "core/pipeline/fixtures.h"

namespace burin::ui {
namespace {

constexpr Rgb kFixtureGrey = 0x6f7b8c;

std::vector<render::Drawable> fixtureDrawables(const Job& job, const Workpiece& workpiece,
                                               const std::optional<Parameters>& setup, const Node& selected, Rgb accent,
                                               const Context& context) {
    std::vector<render::Drawable> drawables;
    for (std::size_t i = 0; i < job.fixtures.size(); ++i) {
        Job alone = job;
        alone.fixtures = {job.fixtures[i]};
        const bool chosen = selected == Node{Node::Fixture, i};
        try {
            TriangleMesh mesh = fixturesOf(alone, workpiece, setup ? &*setup : nullptr, context);
            if (mesh.triangles.empty()) continue;
            const render::PartShape shape = render::partShape(Surface(std::move(mesh), context).mesh(), context);
            drawables.push_back(
                {shape.faces, {.colour = chosen ? accent : kFixtureGrey, .opacity = 0.55, .sectioned = true}});
            drawables.push_back(
                {shape.edges, {.colour = chosen ? accent : kFixtureGrey, .width = 1.4, .lift = 1, .sectioned = true}});
        } catch (const InputError&) {
            if (chosen && job.fixtures[i].isSet("file")) throw;
        }
    }
    return drawables;
}

}  // namespace

void showFixtures(Session& session, ViewArea& view) {
    const auto shownKey = std::make_shared<std::string>();
    const auto refresh = [&session, &view, shownKey] {
        const Job& job = session.job();
        const Node node = session.selection();
        const Parameters* const setup = setupOfNode(session.job(), session.selection());
        std::string key;
        if (!node.isAnalysis() || node.kind == Node::Reach || node.kind == Node::Simulation)
            for (std::size_t i = 0; const Parameters& fixture : job.fixtures)
                key += keyOf(fixture) + (node == Node{Node::Fixture, i++} ? "*" : "");
        if (!key.empty())
            key += session.workpiece().placementKey + keyOf(job.stock) + valueKey(job.output, "machine") +
                   (setup ? keyOf(*setup) : "") + (hasStock(job) ? "stock" : "");
        if (std::exchange(*shownKey, key) == key) return;
        session.background.cancel(Task::Fixtures);
        if (key.empty()) return view.display(render::Layer::Fixtures, {});
        const auto work = [&view, job, node, part = session.document.part(), accent = theme().accent,
                           setup = setup ? std::optional(*setup) : std::nullopt](const Context& context) {
            return [&view, drawables = fixtureDrawables(job, part->workpiece, setup, node, accent, context)] {
                view.display(render::Layer::Fixtures, drawables);
            };
        };
        session.start(Task::Fixtures, "Drawing the fixtures", work);
    };
    follow(&view, {&session.document.jobChanged, &session.document.partChanged, &session.selectionChanged}, refresh);
}

}  // namespace burin::ui

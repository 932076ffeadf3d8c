#include "ui/fixture_scene.h"

#include "core/base/error.h"
#include "core/job/fixtures.h"
#include "core/job/keys.h"
#include "ui/file_kinds.h"

namespace burin::ui {
namespace {

constexpr Rgb kFixtureGrey = 0x6f7b8c;

const Parameters* setupOnShow(const Session& session) {
    const Job& job = session.job();
    const Node node = session.selection();
    if (node.kind == Node::FurtherSetup) return &job.setups[node.index];
    if (node.kind == Node::Operation)
        if (const std::optional<std::size_t> index = setupIndexOf(job, node.index)) return &job.setups[*index];
    for (const Parameters& setup : job.setups)
        if (node.kind == Node::Fixture && setup.get("number") == job.fixtures[node.index].get("setup")) return &setup;
    return nullptr;
}

/// The selected fixture stands out. One that is not complete is left out; its page or the computing says why.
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

Box3 workBounds(const Session& session) {
    if (const std::optional<Stock> stock = stockOf(session.job(), session.workpiece())) return stock->box;
    if (session.workpiece().surface) return session.workpiece().surface->bounds();
    return session.pockets.bounds().isEmpty() ? Box3(Vec3(0, 0, -10), Vec3(100, 100, 0)) : session.pockets.bounds();
}

void setCorners(Parameters& fixture, const Vec3& low, const Vec3& high) {
    fixture.set("box", std::vector<double>{low.x(), low.y(), low.z(), high.x(), high.y(), high.z()});
}

/// Toe clamps go on the left, the right, the front and the back in turn.
void placeClamp(Job& job, const Box3& work) {
    const auto count =
        std::ranges::count(job.fixtures, Value(std::string("box")), [](const Parameters& f) { return f.get("shape"); });
    const int axis = int(count / 2 % 2);
    Vec3 centre = withZ(xy(work.center()), work.max().z() + 6);
    centre[axis] = count % 2 == 0 ? work.min()[axis] - 14 : work.max()[axis] + 14;
    const Vec3 half = axis == 0 ? Vec3(20, 10, 6) : Vec3(10, 20, 6);
    setCorners(appendFixture(job, "box"), centre - half, centre + half);
}

void placeTable(Job& job, const Box3& work) {
    Parameters& table = appendFixture(job, "box");
    table.set("name", std::string("Table"));
    setCorners(table, work.min() - Vec3(50, 50, 15), withZ(xy(work.max()) + Vec2(50, 50), work.min().z()));
}

}  // namespace

void showFixtures(Session& session, ViewArea& view) {
    const auto shownKey = std::make_shared<std::string>();
    const auto refresh = [&session, &view, shownKey] {
        const Job& job = session.job();
        const Node node = session.selection();
        const Parameters* const setup = setupOnShow(session);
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

void fillFixtureMenu(QMenu* menu, Session& session) {
    const auto offer = [menu, &session](const char* name, const QString& text, const std::function<void(Job&)>& place) {
        QAction* action = menu->addAction(text, menu, [&session, place] {
            const std::size_t count = session.job().fixtures.size();
            const auto change = [&] {
                Job job = session.job();
                place(job);
                return job;
            };
            if (finishTyping() && session.attempt("Add fixture", change) && session.job().fixtures.size() > count)
                session.select({Node::Fixture, count});
        });
        action->setObjectName(name);
    };
    offer("add-vice", "Vice", [](Job& job) { appendFixture(job, "vice"); });
    offer("add-clamp", "Clamp", [&session](Job& job) { placeClamp(job, workBounds(session)); });
    offer("add-table", "Table", [&session](Job& job) { placeTable(job, workBounds(session)); });
    offer("add-body", "Imported body…", [menu](Job& job) {
        if (const auto path = askFileToOpen(menu->parentWidget(), {FileKind::Mesh}))
            appendFixture(job, "file").set("file", path->string());
    });
}

}  // namespace burin::ui

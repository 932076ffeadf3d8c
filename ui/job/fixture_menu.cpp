#include "ui/job/fixture_menu.h"

#include "core/pipeline/fixtures.h"
#include "ui/widgets/widgets.h"
#include "ui/window/file_kinds.h"

namespace burin::ui {
namespace {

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

#include "ui/analyse/faces_page.h"

#include <QSignalBlocker>

#include "core/base/number.h"
#include "core/document/tool_library.h"
#include "core/operations/feature_settings.h"
#include "render/part_shape.h"
#include "ui/analyse/surface_analysis.h"

namespace burin::ui {
namespace {

struct FeatureLook {
    const char *title, *operation;
    Rgb colour;
};

/// Holes, and then in the order of `FaceKind`.
constexpr std::array<FeatureLook, 4> kFeatureLooks{{{"Holes", "holes", hue::kVermilion},
                                                    {"Floors", "floors", hue::kSky},
                                                    {"Walls", "walls", hue::kGreen},
                                                    {"Chamfers", "chamfer", hue::kPurple}}};

/// Like holes, or the faces of one kind.
struct FeatureGroup {
    std::size_t look = 0;
    std::optional<Hole> hole;
    std::size_t count = 0;
    std::vector<std::uint32_t> triangles;  ///< Sorted.
    render::SharedShape shape;
};

std::vector<FeatureGroup> groupsOf(const Surface& part, const Context& context) {
    std::vector<FeatureGroup> groups;
    std::vector<bool> taken(part.mesh().triangles.size());
    const auto add = [&](FeatureGroup& group, std::span<const std::uint32_t> triangles) {
        const std::size_t before = group.triangles.size();
        for (const std::uint32_t triangle : triangles) {
            if (!taken[triangle]) group.triangles.push_back(triangle);
            taken[triangle] = true;
        }
        return group.triangles.size() > before;
    };
    for (const Hole& hole : findHoles(part, context.stage(0, 0.6))) {
        auto like = std::ranges::find_if(groups, [&](const FeatureGroup& group) {
            return group.hole && describe(*group.hole) == describe(hole) && group.hole->axis.dot(hole.axis) > 0.9999;
        });
        if (like == groups.end()) like = groups.insert(like, {.hole = hole});
        ++like->count;
        for (const std::vector<std::uint32_t>* const some : {&hole.triangles, &hole.sink, &hole.point})
            add(*like, *some);
    }
    const std::vector<Face> faces = findFaces(part, Vec3::UnitZ(), context.stage(0.6, 0.9));
    for (const FaceKind kind : {FaceKind::Floor, FaceKind::Wall, FaceKind::Chamfer}) {
        FeatureGroup group{.look = std::size_t(kind)};
        for (const Face& face : faces) group.count += face.kind == kind && add(group, face.triangles) ? 1 : 0;
        if (group.count > 0) groups.push_back(std::move(group));
    }
    for (FeatureGroup& group : groups) {
        std::ranges::sort(group.triangles);
        TriangleMesh mesh{part.mesh().vertices};
        for (const std::uint32_t triangle : group.triangles) mesh.triangles.push_back(part.mesh().triangles[triangle]);
        group.shape = render::partShape(mesh, context.stage(1, 1)).faces;
    }
    return groups;
}

/// With the library's drill of that size, or else by boring.
Job withHoleOperation(Job job, const Hole& hole) {
    const std::vector<LibraryTool> library = libraryTools();
    const auto misfit = [&](const LibraryTool& each) {
        const double under = hole.diameter - each.tool.diameter;
        return each.drill && each.tool.angle > 100 && under >= -drillOversizeIn(job) ? std::abs(under) : kInfinity;
    };
    const auto drill = std::ranges::min_element(library, {}, misfit);
    const bool drills = !hole.flatBottom && drill != library.end() && misfit(*drill) <= kDrillUndersize;
    if (drills) addLibraryTool(job, *drill);
    const Node tool = drills ? Node{Node::Tool, job.tools.size() - 1} : Node();
    job = withOperation(std::move(job), drills ? "holes" : "bore", tool);
    job.operations.back().parameters.set("diameters", formatNumber(hole.diameter, 3));
    return job;
}

class FacesPage : public QWidget {
public:
    FacesPage(Session& session, ViewArea& view) : session_(session), view_(view) {
        setObjectName("facesPage");
        table_->setObjectName("faces");
        cut_->setObjectName("cutFeature");
        QVBoxLayout* layout = analysisLayout(this, excuse_, facts_);
        layout->addWidget(table_, 1);
        layout->addWidget(cut_);
        view.addLegend(legend_);
        connect(table_, &QTreeWidget::itemSelectionChanged, this, [this] { colour(); });
        view.onClick([this](const render::Aim& aim) { return click(aim); });
        follow(this, {&session.selectionChanged, &session.document.partChanged, &session.unitChanged},
               [this] { refresh(); });
    }

private:
    bool onShow() const { return session_.selection().kind == Node::Faces; }
    const FeatureGroup* chosen() const {
        QTreeWidgetItem* const item = table_->selectedItems().value(0);
        return item != nullptr ? &groups_[table_->indexOfTopLevelItem(item)] : nullptr;
    }

    void refresh() {
        const std::shared_ptr<const Surface> part = session_.workpiece().surface;
        if (part != part_.lock()) groups_.clear();
        if (onShow() && part && part != part_.lock()) {
            session_.start(Task::Faces, "Finding the holes and faces", [this, part](const Context& context) {
                return [this, part, groups = groupsOf(*part, context)] {
                    if (part != session_.workpiece().surface) return;
                    part_ = part;
                    groups_ = groups;
                    refresh();
                };
            });
        }
        excuse_->setText(!part                  ? "No part is loaded."
                         : part != part_.lock() ? "Looking…"
                                                : "The part is sculptured all over.");
        excuse_->setHidden(!groups_.empty());
        fill();
        colour();
    }

    void fill() {
        const QSignalBlocker quiet(table_);
        table_->clear();
        std::size_t holes = 0;
        for (const FeatureGroup& group : groups_) {
            QStringList cells{kFeatureLooks[group.look].title, "", QString::number(group.count)};
            if (const std::optional<Hole>& hole = group.hole) {
                cells[0] = "Ø" + numberText(hole->diameter, ParameterType::Length, session_.unit()) +
                           (hole->through ? " through" : " blind") + (hole->sinkDiameter > 0 ? ", sunk" : "") +
                           (hole->opensToward(Vec3::UnitZ()) ? "" : ", from " + directionText(hole->axis));
                cells[1] = numberText(hole->depth, ParameterType::Length, session_.unit());
                holes += group.count;
            }
            auto* item = new QTreeWidgetItem(table_, cells);
            item->setIcon(0, symbolIcon(render::Symbol::Square, kFeatureLooks[group.look].colour));
            for (const int cell : {1, 2}) item->setTextAlignment(cell, Qt::AlignRight | Qt::AlignVCenter);
        }
        facts_->display(groups_.empty() ? FactList() : FactList{{"Round holes", QString::number(holes)}});
    }

    void colour() {
        std::vector<render::Drawable> drawables;
        std::vector<LegendEntry> entries;
        for (const FeatureGroup& group : onShow() ? std::span(groups_) : std::span<FeatureGroup>()) {
            const FeatureLook& look = kFeatureLooks[group.look];
            if (chosen() != nullptr && chosen() != &group) continue;
            drawables.push_back({group.shape, {.colour = look.colour, .lift = 0.5, .sectioned = true}});
            if (entries.empty() || entries.back().text != look.title)
                entries.push_back({look.title, look.colour, render::Symbol::Square});
        }
        view_.display(render::Layer::Faces, drawables);
        legend_->display(entries);
        cut_->setEnabled(chosen() != nullptr);
    }

    bool click(const render::Aim& aim) {
        if (!onShow() || session_.picking()) return false;
        table_->clearSelection();
        for (std::size_t i = 0; aim.face && i < groups_.size(); ++i)
            if (std::ranges::binary_search(groups_[i].triangles, aim.face->triangle))
                table_->setCurrentItem(table_->topLevelItem(int(i)));
        return chosen() != nullptr;
    }

    void addOperation() {
        const FeatureGroup group = *chosen();
        const auto change = [&] {
            return group.hole ? withHoleOperation(session_.job(), *group.hole)
                              : withOperation(session_.job(), kFeatureLooks[group.look].operation, {});
        };
        if (session_.attempt("Add operation", change))
            session_.select({Node::Operation, session_.job().operations.size() - 1});
    }

    Session& session_;
    ViewArea& view_;
    std::weak_ptr<const Surface> part_;  ///< That the groups are of.
    std::vector<FeatureGroup> groups_;
    QLabel* excuse_ = paragraph("");
    Facts* facts_ = new Facts;
    QTreeWidget* table_ = table({"Feature", "Depth", "Count"});
    QPushButton* cut_ = button("Add an operation for it", [this] { addOperation(); }, "primary");
    Legend* legend_ = new Legend;
};

}  // namespace

QWidget* facesPage(Session& session, ViewArea& view) { return new FacesPage(session, view); }

}  // namespace burin::ui

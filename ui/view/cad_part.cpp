#include "ui/view/cad_part.h"

#include <algorithm>
#include <numeric>

#include "core/base/error.h"
#include "core/document/part_file.h"
#include "core/io/mesh/bodies.h"
#include "ui/widgets/widgets.h"

namespace burin::ui {
namespace {

constexpr int kMostBodyRows = 9;
constexpr Rgb kLitFace = 0xb79cf0;

/// Those triangles of `mesh`, moved by `placement`, in a tint that lets the part's shading through.
std::vector<render::Drawable> tinted(const TriangleMesh& mesh, std::span<const std::uint32_t> triangles,
                                     const Transform& placement, Rgb colour) {
    render::Shape shape;
    for (const std::uint32_t triangle : triangles) {
        const auto [a, b, c] = mesh.corners(triangle);
        shape.addTriangle(placement * a, placement * b, placement * c);
    }
    return {{render::share(std::move(shape)), {.colour = colour, .opacity = 0.6, .lift = 0.7, .sectioned = true}}};
}

class BodyList : public QWidget {
public:
    BodyList(Session& session, ViewArea& view) : session_(session), view_(&view) {
        list_->setObjectName("bodyList");
        list_->setHeaderHidden(true);
        list_->setToolTip("Only the bodies that are ticked are machined, and only they are protected.");
        all_->setObjectName("allBodies");
        only_->setObjectName("onlyBody");
        QVBoxLayout* layout = column(this, 0, 4);
        layout->addLayout(row({title_, nullptr, only_, all_}, 4));
        layout->addWidget(list_);
        connect(list_, &QTreeWidget::itemChanged, this, [this] { chooseTicked(); });
        connect(list_, &QTreeWidget::itemSelectionChanged, this, [this] { light(); });
        follow(this, {&session.document.partChanged, &session.document.jobChanged, &session.unitChanged},
               [this] { refresh(); });
        session.document.partChanged.listen(this, [this] { light(); });
    }

private:
    void hideEvent(QHideEvent* /*event*/) override { list_->clearSelection(); }

    void choose(const Value& bodies) {
        session_.attempt("Choose bodies", [&] { return withValue(session_.job(), {Node::Part}, "bodies", bodies); });
    }

    void chooseTicked() {
        std::vector<std::size_t> ticked;
        for (int i = 0; i < list_->topLevelItemCount(); ++i)
            if (list_->topLevelItem(i)->checkState(0) == Qt::Checked) ticked.push_back(std::size_t(i));
        if (!ticked.empty())
            return choose(int(ticked.size()) == list_->topLevelItemCount() ? Value() : Value(choiceOfBodies(ticked)));
        session_.notices.post(Notices::Outcome, {Tone::Warning, "The part needs one body at least."});
        refresh();
    }

    std::optional<std::size_t> current() const {
        if (list_->selectedItems().isEmpty()) return std::nullopt;
        return std::size_t(list_->indexOfTopLevelItem(list_->selectedItems().first()));
    }

    void light() {
        const std::optional<std::size_t> index = current();
        only_->setEnabled(index.has_value());
        if (!view_) return;
        if (!index) return view_->display(render::Layer::Body, {});
        const auto file = file_.lock();
        const MeshBody& body = file->bodies[*index];
        std::vector<std::uint32_t> triangles(body.endTriangle - body.firstTriangle);
        std::iota(triangles.begin(), triangles.end(), std::uint32_t(body.firstTriangle));
        view_->display(render::Layer::Body,
                       tinted(file->mesh, triangles, session_.workpiece().placement, hue::kOrange));
    }

    void refresh() {
        const Workpiece& workpiece = session_.workpiece();
        const Value& choice = session_.job().part.get("bodies");
        const std::size_t count = workpiece.file ? workpiece.file->bodies.size() : 0;
        const QSignalBlocker quiet(list_);
        if (workpiece.file != file_.lock() || count == 0) {
            file_ = workpiece.file;
            list_->clear();
            for (std::size_t i = 0; i < count; ++i) list_->addTopLevelItem(new QTreeWidgetItem);
        }
        if (std::exchange(placementKey_, workpiece.placementKey) != workpiece.placementKey || boxes_.size() != count) {
            boxes_.clear();
            for (std::size_t i = 0; i < count; ++i)
                boxes_.push_back(placedBounds(workpiece, workpiece.file->bodies[i]));
        }
        std::vector<std::size_t> chosen;
        try {
            if (workpiece.file) chosen = bodiesNamed(*workpiece.file, textOf(choice));
        } catch (const InputError&) {  // Loading says so.
        }
        for (std::size_t i = 0; i < count; ++i) {
            const MeshBody& body = workpiece.file->bodies[i];
            const Box3& box = boxes_[i];
            QTreeWidgetItem* item = list_->topLevelItem(int(i));
            item->setText(0, QString::number(i + 1) + "  " + qText(body.name));
            item->setText(1, box.isEmpty() ? "No mesh"
                                           : lengthText(std::round(box.sizes().maxCoeff() * 10) / 10, session_.unit()));
            item->setTextAlignment(1, Qt::AlignRight | Qt::AlignVCenter);
            item->setToolTip(
                0, plainTip(qText(body.name) + (box.isEmpty() ? "" : ": " + sizeText(box.sizes(), session_.unit()))));
            item->setCheckState(0, std::ranges::binary_search(chosen, i) ? Qt::Checked : Qt::Unchecked);
        }
        // A choice that no longer fits the file keeps the part from loading, and must still be got rid of.
        setHidden(count < 2 && choice == Value());
        list_->setHidden(count == 0);
        title_->setText(count > 0 ? QString("BODIES: %1 OF %2").arg(chosen.size()).arg(count)
                                  : "BODIES: " + qText(textOf(choice)));
        list_->setFixedHeight(
            int(std::min<std::size_t>(count, kMostBodyRows)) * std::max(22, list_->sizeHintForRow(0)) + 4);
        all_->setEnabled(choice != Value());
        only_->setEnabled(current().has_value());
    }

    Session& session_;
    QPointer<ViewArea> view_;
    std::weak_ptr<const MeshFile> file_;
    std::string placementKey_;
    std::vector<Box3> boxes_;  ///< Of the bodies, as placed under that key.
    QLabel* title_ = heading("");
    QTreeWidget* list_ = table({"Body", "Size"});
    QPushButton* all_ = button("All", [this] { choose({}); }, "small");
    QPushButton* only_ = button("Only this", [this] { choose(choiceOfBodies({current().value_or(0)})); }, "small");
};

}  // namespace

QString cadFaceText(const Session& session, std::size_t triangle) {
    const CadFace* face = cadFaceAt(session.workpiece(), triangle);
    if (!face) return {};
    constexpr std::array kKinds{"Plane", "Cylinder", "Cone", "Sphere", "Torus", "Free-form face"};
    const QString kind = kKinds[std::size_t(face->kind)];
    const double radius = face->radius * session.job().part.number("scale");
    const QString number = QString(" (face %1)").arg(cadFacesOf(session.workpiece())[triangle] + 1);
    if (radius == 0) return kind + number;
    return kind + ", R" + lengthText(radius, session.unit()) +
           (face->kind == CadFace::Kind::Cylinder ? ", Ø" + lengthText(2 * radius, session.unit()) : "") + number;
}

void lightClickedFaces(Session& session, ViewArea& view) {
    struct Lit {
        std::weak_ptr<const MeshFile> in;
        std::size_t triangle = 0;
    };
    const auto lit = std::make_shared<Lit>();
    const auto draw = [&session, &view, lit] {
        const Workpiece& workpiece = session.workpiece();
        if (!workpiece.chosen || workpiece.chosen != lit->in.lock()) return view.display(render::Layer::Face, {});
        view.display(render::Layer::Face, tinted(workpiece.surface->mesh(), cadFaceAround(workpiece, lit->triangle),
                                                 Transform::Identity(), kLitFace));
    };
    view.onClick([&session, lit, draw](const render::Aim& aim) {
        const Node node = session.selection();
        const bool aboutPaths = node.kind == Node::Operation || node.kind == Node::Output || node.kind == Node::Tool;
        const bool meant = session.picking() || (!node.isAnalysis() && !(aboutPaths && session.document.computed()));
        *lit = meant && aim.face ? Lit{session.workpiece().chosen, aim.face->triangle} : Lit{};
        draw();
        return false;
    });
    session.document.partChanged.listen(&view, draw);
    session.selectionChanged.listen(&view, [lit, draw] {
        *lit = {};
        draw();
    });
}

QWidget* bodyList(Session& session, ViewArea& view) { return new BodyList(session, view); }

}  // namespace burin::ui

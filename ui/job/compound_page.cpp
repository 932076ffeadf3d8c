#include "ui/job/compound_page.h"

#include <QMenu>
#include <QScrollArea>

#include <utility>

#include "core/base/error.h"
#include "core/compound/ferguson.h"
#include "core/compound/solid_shape.h"
#include "core/document/compound_part.h"
#include "core/io/mesh/compound_file.h"
#include "ui/window/file_commands.h"

namespace burin::ui {
namespace {

constexpr int kCompoundFieldWidth = 124;

QWidget* labelledRow(const QString& text, QWidget* field) {
    auto* line = new QWidget;
    line->setLayout(row({label(text), nullptr, field}));
    line->layout()->setContentsMargins(0, 0, 0, 0);
    return line;
}

/// `rows` by `columns` points on the surface through `grid`.
PointGrid resampled(const PointGrid& grid, int rows, int columns) {
    const FergusonSurface surface(grid);
    PointGrid points(rows);
    for (int row = 0; row < rows; ++row)
        for (int i = 0; i < columns; ++i)
            points[row].push_back(
                surface.at({double(grid[0].size() - 1) * i / (columns - 1), double(grid.size() - 1) * row / (rows - 1)})
                    .position);
    return points;
}

QString outlineText(const std::vector<Vec2>& outline, LengthUnit unit) {
    QStringList corners;
    for (const Vec2& p : outline)
        corners << numberText(p.x(), ParameterType::Length, unit) + " " +
                       numberText(p.y(), ParameterType::Length, unit);
    return corners.join("; ");
}

std::vector<Vec2> outlineFrom(const QString& text, LengthUnit unit) {
    std::vector<Vec2> outline;
    for (const QString& corner : text.split(';', Qt::SkipEmptyParts)) {
        const QStringList both = corner.split(' ', Qt::SkipEmptyParts);
        const auto x = readQuantity(both.value(0), ParameterType::Length, unit),
                   y = readQuantity(both.value(1), ParameterType::Length, unit);
        if (both.size() != 2 || !x || !y) throw InputError("give the corners as x y; x y; x y");
        outline.emplace_back(*x, *y);
    }
    return outline;
}

std::optional<std::filesystem::path> askCompoundFile(QWidget* parent, const std::filesystem::path& suggestion) {
    auto path = askFileToWrite(parent, "Save compound surface", suggestion, {"Compound surfaces (*.compound)"});
    if (path && !isCompoundFile(*path)) throw InputError("a compound surface's file must end in .compound");
    return path;
}

}  // namespace

void newCompoundSurface(Session& session, FileCommands& files, QWidget* parent) {
    try {
        const auto path = askCompoundFile(parent, "surface.compound");
        if (!path) return;
        const PointGrid plate{{{-50, -35, 0}, {50, -35, 0}}, {{-50, 35, 0}, {50, 35, 0}}};
        writeCompound({.base = resampled(plate, 3, 4), .tolerance = 0.01}, *path);
        files.open(*path);
    } catch (const InputError& error) {
        session.notices.problem(qText(error.what()));
    }
}

CompoundPage::CompoundPage(Session& session, ViewArea& view, FileCommands& files, Handles& handles)
    : session_(session), view_(view), handles_(handles) {
    handles.add([this] { return this->handles(); });
    setObjectName("compoundPage");
    list_->setObjectName("solids");
    list_->setFixedHeight(178);
    QVBoxLayout* offer = column(absent_, 14, 8);
    offer->addWidget(
        paragraph("This part is not a compound surface: a sculptured base with boxes, cylinders, cones, "
                  "spheres and prisms added and removed in order."));
    offer->addWidget(button("New compound surface…", [this, &files] { newCompoundSurface(session_, files, this); }));
    offer->addStretch(1);

    QFrame* fields = frame("panel");
    QVBoxLayout* scrolled = column(fields, 0, 0);
    form_->setSpacing(5);
    scrolled->addLayout(form_);
    scrolled->addStretch(1);
    auto* scroller = new QScrollArea;
    scroller->setWidgetResizable(true);
    scroller->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    scroller->setWidget(fields);
    QPushButton* save = button("Save to a file…", [this] { saveFile(); });
    save->setObjectName("saveCompound");
    QVBoxLayout* layout = column(editor_, 14, 7);
    layout->setContentsMargins(14, 4, 14, 10);
    layout->addWidget(list_);
    layout->addLayout(makeListButtons());
    layout->addWidget(scroller, 1);
    layout->addWidget(state_);
    layout->addWidget(save);
    QVBoxLayout* both = column(this, 0, 0);
    both->addWidget(absent_);
    both->addWidget(editor_);

    connect(list_, &QTreeWidget::currentItemChanged, this, [this](QTreeWidgetItem* item) {
        chosen_ = std::max(0, list_->indexOfTopLevelItem(item)) - 1;
        refresh();
    });
    view.onClick([this](const render::Aim& aim) { return click(aim); });
    session.document.opened.listen(this, [this] {
        chosen_ = -1;
        const Job& job = session_.job();
        if (job.operations.empty() && isCompoundFile(textOf(job.part.get("file")))) session_.select({Node::Compound});
    });
    follow(this, {&session.document.jobChanged, &session.selectionChanged, &session.unitChanged},
           [this] { refresh(); });
    session.document.partChanged.listen(this, [this] { draw(); });
}

QLayout* CompoundPage::makeListButtons() {
    auto* menu = new QMenu(this);
    for (const SolidKind kind : kSolidKinds)
        menu->addAction(sentence(qText(nameOf(kind))), this, [this, kind] { addSolid(kind); })
            ->setObjectName("solid-" + qText(nameOf(kind)));
    QPushButton* add = button("New solid", [] {});
    add->setMenu(menu);
    const auto shift = [this](int by) {
        edit(
            "Move solid", [&](CompoundSurface& s) { std::swap(s.solids[chosen_], s.solids[chosen_ + by]); },
            chosen_ + by);
    };
    earlier_ = iconButton("up", "Apply earlier", [shift] { shift(-1); });
    later_ = iconButton("down", "Apply later", [shift] { shift(1); });
    remove_ = iconButton("remove", "Delete the solid", [this] {
        edit("Delete solid", [&](CompoundSurface& s) { s.solids.erase(s.solids.begin() + chosen_); });
    });
    return row({add, nullptr, earlier_, later_, remove_}, 2);
}

void CompoundPage::edit(const QString& label, const Change& change, std::optional<int> thenChoose) {
    if (!surface_) return;
    const bool done = session_.attempt(label, [&] {
        CompoundSurface changed = *surface_;
        change(changed);
        return changed == *surface_ ? session_.job() : withCompound(session_.job(), changed);
    });
    if (done && thenChoose) chosen_ = *thenChoose;
    refresh();
}

void CompoundPage::addSolid(SolidKind kind) {
    const auto add = [kind](CompoundSurface& s) {
        const Vec3 middle = resampled(s.base, 3, 3)[1][1].array().round();
        const double size = std::ceil((s.base.back().back() - s.base[0][0]).norm() / 12);
        Solid solid{kind, false, middle - Vec3(0, 0, 2), 2 * size, 2 * size, size + 2, size};
        if (kind == SolidKind::Prism) solid.outline = {{-size, -size}, {size, -size}, {0, size}};
        s.solids.push_back(solid);
    };
    if (surface_) edit("Add solid", add, int(surface_->solids.size()));
}

void CompoundPage::addNumber(const QString& name, const QString& text, ParameterType type, const Number& number) {
    auto* field = new QuantityField(type, [this, text, number](std::optional<double> value) {
        edit("Change " + text.toLower(), [&](CompoundSurface& s) { number(s) = value.value_or(number(s)); });
    });
    field->setObjectName(name);
    field->setFixedWidth(kCompoundFieldWidth);
    form_->addWidget(labelledRow(text, field));
    displays_.emplace_back([this, field, number] { field->display(number(*surface_), session_.unit()); });
}

void CompoundPage::addPlace(const std::function<Vec3&(CompoundSurface&)>& place) {
    for (int axis = 0; axis < 3; ++axis)
        addNumber(QString("at") + QChar('X' + axis), QChar('X' + axis), ParameterType::Length,
                  [place, axis](CompoundSurface& s) -> double& { return place(s)[axis]; });
}

void CompoundPage::addGridControls() {
    const auto addChoice = [this](const QString& name, const QString& text,
                                  const std::function<std::array<int, 3>()>& range,
                                  const std::function<void(int)>& chosen) {
        QComboBox* box = comboBox();
        box->setObjectName(name);
        box->setFixedWidth(kCompoundFieldWidth);
        connect(box, &QComboBox::activated, this, [box, chosen] { chosen(box->currentText().toInt()); });
        form_->addWidget(labelledRow(text, box));
        displays_.emplace_back([box, range] {
            const auto [least, most, current] = range();
            box->clear();
            for (int i = least; i <= std::max(most, current); ++i) box->addItem(QString::number(i));
            box->setCurrentIndex(current - least);
        });
    };
    const auto rows = [this] { return int(surface_->base.size()); };
    const auto columns = [this] { return int(surface_->base[0].size()); };
    const auto resize = [this](int newRows, int newColumns) {
        if (newRows == int(surface_->base.size()) && newColumns == int(surface_->base[0].size())) return;
        edit("Change the grid", [&](CompoundSurface& s) { s.base = resampled(s.base, newRows, newColumns); });
    };
    form_->addWidget(heading("Point (or click one in the view)"));
    addChoice(
        "pointRow", "Row", [this, rows] { return std::array{1, rows(), row_ + 1}; },
        [this](int n) {
            row_ = n - 1;
            refresh();
        });
    addChoice(
        "pointColumn", "Column", [this, columns] { return std::array{1, columns(), column_ + 1}; },
        [this](int n) {
            column_ = n - 1;
            refresh();
        });
    addPlace([this](CompoundSurface& s) -> Vec3& { return s.base[row_][column_]; });
    form_->addWidget(heading("Whole surface"));
    addChoice("rows", "Rows", [rows] { return std::array{2, 12, rows()}; }, [=](int n) { resize(n, columns()); });
    addChoice(
        "columns", "Columns", [columns] { return std::array{2, 12, columns()}; }, [=](int n) { resize(rows(), n); });
    addNumber("meshTolerance", "Tolerance", ParameterType::Length, &CompoundSurface::tolerance);
    addNumber("thickness", "Thickness", ParameterType::Length, &CompoundSurface::thickness);
}

void CompoundPage::addOutlineField() {
    auto* field = new QLineEdit;
    field->setObjectName("outline");
    connect(field, &QLineEdit::editingFinished, this, [this, field] {
        if (!field->isModified()) return;
        field->setModified(false);
        edit("Change outline",
             [&](CompoundSurface& s) { s.solids[chosen_].outline = outlineFrom(field->text(), session_.unit()); });
    });
    form_->addWidget(label("Corners, as x y; x y; …"));
    form_->addWidget(field);
    displays_.emplace_back(
        [this, field] { field->setText(outlineText(surface_->solids[chosen_].outline, session_.unit())); });
}

void CompoundPage::makeForm() {
    // A field that loses the focus as it goes must not write to the newly chosen solid.
    for (QWidget* old : form_->parentWidget()->findChildren<QWidget*>()) old->blockSignals(true);
    clearLayout(form_);
    displays_.clear();
    if (chosen_ < 0) {
        addGridControls();
        return;
    }
    QComboBox* action = comboBox();
    action->setObjectName("solidAction");
    action->addItems({"Added", "Removed"});
    action->setFixedWidth(kCompoundFieldWidth);
    connect(action, &QComboBox::activated, this, [this](int index) {
        edit("Change solid", [&](CompoundSurface& s) { s.solids[chosen_].removed = index == 1; });
    });
    form_->addWidget(labelledRow("The solid is", action));
    displays_.emplace_back([this, action] { action->setCurrentIndex(int(surface_->solids[chosen_].removed)); });
    addPlace([this](CompoundSurface& s) -> Vec3& { return s.solids[chosen_].at; });
    const SolidKind kind = surface_->solids[chosen_].kind;
    for (const SolidSize& size : sizesOf(kind))
        addNumber(qText(size.key), qText(size.label), size.angle ? ParameterType::Angle : ParameterType::Length,
                  [this, size](CompoundSurface& s) -> double& { return s.solids[chosen_].*size.value; });
    if (kind == SolidKind::Prism) addOutlineField();
}

void CompoundPage::refresh() {
    try {
        surface_ = session_.selection().kind == Node::Compound ? compoundOf(session_.job()) : std::nullopt;
    } catch (const InputError&) {
        surface_.reset();  // Loading the part says what is wrong.
    }
    absent_->setHidden(surface_.has_value());
    editor_->setHidden(!surface_);
    if (surface_) {
        const int count = int(surface_->solids.size());
        chosen_ = std::min(chosen_, count - 1);
        row_ = std::min(row_, int(surface_->base.size()) - 1);
        column_ = std::min(column_, int(surface_->base[0].size()) - 1);
        const QSignalBlocker quiet(list_);
        while (list_->topLevelItemCount() > count + 1) delete list_->topLevelItem(count + 1);
        while (list_->topLevelItemCount() < count + 1) list_->addTopLevelItem(new QTreeWidgetItem({"Base surface"}));
        for (int i = 0; i < count; ++i) {
            list_->topLevelItem(i + 1)->setText(0, sentence(qText(nameOf(surface_->solids[i].kind))));
            list_->topLevelItem(i + 1)->setText(1, surface_->solids[i].removed ? "removed" : "added");
        }
        list_->setCurrentItem(list_->topLevelItem(chosen_ + 1));
        earlier_->setEnabled(chosen_ > 0);
        later_->setEnabled(chosen_ >= 0 && chosen_ + 1 < count);
        remove_->setEnabled(chosen_ >= 0);
        state_->setText(session_.job().part.isSet("compound") ? "Edited: saved with the job." : "As in its file.");
        const int kind = chosen_ < 0 ? -1 : int(surface_->solids[chosen_].kind);
        if (std::exchange(formKind_, kind) != kind) makeForm();
        for (const Callback& display : displays_) display();
    }
    draw();
    handles_.refresh();
}

/// The chosen point moves up and down. The chosen solid moves in plan, and up and down by a second handle.
std::vector<Handle> CompoundPage::handles() const {
    if (!onShow() || chosen_ >= int(surface_->solids.size())) return {};
    const Transform placement = session_.workpiece().placement;
    const Vec3 up = placement.linear().col(2).normalized();
    const auto handleAt = [&](const Vec3& place, Handle::Way way) {
        const auto moved = [=, surface = *surface_, solid = chosen_, row = row_, column = column_](const Job& job,
                                                                                                   const Vec3& to) {
            CompoundSurface changed = surface;
            (solid < 0 ? changed.base[row][column] : changed.solids[solid].at) +=
                placement.linear().inverse() * (to - place);
            return withCompound(job, changed);
        };
        return Handle{.name = chosen_ < 0 ? "Point" : "Solid",
                      .place = place,
                      .way = way,
                      .axis = up,
                      .moved = moved,
                      .waits = true};
    };
    if (chosen_ < 0) return {handleAt(placement * surface_->base[row_][column_], Handle::Way::Along)};
    const Solid& solid = surface_->solids[chosen_];
    return {
        handleAt(placement * solid.at, Handle::Way::Across),
        handleAt(placement * Vec3(solid.at + Vec3(0, 0, solid.kind == SolidKind::Sphere ? solid.radius : solid.height)),
                 Handle::Way::Along)};
}

void CompoundPage::draw() {
    std::vector<render::Drawable> drawables;
    const Transform& placement = session_.workpiece().placement;
    render::Shape lines;
    if (onShow() && chosen_ >= 0) {
        const Solid& solid = surface_->solids[chosen_];
        for (const SolidFace& face : facesOf(solid, std::max(solid.radius, solid.topRadius) / 60))
            lines.addPolyline(face, true);
    } else if (onShow()) {
        std::vector<Vec3> points;
        for (const std::vector<Vec3>& line : surface_->base)
            for (const Vec3& point : line) points.push_back(placement * point);
        drawables =
            render::symbols(render::Symbol::Diamond, points, 5, {.colour = hue::kBlue, .onTop = true}, 0xffffff);
        for (render::Drawable& each :
             render::ring(placement * surface_->base[row_][column_], 10, {.colour = hue::kOrange, .onTop = true}))
            drawables.push_back(std::move(each));
    }
    drawables.push_back(
        {render::share(render::transformed(std::move(lines), placement)), {.colour = hue::kOrange, .onTop = true}});
    view_.display(render::Layer::Compound, drawables);
}

bool CompoundPage::click(const render::Aim& aim) {
    if (!onShow() || chosen_ >= 0 || session_.picking()) return false;
    std::vector<Vec3> points;
    for (const std::vector<Vec3>& line : surface_->base)
        for (const Vec3& point : line) points.push_back(session_.workpiece().placement * point);
    const auto picked = render::pickPoint(points, {aim.ray, aim.radius});
    if (!picked) return false;
    row_ = int(*picked / surface_->base[0].size());
    column_ = int(*picked % surface_->base[0].size());
    refresh();
    return true;
}

void CompoundPage::saveFile() {
    finishTyping();
    session_.attempt("Save the surface", [this] {
        const CompoundSurface surface = *surface_;
        const auto path = askCompoundFile(this, session_.job().part.text("file"));
        if (path) writeCompound(surface, *path);
        Job job = session_.job();
        if (!path) return job;
        job.part.set("file", path->string());
        job.part.set("compound", {});
        return job;
    });
}

}  // namespace burin::ui

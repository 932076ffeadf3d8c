#include "ui/widgets/parameter_editor.h"

#include <QCheckBox>
#include <QMenu>

#include "ui/job/material_editor.h"
#include "ui/widgets/widgets.h"
#include "ui/window/file_kinds.h"

namespace burin::ui {
namespace {

using List = std::vector<double>;

bool mayBeUnset(const ParameterSpec& spec) { return std::holds_alternative<std::monostate>(spec.initial); }
List listOf(const Vec3& v) { return {v.x(), v.y(), v.z()}; }

ParameterEditor numberEditor(Session& session, const ParameterSpec& spec, const EditorLinks& links) {
    const auto entered = [&session, &spec, links](std::optional<double> value) {
        const auto limit = [&](double bound) {
            return (numberText(bound, spec.type, session.unit()) + " " + unitText(spec.type, session.unit())).trimmed();
        };
        if (!value && mayBeUnset(spec))
            links.commit({});
        else if (!value)
            links.refuse("A number is needed.");
        else if (*value < spec.least)
            links.refuse("The least is " + limit(spec.least) + ".");
        else if (*value > spec.most)
            links.refuse("The most is " + limit(spec.most) + ".");
        else
            links.commit(*value);
    };
    auto* field = new QuantityField(spec.type, entered, links.refuse);
    field->setPlaceholderText(qText(spec.unset));
    return {field, [&session, field](const Value& value) {
                const double* number = std::get_if<double>(&value);
                field->display(number ? std::optional(*number) : std::nullopt, session.unit());
            }};
}

ParameterEditor toolEditor(Session& session, const EditorLinks& links) {
    QComboBox* box = comboBox();
    QObject::connect(box, &QComboBox::activated, box, [box, links] { links.commit(box->currentData().toDouble()); });
    return {box, [&session, box](const Value& value) {
                box->clear();
                for (const Parameters& tool : session.job().tools) {
                    const QString size =
                        "Ø" + numberText(tool.number("diameter"), ParameterType::Length, session.unit());
                    box->addItem(toolTitle(tool) + " " + size, tool.number("number"));
                }
                box->setPlaceholderText("No T" + qText(textOf(value)));
                box->setCurrentIndex(box->findData(std::get<double>(value)));
            }};
}

ParameterEditor setupEditor(Session& session, const ParameterSpec& spec, const EditorLinks& links) {
    QComboBox* box = comboBox();
    QObject::connect(box, &QComboBox::activated, box, [box, links](int index) {
        links.commit(index == 0 ? Value() : Value(box->currentData().toDouble()));
    });
    return {box, [&session, &spec, box](const Value& value) {
                box->clear();
                box->addItem(qText(spec.unset), -1.0);
                if (spec.least == 0) box->addItem("Upright", 0.0);
                for (std::size_t i = 0; const Parameters& setup : session.job().setups)
                    box->addItem(nodeTitle(session.job(), {Node::FurtherSetup, i++}), setup.number("number"));
                box->setPlaceholderText("No set-up " + qText(textOf(value)));
                const double* number = std::get_if<double>(&value);
                box->setCurrentIndex(box->findData(number ? *number : -1.0));
            }};
}

ParameterEditor flagEditor(const ParameterSpec& spec, const EditorLinks& links) {
    auto* box = new QCheckBox(plainCaption(qText(spec.label)));
    QObject::connect(box, &QCheckBox::clicked, box, [links](bool on) { links.commit(on); });
    return {box, [box](const Value& value) { box->setChecked(value == Value(true)); }, true, true};
}

ParameterEditor choiceEditor(const ParameterSpec& spec, const EditorLinks& links) {
    QComboBox* box = comboBox();
    if (mayBeUnset(spec)) box->addItem(qText(spec.unset), QString());
    bool wide = false;
    for (const Choice& choice : spec.choices) {
        box->addItem(qText(choice.label), qText(choice.key));
        wide = wide || choice.label.size() > 18;
    }
    QObject::connect(box, &QComboBox::activated, box, [box, links] {
        const std::string key = box->currentData().toString().toStdString();
        links.commit(key.empty() ? Value() : Value(key));
    });
    return {box, [box](const Value& value) { box->setCurrentIndex(box->findData(qText(textOf(value)))); }, wide};
}

ParameterEditor textEditor(const ParameterSpec& spec, const EditorLinks& links) {
    auto* field = new QLineEdit;
    field->setPlaceholderText(qText(spec.unset));
    QObject::connect(field, &QLineEdit::editingFinished, field, [field, &spec, links] {
        if (!field->isModified()) return;
        field->setModified(false);
        links.commit(field->text().isEmpty() && mayBeUnset(spec) ? Value() : Value(field->text().toStdString()));
    });
    return {field, [field](const Value& value) {
                if (field->text() == qText(textOf(value)) || (field->isModified() && field->hasFocus())) return;
                field->setText(qText(textOf(value)));
                field->setCursorPosition(0);
            }};
}

/// Names between commas, with a menu of the layers that the selected pocket's drawing has.
ParameterEditor layerEditor(Session& session, const ParameterSpec& spec, const EditorLinks& links) {
    const ParameterEditor names = textEditor(spec, links);
    auto* field = static_cast<QLineEdit*>(names.widget);
    field->setPlaceholderText("All that are visible");
    QToolButton* opener = iconButton("slices", "Choose layers", [] {});
    auto* menu = new QMenu(opener);
    opener->setMenu(menu);
    opener->setPopupMode(QToolButton::InstantPopup);
    QObject::connect(menu, &QMenu::aboutToShow, menu, [&session, menu, field, links] {
        menu->clear();
        menu->addAction("All that are visible", menu, [links] { links.commit(std::string()); });
        menu->addSeparator();
        QStringList chosen = field->text().split(',', Qt::SkipEmptyParts);
        for (QString& name : chosen) name = name.trimmed();
        const auto preview = session.pockets.of(session.selection().index);
        for (const std::string& layer : preview ? preview->layers : std::vector<std::string>()) {
            QStringList toggled = chosen;
            if (toggled.removeAll(qText(layer)) == 0) toggled << qText(layer);
            QAction* entry = menu->addAction(plainCaption(qText(layer)), menu,
                                             [links, toggled] { links.commit(toggled.join(", ").toStdString()); });
            entry->setCheckable(true);
            entry->setChecked(chosen.contains(qText(layer)));
        }
    });
    auto* widget = new QWidget;
    widget->setLayout(row({field, opener}, 2));
    return {widget, names.display, true};
}

ParameterEditor pathEditor(const ParameterSpec& spec, const EditorLinks& links) {
    auto* field = new QLineEdit;
    field->setReadOnly(true);
    field->setPlaceholderText(spec.unset.empty() ? "None" : qText(spec.unset));
    QToolButton* browse = iconButton("open", "Choose a file", [field, &spec, links] {
        const FileKind kind = spec.key == "post_file"                       ? FileKind::Post
                              : spec.group == "Program"                     ? FileKind::Program
                              : spec.group.ends_with(" surface")            ? FileKind::Surface
                              : spec.key == "file" || spec.key == "fixture" ? FileKind::Mesh
                                                                            : FileKind::Drawing;
        if (const auto path = askFileToOpen(field, {kind})) links.commit(path->string());
    });
    QToolButton* clear = iconButton("close", "No file", [&spec, links] { links.commit(spec.initial); });
    auto* widget = new QWidget;
    widget->setLayout(row({field, browse, clear}, 2));
    const auto display = [field, clear](const Value& value) {
        const std::filesystem::path path = textOf(value);
        field->setText(qPath(path.filename()));
        field->setCursorPosition(0);
        field->setToolTip(plainTip(qPath(path)));
        clear->setHidden(path.empty());
    };
    return {widget, display, true};
}

/// Fields for the numbers of a point, a direction, or the two corners of a rectangle or a box.
ParameterEditor coordinateFields(Session& session, const ParameterSpec& spec, const EditorLinks& links) {
    const int count = spec.type == ParameterType::Rectangle ? 4 : spec.type == ParameterType::Box ? 6 : 3;
    const int perRow = count == 4 ? 2 : 3;
    auto* widget = new QWidget;
    auto* grid = new QGridLayout(widget);
    grid->setContentsMargins(0, 0, 0, 0);
    grid->setSpacing(4);
    const auto shown = std::make_shared<List>(count);
    std::vector<QuantityField*> fields;
    for (int i = 0; i < count; ++i) {
        const auto entered = [shown, i, links](std::optional<double> number) {
            if (!number) {
                links.refuse("A number is needed.");
                return;
            }
            (*shown)[i] = *number;  // Kept even if refused: the next field may make the whole valid.
            links.commit(*shown);
        };
        QuantityField* field = fields.emplace_back(new QuantityField(spec.type, entered, links.refuse));
        field->setObjectName(qText(spec.key) + QString::number(i));
        field->setTag(QChar('X' + i % perRow));
        grid->addWidget(field, i / perRow, 1 + i % perRow);
    }
    if (count > 3) {
        grid->addWidget(label("From", "muted"), 0, 0);
        grid->addWidget(label("To", "muted"), 1, 0);
    }
    return {widget, [&session, shown, fields](const Value& value) {
                if (const List* list = std::get_if<List>(&value)) *shown = *list;
                for (std::size_t i = 0; i < fields.size(); ++i) fields[i]->display((*shown)[i], session.unit());
            }};
}

QPushButton* pickButton(Session& session, const char* name, const QString& text, const QString& prompt,
                        const std::function<void(const render::FaceHit&)>& picked) {
    QPushButton* made = button(text, [&session, prompt, picked] { session.beginPick(prompt, picked); });
    made->setObjectName(name);
    made->setIcon(icon("pick"));
    follow(made, {&session.document.partChanged},
           [&session, made] { made->setEnabled(!!session.workpiece().surface); });
    return made;
}

/// An axis, the normal of a picked face, or any three numbers. The set-up's own is in the file's coordinates.
ParameterEditor directionEditor(Session& session, const ParameterSpec& spec, const EditorLinks& links) {
    static const std::array<Vec3, 6> axes{Vec3::UnitZ(),  Vec3(0, 0, -1), Vec3::UnitY(),
                                          Vec3(0, -1, 0), Vec3::UnitX(),  Vec3(-1, 0, 0)};
    QComboBox* box = comboBox();
    box->addItems({"+Z", "−Z", "+Y", "−Y", "+X", "−X", "Other"});
    const ParameterEditor fields = coordinateFields(session, spec, links);
    QObject::connect(box, &QComboBox::activated, box, [links, numbers = fields.widget](std::size_t index) {
        numbers->setVisible(index == axes.size());
        if (index < axes.size()) links.commit(listOf(axes[index]));
    });
    const auto picked = [&session, &spec, links](const render::FaceHit& hit) {
        const Vec3 inFile = (session.workpiece().placement.linear().transpose() * hit.normal).normalized();
        const Vec3 normal = spec.key == "up" ? inFile : hit.normal;
        const auto* axis = std::ranges::find_if(axes, [&](const Vec3& a) { return (a - normal).norm() < 1e-5; });
        links.commit(listOf(axis == axes.end() ? normal : *axis));
    };
    auto* widget = new QWidget;
    QVBoxLayout* layout = column(widget, 0, 4);
    layout->addLayout(
        row({box, pickButton(session, "pickFace", "Pick a face", "Click the face that should look up.", picked)}));
    layout->addWidget(fields.widget);
    const auto display = [box, fields](const Value& value) {
        const auto* axis = std::ranges::find_if(axes, [&](const Vec3& a) { return value == Value(listOf(a)); });
        box->setCurrentIndex(int(axis - axes.begin()));
        fields.widget->setVisible(axis == axes.end());
        fields.display(value);
    };
    return {widget, display, true};
}

/// The corner of the face that the click was meant for, or else the very point.
Vec3 snapped(const Workpiece& workpiece, const render::FaceHit& hit) {
    const double reach = workpiece.surface->bounds().diagonal().norm() / 60;
    std::array<Vec3, 3> corners = workpiece.surface->mesh().corners(hit.triangle);
    const Vec3 nearest = std::ranges::min(corners, {}, [&](const Vec3& p) { return (p - hit.point).norm(); });
    return (nearest - hit.point).norm() < reach ? nearest : hit.point;
}

/// A place for a point, a rectangle or a box that has not been set yet: the part's own.
List firstGuess(const Workpiece& workpiece, ParameterType type) {
    const Box3 box = workpiece.surface ? workpiece.surface->bounds() : Box3(Vec3(0, 0, -10), Vec3(100, 100, 0));
    const Vec3& low = box.min();
    const Vec3 high = box.max().cwiseMax(low + Vec3::Ones());
    if (type == ParameterType::Rectangle) return {low.x(), low.y(), high.x(), high.y()};
    return type == ParameterType::Box ? List{low.x(), low.y(), low.z(), high.x(), high.y(), high.z()} : List(3);
}

ParameterEditor placeEditor(Session& session, const ParameterSpec& spec, const EditorLinks& links) {
    auto* widget = new QWidget;
    QVBoxLayout* layout = column(widget, 0, 4);
    QComboBox* given = comboBox();
    given->addItems({qText(spec.unset), "Given"});
    layout->addWidget(given);
    given->setHidden(!mayBeUnset(spec));
    QObject::connect(given, &QComboBox::currentIndexChanged, given, [&session, &spec, links](int index) {
        links.commit(index == 0 ? Value() : Value(firstGuess(session.workpiece(), spec.type)));
    });
    const ParameterEditor fields = coordinateFields(session, spec, links);
    layout->addWidget(fields.widget);
    if (spec.type == ParameterType::Point) {
        const auto picked = [&session, &spec, links](const render::FaceHit& hit) {
            const Transform& placement = session.workpiece().placement;
            const Vec3 inFile =
                placement.inverse() * snapped(session.workpiece(), hit) * placement.linear().col(0).norm();
            links.commit(listOf(spec.key == "origin_point" ? inFile : hit.point));
        };
        layout->addWidget(pickButton(
            session, "pickPoint", "Pick on the part",
            spec.key == "origin_point" ? "Click a corner or a point of the part." : "Click the part.", picked));
    }
    const auto display = [given, fields](const Value& value) {
        const QSignalBlocker quiet(given);
        given->setCurrentIndex(std::holds_alternative<List>(value) ? 1 : 0);
        fields.widget->setVisible(given->currentIndex() == 1);
        fields.display(value);
    };
    return {widget, display, true};
}

ParameterEditor editorOfType(Session& session, const ParameterSpec& spec, const EditorLinks& links) {
    switch (spec.type) {
        case ParameterType::Flag:
            return flagEditor(spec, links);
        case ParameterType::Choice:
            return choiceEditor(spec, links);
        case ParameterType::Text:
            if (spec.key == "material") return materialEditor(links, qText(spec.unset));
            return spec.key == "layer" ? layerEditor(session, spec, links) : textEditor(spec, links);
        case ParameterType::Path:
            return pathEditor(spec, links);
        case ParameterType::Direction:
            return directionEditor(session, spec, links);
        case ParameterType::Point:
        case ParameterType::Rectangle:
        case ParameterType::Box:
            return placeEditor(session, spec, links);
        default:
            if (spec.key == "setup") return setupEditor(session, spec, links);
            return spec.key == "tool" ? toolEditor(session, links) : numberEditor(session, spec, links);
    }
}

}  // namespace

ParameterEditor makeEditor(Session& session, const ParameterSpec& spec, const EditorLinks& links) {
    ParameterEditor editor = editorOfType(session, spec, links);
    editor.widget->setObjectName(qText(spec.key));
    editor.widget->setAccessibleName(qText(spec.label));
    editor.widget->setToolTip(plainTip(qText(spec.help)));
    return editor;
}

}  // namespace burin::ui

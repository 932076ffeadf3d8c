#include "ui/job/material_editor.h"

#include <QDialog>
#include <QHeaderView>
#include <QSettings>
#include <QTableWidget>

#include "core/base/error.h"
#include "core/document/materials.h"
#include "ui/widgets/widgets.h"

namespace burin::ui {
namespace {

/// Nothing when the user's file is broken; planning and the table's dialog say why.
QStringList materialNames() {
    QStringList names;
    try {
        for (const Parameters& material : userMaterials()) names << qText(material.text("name"));
    } catch (const InputError&) {
        return {};
    }
    return names;
}

class MaterialsDialog : public QDialog {
public:
    explicit MaterialsDialog(QWidget* window) : QDialog(window) {
        setObjectName("materialsDialog");
        setWindowTitle("Feeds and speeds");
        setAttribute(Qt::WA_DeleteOnClose);
        resize(760, 480);
        table_->setObjectName("materials");
        setRole(table_, "list");
        table_->setColumnCount(int(materialColumns().size()));
        for (int i = 0; const ParameterSpec& spec : materialColumns()) {
            table_->setHorizontalHeaderItem(i, new QTableWidgetItem(qText(spec.label)));
            table_->horizontalHeaderItem(i)->setTextAlignment(Qt::AlignLeft | Qt::AlignVCenter);
            table_->horizontalHeaderItem(i++)->setToolTip(plainTip(qText(spec.help)));
        }
        table_->horizontalHeader()->setSectionResizeMode(QHeaderView::Stretch);
        table_->verticalHeader()->hide();
        table_->setShowGrid(false);
        table_->setSelectionMode(QAbstractItemView::SingleSelection);
        error_->setObjectName("materialsError");
        QPushButton* save = button("Save", [this] { store(); }, "primary");
        save->setObjectName("saveMaterials");
        QVBoxLayout* layout = column(this, 14, 10);
        layout->addWidget(
            paragraph("For carbide cutters. Planning takes its feeds from here, unless a tool has its own."));
        layout->addWidget(table_, 1);
        layout->addWidget(error_);
        layout->addLayout(row({button("Add",
                                      [this] {
                                          addMaterial(Parameters(materialColumns()));
                                          table_->setCurrentCell(table_->rowCount() - 1, 0);
                                          table_->editItem(table_->currentItem());
                                      }),
                               button("Remove", [this] { table_->removeRow(table_->currentRow()); }),
                               button("Burin's own values", [this] { display(defaultMaterials()); }), nullptr,
                               button("Cancel", [this] { reject(); }), save}));
        for (QPushButton* each : findChildren<QPushButton*>()) each->setAutoDefault(false);
        try {
            display(userMaterials());
        } catch (const InputError& error) {
            error_->setText(qText(error.what()));
        }
    }

private:
    void display(const std::vector<Parameters>& materials) {
        table_->setRowCount(0);
        for (const Parameters& material : materials) addMaterial(material);
    }

    void addMaterial(const Parameters& material) {
        const int line = table_->rowCount();
        table_->insertRow(line);
        for (int i = 0; const ParameterSpec& spec : materialColumns())
            table_->setItem(line, i++, new QTableWidgetItem(qText(textOf(material.get(spec.key)))));
    }

    Parameters materialIn(int line) {
        Parameters material(materialColumns());
        for (int i = 0; const ParameterSpec& spec : materialColumns()) {
            table_->setCurrentCell(line, i);  // A refusal leaves the faulty cell chosen.
            const QString text = table_->item(line, i++)->text().trimmed();
            const std::optional<double> number = readQuantity(text, spec.type, LengthUnit::Millimetre);
            if (spec.type == ParameterType::Number && number)
                material.set(spec.key, *number);
            else
                material.parse(spec.key, (spec.type == ParameterType::Choice ? text.toLower() : text).toStdString());
        }
        return material;
    }

    void store() {
        try {
            std::vector<Parameters> materials;
            materials.reserve(table_->rowCount());
            for (int line = 0; line < table_->rowCount(); ++line) materials.push_back(materialIn(line));
            saveMaterials(materials, materialsPath());
            accept();
        } catch (const InputError& error) {
            error_->setText(sentence(qText(error.what())));
        }
    }

    QTableWidget* table_ = new QTableWidget;
    QLabel* error_ = paragraph("", "error");
};

}  // namespace

ParameterEditor materialEditor(const EditorLinks& links, const QString& unstated) {
    QComboBox* box = comboBox();
    box->setObjectName("materialList");
    QObject::connect(box, &QComboBox::activated, box, [box, links, unstated](int index) {
        links.commit(index == 0 && !unstated.isEmpty() ? Value() : Value(box->currentText().toStdString()));
    });
    const auto display = [box, unstated](const Value& value) {
        const QString name = qText(textOf(value));
        box->clear();
        if (!unstated.isEmpty()) box->addItem(unstated);
        box->addItems(materialNames());
        box->setPlaceholderText(name);
        box->setCurrentIndex(box->findText(name.isEmpty() ? unstated : name, Qt::MatchFixedString));
    };
    QToolButton* edit = iconButton("table", "Edit the feeds and speeds", [box, display] {
        auto* dialog = new MaterialsDialog(box->window());
        QObject::connect(dialog, &QDialog::accepted, box,
                         [box, display] { display(box->placeholderText().toStdString()); });
        dialog->open();
    });
    edit->setObjectName("editMaterials");
    auto* widget = new QWidget;
    widget->setLayout(row({box, edit}, 2));
    return {widget, display};
}

std::string usualMaterial() {
    const QStringList names = materialNames();
    const QString last = QSettings().value("material").toString();
    return names.isEmpty() ? Job().plan.text("material") : (names.contains(last) ? last : names.first()).toStdString();
}

}  // namespace burin::ui

#include "ui/window/file_kinds.h"

#include <QDir>
#include <QFileDialog>
#include <QSettings>
#include <QStandardPaths>

#include "core/base/file.h"
#include "ui/widgets/quantities.h"

namespace burin::ui {
namespace {

constexpr int kMostRecentFiles = 8;
constexpr std::array kKindNames{"Parts",          "Drawings", "Burin jobs", "NC programs",
                                "Tool libraries", "Machines", "Posts",      "Tool paths, points and meshes"};
constexpr std::array kKindPatterns{"*.step *.stp *.iges *.igs *.3mf *.stl *.obj *.ply *.off *.compound",
                                   "*.dxf *.svg *.json",
                                   "*.burin",
                                   "*.nc *.ngc *.cnc *.tap *.gcode *.mpf *.h *.apt *.cl *.cls *.clsf *.ncl",
                                   "*.fctl *.fctb *.tools *.tbl *.json",
                                   "*.machine",
                                   "*.post",
                                   "*.cl *.cc *.apt *.cls *.ncl *.nc *.ngc *.txt *.csv *.xyz *.stl *.obj *.ply *.off"};

QString lastFolder() { return QSettings().value("folder", QDir::homePath()).toString(); }

std::optional<std::filesystem::path> runDialog(QFileDialog& dialog) {
    if (dialog.exec() != QDialog::Accepted || dialog.selectedFiles().isEmpty()) return std::nullopt;
    std::filesystem::path path = pathOf(dialog.selectedFiles().first());
    QSettings().setValue("folder", qPath(path.parent_path()));
    return path;
}

}  // namespace

FileKind kindOfFile(const std::filesystem::path& path) {
    const QString pattern = "*" + qText(extensionOf(path));
    for (const FileKind kind : {FileKind::Job, FileKind::Drawing, FileKind::Program, FileKind::Tools})
        if (QString(kKindPatterns[std::size_t(kind)]).split(' ').contains(pattern)) return kind;
    return FileKind::Mesh;
}

std::optional<std::filesystem::path> askFileToOpen(QWidget* parent, const std::vector<FileKind>& kinds) {
    QStringList filters, patterns;
    for (const FileKind kind : kinds) {
        patterns << kKindPatterns[std::size_t(kind)];
        filters << QString("%1 (%2)").arg(kKindNames[std::size_t(kind)], patterns.last());
    }
    if (kinds.size() > 1) filters.prepend("Parts, drawings and jobs (" + patterns.join(' ') + ")");
    QFileDialog dialog(parent->window(), "Open", lastFolder());
    dialog.setNameFilters(filters << "All files (*)");
    dialog.setFileMode(QFileDialog::ExistingFile);
    return runDialog(dialog);
}

std::optional<std::filesystem::path> askFileToWrite(QWidget* parent, const QString& title,
                                                    const std::filesystem::path& suggestion,
                                                    const QStringList& filters) {
    QFileDialog dialog(parent->window(), title,
                       suggestion.is_absolute() ? qPath(suggestion.parent_path()) : lastFolder());
    const auto followFilter = [&dialog](const QString& filter) {
        dialog.setDefaultSuffix(filter.section("*.", 1, 1).remove(')').trimmed());
    };
    dialog.setAcceptMode(QFileDialog::AcceptSave);
    dialog.setNameFilters(filters);
    dialog.selectFile(qPath(suggestion.filename()));
    followFilter(filters.first());
    QObject::connect(&dialog, &QFileDialog::filterSelected, &dialog, followFilter);
    return runDialog(dialog);
}

std::vector<std::filesystem::path> recentFiles() {
    std::vector<std::filesystem::path> files;
    for (const QString& file : QSettings().value("recent").toStringList())
        if (QFile::exists(file)) files.push_back(pathOf(file));
    return files;
}

void rememberFile(const std::filesystem::path& path) {
    QStringList files = QSettings().value("recent").toStringList();
    files.removeAll(qPath(path));
    files.prepend(qPath(path));
    QSettings().setValue("recent", files.mid(0, kMostRecentFiles));
    QSettings().setValue("folder", qPath(path.parent_path()));  // Also for a file that came without a dialog.
}

const std::vector<Example>& examples() {
    static const std::vector<Example> all{
        {"mould", "Three-cavity mould", "Roughing, then waterline and parallel finishing"},
        {"wave", "Wave tile", "A sculptured surface, finished with a ball nose"},
        {"plate", "Pocketed plate", "Pockets with islands, from a drawing"},
        {"finial", "Twisted finial", "Undercuts, finished with five axes at once"},
    };
    return all;
}

const std::vector<Example>& compoundExamples() {
    static const std::vector<Example> all{{"die", "Die (compound surface)", "Solids on a sculptured base"},
                                          {"cavity", "Bottle cavity (compound surface)", "Lying solids, removed"}};
    return all;
}

std::filesystem::path unpackExample(const Example& example) {
    const QString folder = QStandardPaths::writableLocation(QStandardPaths::AppDataLocation) + "/examples";
    QDir().mkpath(folder);
    for (const QFileInfo& packed : QDir(":/examples").entryInfoList({example.name + ".*"})) {
        QFile from(packed.filePath()), there(folder + "/" + packed.fileName());
        if (packed.suffix() == "png" || !from.open(QFile::ReadOnly)) continue;
        const QByteArray bytes = from.readAll();
        if (!there.open(QFile::ReadOnly) || there.readAll() != bytes)
            writeFileAtomically(pathOf(there.fileName()), std::string_view(bytes.data(), std::size_t(bytes.size())));
    }
    return pathOf(folder + "/" + example.name + ".burin");
}

}  // namespace burin::ui

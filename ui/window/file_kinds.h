// The files that the window reads and writes, the dialogs that ask for them, and the list of recent ones.
#pragma once
#include <QStringList>
#include <QWidget>
#include <filesystem>
#include <optional>
#include <vector>

namespace burin::ui {

enum class FileKind { Mesh, Drawing, Job, Program, Tools, Machine, Post, Surface };

/// By the extension. What is neither a job nor a drawing is left to the mesh readers to judge.
FileKind kindOfFile(const std::filesystem::path& path);

std::optional<std::filesystem::path> askFileToOpen(QWidget* parent, const std::vector<FileKind>& kinds);

/// `filters` are as in "G-code (*.ngc *.nc)"; a name without an extension gets the chosen filter's first.
std::optional<std::filesystem::path> askFileToWrite(QWidget* parent, const QString& title,
                                                    const std::filesystem::path& suggestion,
                                                    const QStringList& filters);

/// The latest first; files that are gone are left out.
std::vector<std::filesystem::path> recentFiles();
void rememberFile(const std::filesystem::path& path);

struct Example {
    QString name;  ///< Of its files in resources/examples.
    QString title;
    QString summary;
};

const std::vector<Example>& examples();
/// Further ones, without pictures.
const std::vector<Example>& compoundExamples();

/// Copies the example's files out of the program, into the user's data folder, and returns its job's path.
std::filesystem::path unpackExample(const Example& example);

}  // namespace burin::ui

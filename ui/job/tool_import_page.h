#pragma once
#include "core/io/tools/tool_import.h"
#include "ui/widgets/widgets.h"

namespace burin::ui {

/// Shows what another program's library holds, and what must be left out and why, before any of it is taken.
class ToolImportPage : public QWidget {
public:
    /// `done` gets the tools that were ticked; none when the user went back.
    explicit ToolImportPage(std::function<void(const std::vector<LibraryTool>&)> done);

    /// Throws InputError.
    void display(const std::filesystem::path& path, LengthUnit unit);

private:
    void fill();
    std::vector<LibraryTool> ticked() const;
    void countTicked();

    std::filesystem::path path_;
    std::string bytes_;
    LengthUnit unit_ = LengthUnit::Millimetre;
    std::vector<LibraryTool> offered_;
    QLabel* title_ = paragraph("", "title");
    QFrame* question_ = frame("note");
    QComboBox *shape_ = comboBox(), *tableUnit_ = comboBox();
    QTreeWidget *list_, *leftOut_ = table({"Left out", "Why"});
    QPushButton* take_;
};

}  // namespace burin::ui

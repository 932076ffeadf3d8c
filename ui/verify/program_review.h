#pragma once
#include "ui/view/view_area.h"
#include "ui/window/file_commands.h"

namespace burin::ui {

/// What the window adds for a program from another CAM system: the close look at a finding, and the offer to mend it.
class ProgramReview : public QObject {
public:
    ProgramReview(Session& session, ViewArea& view, FileCommands& files);

private:
    const Finding* findingAtCursor() const;
    void showContact();
    void offerRepair();
    void repairAndExport();

    Session& session_;
    ViewArea& view_;
    FileCommands& files_;
    bool sectioning_ = false;
    std::string exportWhenDone_;  ///< The key of the program that was asked for.
};

/// For the page of an imported program: the two ways to place the part under it.
QWidget* placingCard(Session& session);

/// Reads the program in the background, makes it the open job's, and checks it.
void importProgram(Session& session, const std::filesystem::path& path);

}  // namespace burin::ui

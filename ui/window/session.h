#pragma once
#include <optional>

#include "core/base/units.h"
#include "ui/job/pocket_previews.h"
#include "ui/window/document.h"
#include "ui/window/node.h"

namespace burin::ui {

/// A line of the program, and where the tool is then.
struct Cursor {
    render::PathPlace place;
    int line = 0;
};

/// What the colours of the path say.
enum class Colouring { Kind, Load, Feed, Time };

/// All that one window's panels share: the document, and what the user is looking at. Panels never speak to each
/// other; they change the session and follow it. It must outlive them.
class Session {
public:
    Session();

    Notices notices;
    Background background;
    Document document{background, notices};
    Pockets pockets{document, background};

    const Job& job() const { return document.job(); }
    const Workpiece& workpiece() const { return document.part()->workpiece; }

    /// Always a node that the job has.
    Node selection() const;
    void select(const Node& node);

    /// The level of the selected operation that is shown alone.
    const std::optional<std::size_t>& level() const { return level_; }
    void showLevel(std::optional<std::size_t> level);

    /// A place in `document.computed()`. When an operation is selected, the selection follows the cursor.
    const std::optional<Cursor>& cursor() const { return cursor_; }
    void moveCursor(const render::PathPlace& place);
    void moveCursorToLine(int line);
    void moveCursorToFinding(const Finding& finding);
    void clearCursor();

    /// The selected operation's stretch of the program; all of it when something else is selected.
    render::PathFilter shownBlocks() const;

    Colouring colouring() const { return colouring_; }
    void colourBy(Colouring colouring);

    /// Whether the view stays with the machine's frame, so that the work moves as the playback goes.
    bool machineView() const { return machineView_; }
    void showMachineView(bool on);

    LengthUnit unit() const { return unit_; }
    void setUnit(LengthUnit unit);

    /// Asks for a click on the part. An edit, another selection or `endPick` withdraws the question.
    void beginPick(const QString& prompt, std::function<void(const render::FaceHit&)> picked);
    bool picking() const { return picked_ != nullptr; }
    void endPick(const std::optional<render::FaceHit>& hit = std::nullopt);

    /// Makes the job that `change` returns one step; if it throws InputError, posts that and returns false.
    bool attempt(const QString& label, const std::function<Job()>& change);

    /// Starts background work whose failure is posted as a problem.
    void start(Task task, const QString& title, Background::Work work);

    /// False, with a notice, while another file is being written: a second would take its place.
    bool mayWrite();

    Signal selectionChanged, levelChanged, cursorChanged, unitChanged, colouringChanged, machineViewChanged;

private:
    void setCursor(const Cursor& cursor);

    QObject lifetime_;
    Node selection_;
    std::optional<std::size_t> level_;
    std::optional<Cursor> cursor_;
    std::weak_ptr<const Computed> cursorIn_;
    Colouring colouring_ = Colouring::Kind;
    bool machineView_ = false;
    LengthUnit unit_ = LengthUnit::Millimetre;
    std::function<void(const render::FaceHit&)> picked_;
};

}  // namespace burin::ui

#include "ui/window/commands.h"

#include <QApplication>
#include <QFile>
#include <QKeyEvent>
#include <QMenuBar>
#include <QSettings>
#include <QToolBar>

#include "core/document/setups.h"
#include "ui/analyse/reach_overlay.h"
#include "ui/job/compound_page.h"
#include "ui/job/fixture_menu.h"
#include "ui/job/job_pages.h"
#include "ui/job/paperwork.h"
#include "ui/job/template_menu.h"
#include "ui/job/tool_library_dialog.h"
#include "ui/verify/program_review.h"
#include "ui/verify/verdict.h"
#include "ui/window/help.h"
#include "ui/window/manual.h"

namespace burin::ui {
namespace {

/// The program's state, in a word, at the end of the working order.
QWidget* stateBadge(Session& session) {
    QFrame* badge = frame("plain");
    QLabel* text = label("", "strong");
    text->setObjectName("programState");
    QLabel* reservations = label("", "warning");
    reservations->setObjectName("reservations");
    reservations->setMinimumWidth(1);  // In a narrow window it gives way to the commands.
    QLabel* finished = label("", "muted");
    finished->setObjectName("finished");
    finished->setMinimumWidth(1);
    finished->setToolTip("The share of the surface, of all that faces a set-up, that is cut to within 0.1 mm");
    badge->setObjectName("badge");
    badge->setLayout(row({text, finished, reservations}, 8));
    badge->layout()->setContentsMargins(10, 0, 10, 0);
    auto* holder = new QWidget;
    holder->setLayout(row({badge, nullptr}));
    holder->layout()->setContentsMargins(8, 2, 0, 2);
    holder->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Preferred);
    Document& document = session.document;
    follow(badge, {&document.jobChanged, &document.resultChanged, &session.background.changed}, [=, &document] {
        const Tone tone = verdictTone(document, document.state());
        setRole(badge, roleOf(tone));
        setRole(reservations, tone == Tone::Warning ? "warning" : "muted");
        reservations->setText(reservationsText(document));
        reservations->setHidden(reservations->text().isEmpty());
        finished->setText(finishedText(document));
        finished->setHidden(finished->text().isEmpty());
        text->setText(programStateText(document));
        badge->setHidden(text->text().isEmpty());
    });
    return holder;
}

}  // namespace

Commands::Commands(QMainWindow& window, Session& session, FileCommands& files, ViewArea& view, PlaybackBar& playback)
    : QObject(&window), window_(window), session_(session), files_(files) {
    makeFileMenu();
    makeEditMenu();
    makeJobMenu();
    addReachOverlay(analyse_, session, view);
    makeViewMenu(view, playback);
    QMenu* help = window.menuBar()->addMenu("&Help");
    add(help, "manual", "Manual", Qt::Key_F1, [this] { showManual(window_, manualPageFor(session_)); });
    add(help, "keys", "Mouse and keys", Qt::SHIFT | Qt::Key_F1, [this] { showKeys(window_); });
    add(help, "note", "About Burin", {}, [this] { showAbout(&window_); });
    makeToolbar();
    qApp->installEventFilter(this);
    follow(this, {&session.document.jobChanged, &session.selectionChanged, &session.unitChanged, &themeChanged()},
           [this] { refresh(); });
}

QAction* Commands::add(QMenu* menu, const QString& name, const QString& text, const QKeySequence& keys,
                       const Callback& run) {
    auto* action = new QAction(text, this);
    action->setObjectName(name);
    action->setShortcut(keys);
    if (QFile::exists(":/icons/" + name + ".svg")) action->setIcon(icon(name));
    connect(action, &QAction::triggered, this, [run] {
        if (finishTyping()) run();
    });
    menu->addAction(action);
    return action;
}

QAction* Commands::addForJob(QMenu* menu, const QString& name, const QString& text, const QKeySequence& keys,
                             const Callback& run) {
    return needJob_.emplace_back(add(menu, name, text, keys, run));
}

// Settles the keys that both a command and the focused control lay claim to.
bool Commands::eventFilter(QObject* target, QEvent* event) {
    if (event->type() != QEvent::ShortcutOverride) return false;
    const auto* key = static_cast<QKeyEvent*>(event);
    const bool usesSpace = qobject_cast<QAbstractButton*>(target) || qobject_cast<QComboBox*>(target);
    if (key->key() == Qt::Key_Space && usesSpace) event->accept();
    const auto* field = qobject_cast<QLineEdit*>(target);
    return field && !field->isModified() && (key->matches(QKeySequence::Undo) || key->matches(QKeySequence::Redo));
}

void Commands::escape() {
    if (session_.picking()) {
        session_.endPick();
    } else if (auto* field = qobject_cast<QLineEdit*>(QApplication::focusWidget())) {
        field->setModified(false);
        field->clearFocus();
        session_.unitChanged.send();  // Every field shows its value afresh.
    } else {
        session_.clearCursor();
    }
}

void Commands::makeFileMenu() {
    QMenu* menu = window_.menuBar()->addMenu("&File");
    open_ = add(menu, "open", "Open…", QKeySequence::Open, [this] { files_.askAndOpen(); });
    open_->setIconText("Open");
    open_->setToolTip("Open a part, a drawing or a job (Ctrl+O)");
    addForJob(menu, "openProgram", "Open a program to check…", {}, [this] {
        if (const auto path = askFileToOpen(&window_, {FileKind::Program})) importProgram(session_, *path);
    });
    QMenu* recent = menu->addMenu("Open recent");
    connect(menu, &QMenu::aboutToShow, this, [this, recent] {
        recent->clear();
        for (const std::filesystem::path& path : recentFiles())
            recent->addAction(plainCaption(qPath(path.filename())), this, [this, path] { files_.open(path); });
        recent->setEnabled(!recent->isEmpty());
    });
    QMenu* samples = menu->addMenu("Open example");
    for (const Example& example : examples())
        samples->addAction(example.title, this, [this, &example] { files_.openExample(example); });
    for (const Example& example : compoundExamples())
        add(samples, "example-" + example.name, example.title, {}, [this, &example] { files_.openExample(example); });
    add(menu, "newCompound", "New compound surface…", {}, [this] { newCompoundSurface(session_, files_, &window_); });
    add(menu, "newBlend", "New blend between two files", {}, [this] {
        if (!files_.mayDropJob()) return;
        const Job job = withOperation({}, "blend", {});
        session_.document.open(job, {}, loadPart(job, {}));
    });
    menu->addSeparator();
    save_ = addForJob(menu, "save", "Save job", QKeySequence::Save, [this] { files_.save(); });
    addForJob(menu, "saveAs", "Save job as…", Qt::CTRL | Qt::SHIFT | Qt::Key_S, [this] { files_.saveAs(); });
    export_ = addForJob(menu, "export", "Post-process…", Qt::CTRL | Qt::Key_E, [this] { files_.askAndExport(); });
    export_->setIconText("Post");
    export_->setToolTip("Write the proven program to a file (Ctrl+E)");
    addForJob(menu, "sheet", "Set-up sheet…", Qt::CTRL | Qt::Key_P, [this] { askAndWriteSheet(session_, &window_); });
    addForJob(menu, "report", "Report of findings…", {}, [this] { askAndWriteReport(session_, &window_); });
    menu->addSeparator();
    addForJob(menu, "closeJob", "Close job", Qt::CTRL | Qt::Key_W, [this] { files_.close(); });
    add(menu, "quit", "Quit", Qt::CTRL | Qt::Key_Q, [this] { window_.close(); });
}

void Commands::makeEditMenu() {
    QMenu* menu = window_.menuBar()->addMenu("&Edit");
    undo_ = add(menu, "undo", "Undo", QKeySequence::Undo, [this] { session_.document.undo(); });
    redo_ = add(menu, "redo", "Redo", {}, [this] { session_.document.redo(); });
    redo_->setShortcuts({Qt::CTRL | Qt::SHIFT | Qt::Key_Z, Qt::CTRL | Qt::Key_Y});
    menu->addSeparator();
    earlier_ = add(menu, "up", "Move earlier", Qt::ALT | Qt::Key_Up, [this] { moveOperation(-1); });
    later_ = add(menu, "down", "Move later", Qt::ALT | Qt::Key_Down, [this] { moveOperation(1); });
    duplicate_ = add(menu, "copy", "Duplicate", Qt::CTRL | Qt::Key_D, [this] {
        const Node node = session_.selection();
        if (session_.attempt("Duplicate", [&] { return withCopy(session_.job(), node); }))
            session_.select({node.kind, node.index + 1});
    });
    remove_ = add(menu, "remove", "Delete", Qt::Key_Delete, [this] {
        session_.attempt("Delete", [this] { return without(session_.job(), session_.selection()); });
    });
}

void Commands::moveOperation(int by) {
    const std::size_t from = session_.selection().index, to = from + by;
    Job job = session_.job();
    std::swap(job.operations[from], job.operations[to]);
    session_.document.edit(job, "Move operation");
    session_.select({Node::Operation, to});
}

void Commands::addOperation(const std::string& kind) {
    Job job = withOperation(session_.job(), kind, session_.selection());
    const Node added{Node::Operation, joinSetup(job, session_.selection())};
    session_.document.edit(std::move(job), "Add operation");
    session_.select(added);
    const Operation& operation = session_.job().operations[added.index];
    if (!hasOutline(operation) || operation.parameters.isSet("region") || !session_.workpiece().surface) return;
    session_.beginPick(
        QString(isPocket(operation) ? "Click the floor of the pocket" : "Click near the edge to follow") +
            ", or choose another source on the right.",
        [this, added](const render::FaceHit& hit) {
            const Job fromFace = withValue(session_.job(), added, "source", std::string("face"));
            const std::vector point{hit.point.x(), hit.point.y(), hit.point.z()};
            session_.attempt("Pick a face", [&] { return withValue(fromFace, added, "face", point); });
        });
}

void Commands::makeJobMenu() {
    QMenu* menu = window_.menuBar()->addMenu("&Job");
    setup_ = addForJob(menu, "setup", "Set-up", Qt::Key_F2, [this] { session_.select({Node::Setup}); });
    setup_->setToolTip("Which way is up, and where the work origin lies (F2)");
    addFixture_ = menu->addMenu(icon("fixture"), "Add a fixture");
    fillFixtureMenu(addFixture_, session_);
    needJob_ << addFixture_->menuAction();
    plan_ = addForJob(menu, "plan", "Plan", Qt::Key_F4, [this] {
        session_.select({Node::Plan});
        if (session_.job().operations.empty()) planning_->start();
    });
    plan_->setToolTip("Let Burin choose the tools, the operations and the feeds (F4)");
    analyse_ = menu->addMenu(icon("analyse"), "Analyse");
    analyse_->setToolTipsVisible(true);
    for (const Node node :
         {Node{Node::Faces}, Node{Node::Shading}, Node{Node::Features}, Node{Node::Slices}, Node{Node::Reach},
          Node{Node::Offset}, Node{Node::Compound}, Node{Node::Interference}, Node{Node::Simulation}}) {
        addForJob(analyse_, nodeIcon(session_.job(), node), nodeTitle(session_.job(), node),
                  node.kind == Node::Reach ? QKeySequence(Qt::Key_R) : QKeySequence(),
                  [this, node] { session_.select(node); })
            ->setToolTip(plainTip(nodeHelp(node)));
    }

    addTool_ = menu->addMenu(icon("tool"), "Add a tool");
    add(addTool_, "toolLibrary", "From the library…", Qt::CTRL | Qt::Key_L,
        [this] { showToolLibrary(session_, &window_); });
    addTool_->addSeparator();
    std::vector<Tool> starters;
    for (const ToolShape shape : {ToolShape::Ball, ToolShape::Flat, ToolShape::Bull, ToolShape::Cone, ToolShape::Taper})
        starters.push_back(starterTool(shape));
    for (const ToolUse use : {ToolUse::Drill, ToolUse::Reamer, ToolUse::Tap, ToolUse::ThreadMill})
        starters.push_back(starterTool(use));
    for (const Tool& tool : starters) {
        const QString name = tool.mills() ? "add-" + qText(kindOf(tool)) : "add-tool-" + qText(kindOf(tool));
        addForJob(addTool_, name, chosenLabel(toolEntry(1, tool), "shape"), {}, [this, tool] {
            Job job = session_.job();
            addTool(job, tool);
            session_.document.edit(job, "Add tool");
            session_.select({Node::Tool, job.tools.size() - 1});
        });
    }

    addOperation_ = menu->addMenu(icon("toolpath"), "Add an operation");
    addOperation_->setToolTipsVisible(true);
    for (const OperationKind& kind : operationKinds()) {
        QAction* action = addForJob(addOperation_, "add-" + qText(kind.key), qText(kind.label), {},
                                    [this, &kind] { addOperation(kind.key); });
        action->setIcon(icon(operationIcon(kind.key)));
        action->setToolTip(plainTip(qText(kind.help)));
    }
    addOperation_->addSeparator();
    addTemplateMenu(addOperation_, session_);
    addForJob(addOperation_, "tilted", "Further set-up", {}, [this] {
        Job job = session_.job();
        addNumberedSetup(job, maxTiltOf(job) < 180 ? Vec3(0, -1, 0) : Vec3(0, 0, -1));
        session_.document.edit(job, "Add set-up");
        session_.select({Node::FurtherSetup, job.setups.size() - 1});
    })->setToolTip(plainTip("Another direction to work from. Analyse > Reach finds the ones that are needed."));
    menu->addSeparator();
    verify_ = addForJob(menu, "verify", "Compute and verify", Qt::Key_F5, [this] {
        session_.document.compute();
        if (session_.selection().kind != Node::Operation) session_.select({Node::Output});
    });
    verify_->setIconText("Verify");
    verify_->setToolTip("Compute what is stale and prove the program (F5)");
    QAction* automatic = menu->addAction("Verify after every edit");
    automatic->setObjectName("automatic");
    automatic->setCheckable(true);
    connect(automatic, &QAction::toggled, this, [this](bool on) {
        QSettings().setValue("automatic", on);
        session_.document.setAutomatic(on);
    });
    automatic->setChecked(QSettings().value("automatic").toBool());
}

void Commands::makeViewMenu(ViewArea& view, PlaybackBar& playback) {
    QMenu* menu = viewMenu_ = window_.menuBar()->addMenu("&View");
    addForJob(menu, "fit", "Fit", Qt::Key_F, [&view] { view.fit(); });
    addForJob(menu, "home", "Home", Qt::Key_0, [&view] { view.home(); });
    const std::array<std::pair<QString, Vec3>, 6> sides{{{"Top", {0, 0, 1}},
                                                         {"Front", {0, -1, 0}},
                                                         {"Right", {1, 0, 0}},
                                                         {"Bottom", {0, 0, -1}},
                                                         {"Back", {0, 1, 0}},
                                                         {"Left", {-1, 0, 0}}}};
    for (int key = Qt::Key_1; const auto& side : sides)
        addForJob(menu, "view" + side.first, side.first, key++,
                  [&view, side] { view.lookFrom(view.camera().table * side.second); });
    menu->addSeparator();
    addForJob(menu, "section", "Section plane", Qt::Key_S, [&view] { view.toggleSection(); });
    addForJob(menu, "measure", "Measure", Qt::Key_M, [&view] { view.measureAsked.send(); });
    addForJob(menu, "play", "Play or pause", Qt::Key_Space, [&playback] { playback.togglePlaying(); });
    window_.addAction("", Qt::Key_Escape, this, [this] { escape(); })->setObjectName("escape");
    menu->addSeparator();
    inches_ = add(menu, "inches", "", Qt::CTRL | Qt::Key_U, [this] {
        session_.setUnit(session_.unit() == LengthUnit::Inch ? LengthUnit::Millimetre : LengthUnit::Inch);
    });
    inches_->setToolTip("Show lengths in millimetres or inches. The program's own unit is set under Program.");
    dark_ = add(menu, "theme", "", {}, [] {
        QSettings().setValue("dark", !theme().dark);
        applyTheme(!theme().dark);
    });
}

void Commands::makeToolbar() {
    QToolBar* bar = window_.addToolBar("Toolbar");
    bar->setMovable(false);
    bar->toggleViewAction()->setVisible(false);
    bar->setIconSize({22, 22});
    const auto place = [bar](QAction* action, Qt::ToolButtonStyle style) {
        bar->addAction(action);
        auto* made = static_cast<QToolButton*>(bar->widgetForAction(action));
        made->setToolButtonStyle(style);
        made->setPopupMode(QToolButton::InstantPopup);
    };
    auto* const simulate = window_.findChild<QAction*>("simulation");
    simulate->setIconText("Simulate");
    connect(simulate, &QAction::triggered, this, [this] { window_.centralWidget()->setFocus(); });  // Space plays.
    addTool_->menuAction()->setIconText("Tools");
    addTool_->menuAction()->setToolTip("Add a tool (T)");
    addOperation_->menuAction()->setIconText("Toolpaths");
    addOperation_->menuAction()->setToolTip("Add an operation (O)");
    needJob_ << analyse_->menuAction() << addTool_->menuAction() << addOperation_->menuAction();
    for (QAction* step : {open_, setup_, analyse_->menuAction(), plan_, addTool_->menuAction(),
                          addOperation_->menuAction(), verify_, simulate, export_})
        place(step, Qt::ToolButtonTextBesideIcon);
    for (const auto& [menu, key] : {std::pair(addTool_, Qt::Key_T), {addOperation_, Qt::Key_O}}) {
        auto* opener = static_cast<QToolButton*>(bar->widgetForAction(menu->menuAction()));
        needJob_ << window_.addAction(menu->title(), key, opener, &QToolButton::showMenu);
    }
    bar->addWidget(stateBadge(session_));
    for (QAction* action : {undo_, redo_, save_}) place(action, Qt::ToolButtonIconOnly);
    bar->addSeparator();
    place(inches_, Qt::ToolButtonTextOnly);
    place(dark_, Qt::ToolButtonIconOnly);
}

void Commands::refresh() {
    const History& history = session_.document.history();
    const Node node = session_.selection();
    for (QAction* action : needJob_) action->setEnabled(session_.document.isOpen());
    undo_->setEnabled(history.canUndo());
    undo_->setText(("Undo " + qText(history.undoLabel()).toLower()).trimmed());
    redo_->setEnabled(history.canRedo());
    redo_->setText(("Redo " + qText(history.redoLabel()).toLower()).trimmed());
    earlier_->setEnabled(node.kind == Node::Operation && node.index > 0);
    later_->setEnabled(node.kind == Node::Operation && node.index + 1 < session_.job().operations.size());
    for (QAction* action : {duplicate_, remove_})
        action->setEnabled(node.kind == Node::Operation || node.kind == Node::Tool || node.kind == Node::Fixture);
    plan_->setEnabled(session_.job().part.isSet("file"));
    if (node.kind == Node::FurtherSetup) remove_->setEnabled(true);
    const bool inInches = session_.unit() == LengthUnit::Inch;
    inches_->setText(inInches ? "Show millimetres" : "Show inches");
    inches_->setIconText(inInches ? "inch" : "mm");
    dark_->setText(theme().dark ? "Light theme" : "Dark theme");
}

}  // namespace burin::ui

#include "ui/window/main_window.h"

#include <QApplication>
#include <QCloseEvent>
#include <QMimeData>
#include <QScreen>
#include <QSettings>
#include <QSplitter>
#include <QStackedWidget>
#include <clocale>

#include <QCheckBox>
#include "core/document/setups.h"
#include "core/pipeline/imported_program.h"
#include "ui/analyse/faces_page.h"
#include "ui/analyse/features_page.h"
#include "ui/analyse/interference_page.h"
#include "ui/analyse/offset_page.h"
#include "ui/analyse/reach_page.h"
#include "ui/analyse/reach_scene.h"
#include "ui/analyse/shading_page.h"
#include "ui/analyse/slices_page.h"
#include "ui/analyse/sphere_pane.h"
#include "ui/job/area_panel.h"
#include "ui/job/blend_panel.h"
#include "ui/job/compound_page.h"
#include "ui/job/cutting_figures.h"
#include "ui/job/job_handles.h"
#include "ui/job/job_tree.h"
#include "ui/job/paperwork.h"
#include "ui/job/plan_page.h"
#include "ui/job/tab_handles.h"
#include "ui/job/tool_feeds.h"
#include "ui/job/tool_library_dialog.h"
#include "ui/verify/axis_map.h"
#include "ui/verify/findings_list.h"
#include "ui/verify/load_figures.h"
#include "ui/verify/load_graph.h"
#include "ui/verify/program_review.h"
#include "ui/verify/program_text.h"
#include "ui/verify/rotary_graph.h"
#include "ui/verify/simulation_page.h"
#include "ui/verify/tool_question.h"
#include "ui/view/cad_part.h"
#include "ui/view/fixture_scene.h"
#include "ui/view/job_scene.h"
#include "ui/view/machine_scene.h"
#include "ui/view/view_menu.h"
#include "ui/widgets/tab_row.h"
#include "ui/window/autosave.h"
#include "ui/window/commands.h"
#include "ui/window/file_watch.h"
#include "ui/window/inspector.h"
#include "ui/window/status_line.h"
#include "ui/window/welcome_page.h"

namespace burin::ui {
namespace {

QWidget* titled(const QString& title, QWidget* control, QWidget* contents) {
    QFrame* panel = frame("panel");
    QLabel* caption = heading(title);
    caption->setContentsMargins(6, 7, 0, 4);
    QVBoxLayout* layout = column(panel, 0, 0);
    layout->setContentsMargins(6, 0, 0, 0);
    layout->addLayout(row({caption, nullptr, control}));
    layout->addWidget(contents);
    return panel;
}

/// The pane at `stretching` takes what room there is to spare; `sizes` are the panes' first, until the user has moved
/// them.
QSplitter* panes(const QString& name, Qt::Orientation orientation, const QList<QWidget*>& widgets,
                 const QList<int>& sizes, int stretching) {
    auto* splitter = new QSplitter(orientation);
    splitter->setHandleWidth(1);
    splitter->setChildrenCollapsible(false);
    for (QWidget* widget : widgets) splitter->addWidget(widget);
    for (int i = 0; i < widgets.size(); ++i) splitter->setStretchFactor(i, stretching < 0 || i == stretching ? 1 : 0);
    splitter->setObjectName(name);
    splitter->setProperty("usual", QVariant::fromValue(sizes));
    if (!splitter->restoreState(QSettings().value("panes/" + name).toByteArray())) splitter->setSizes(sizes);
    return splitter;
}

QWidget* stacked(const QList<QWidget*>& widgets, int stretching) {
    auto* stack = new QWidget;
    QVBoxLayout* layout = column(stack, 0, 0);
    for (QWidget* widget : widgets) layout->addWidget(widget);
    layout->setStretch(stretching, 1);
    return stack;
}

QWidget* programAndLoad(Session& session) {
    auto* pages = new QStackedWidget;
    pages->addWidget(new ProgramText(session));
    pages->addWidget(new LoadGraph(session));
    auto* rotaries = new QWidget;
    column(rotaries, 0, 0)->addLayout(row({new AxisMap(session), new RotaryGraph(session)}, 0));
    pages->addWidget(rotaries);
    auto* tabs = new TabRow({{"showProgram", "NC program", "The program's text"},
                             {"showLoad", "Load", "The force and the feed along the program"},
                             {"showRotaries", "Rotaries", "The tool's axis and the rotary axes along the program"}},
                            [pages](int index) { pages->setCurrentIndex(index); });
    auto* machineView = new QCheckBox("Machine");
    machineView->setObjectName("machineView");
    machineView->setToolTip("Shows the machine, and moves the work as the machine does");
    QObject::connect(machineView, &QCheckBox::toggled, [&session](bool on) { session.showMachineView(on); });
    follow(tabs, {&session.document.jobChanged}, [&session, tabs, machineView] {
        const bool rotary = machineOf(session.job()) != Machine::ThreeAxis;
        machineView->setHidden(!rotary);
        tabs->findChild<QWidget*>("showRotaries")->setHidden(!rotary);
        if (rotary) return;
        machineView->setChecked(false);
        if (tabs->current() == 2) tabs->findChild<QAbstractButton*>("showProgram")->click();
    });
    QFrame* panel = frame("panel");
    QVBoxLayout* layout = column(panel, 0, 2);
    layout->setContentsMargins(6, 2, 0, 0);
    layout->addLayout(row({tabs, nullptr, machineView}));
    layout->addWidget(pages);
    return panel;
}

QList<QSplitter*> splittersIn(const QWidget& window) {
    QList<QSplitter*> splitters = window.findChildren<QSplitter*>();
    splitters.removeIf([](const QSplitter* splitter) { return !splitter->property("usual").isValid(); });
    return splitters;
}

/// The pane that stretches takes up the difference from the usual sizes.
void resetPanes(const QWidget& window) {
    for (QSplitter* splitter : splittersIn(window)) {
        QList<int> sizes = splitter->property("usual").value<QList<int>>();
        int spare = splitter->orientation() == Qt::Horizontal ? splitter->width() : splitter->height();
        for (const int size : sizes) spare -= size;
        *std::ranges::max_element(sizes) += spare - splitter->handleWidth() * (splitter->count() - 1);
        splitter->setSizes(sizes);
    }
}

QString droppedFile(const QMimeData& data) { return data.urls().size() == 1 ? data.urls().first().toLocalFile() : ""; }

}  // namespace

MainWindow::MainWindow(Session& session) : session_(session), files_(session, this), view_(new ViewArea(session)) {
    setStatusBar(statusLine(session));
    auto* scene = new JobScene(session, *view_, [this](const QString& text) { statusBar()->showMessage(text); });
    new MachineView(session, *view_);
    lightClickedFaces(session, *view_);
    watchPartFile(session, this);
    new ProgramReview(session, *view_, files_);
    auto* snaps = new Snaps(session, *view_);
    auto* handles = new Handles(session, *view_, *snaps);
    handles->add([&session] { return handlesOfSelection(session); });
    auto* playback = new PlaybackBar(session);
    auto* commands = new Commands(*this, session, files_, *view_, *playback);
    auto* tree =
        new JobTree(session, commands->addToolMenu(), commands->addOperationMenu(), commands->addFixtureMenu());
    tree->addActions(commands->nodeCommands());
    auto* inspector = new Inspector(session, commands->nodeCommands());
    inspector->addSection(Node::Part, [this](const Node&) { return bodyList(session_, *view_); });
    inspector->addSection(Node::Output, [this](const Node&) { return paperworkButtons(session_); });
    inspector->addLead(Node::Tool, [this](const Node& node) { return toolFeedsHint(session_, node); });
    inspector->addSection(Node::Tool, [this](const Node& node) { return keepToolButton(session_, node); });
    inspector->addSection(Node::Stock, [this](const Node&) { return new ParameterForm(session_, {Node::Load}); });
    for (const Node::Kind kind : {Node::Tool, Node::Operation})
        inspector->addLead(kind, [this](const Node& node) { return toolQuestion(session_, node); });
    inspector->addLead(Node::Operation, [this](const Node& node) {
        return importedOperation(session_.job()) == node.index ? placingCard(session_) : nullptr;
    });
    for (const Node::Kind kind : {Node::Tool, Node::Output})
        inspector->addLead(kind, [this](const Node& node) { return peakLoads(session_, node); });
    inspector->addSection(Node::Operation, [this](const Node& node) { return cuttingFigures(session_, node); });
    inspector->addLead(Node::Output, [this](const Node&) { return minutesByOperation(session_); });
    inspector->addAnalysisPage(Node::Plan, planPage(session, *view_, commands->planning()));
    showFixtures(session, *view_);
    showTabHandles(session, *view_);
    inspector->addAnalysisPage(Node::Faces, facesPage(session, *view_));
    inspector->addAnalysisPage(Node::Shading, shadingPage(session, *view_));
    auto* analysis = new SurfaceAnalysis(session, *view_);
    inspector->addAnalysisPage(Node::Features, new FeaturesPage(session, *view_, *analysis));
    inspector->addAnalysisPage(Node::Slices, new SlicesPage(session, *view_, *analysis));
    inspector->addAnalysisPage(Node::Offset, new OffsetPage(session, *view_, *analysis));
    inspector->addAnalysisPage(Node::Compound, new CompoundPage(session, *view_, files_, *handles));
    inspector->addAnalysisPage(Node::Interference, new InterferencePage(session, *view_));
    inspector->addAnalysisPage(Node::Simulation, new SimulationPage(session, *view_));
    inspector->addHeader(new BlendPanel(session, *view_));
    inspector->addHeader(new AreaPanel(session, *view_));
    auto* reach = new Reach(session, view_);
    auto* approaches = new Approaches(session, *reach);
    new ReachScene(session, *view_, *reach, *approaches);
    inspector->addAnalysisPage(Node::Reach, new ReachPage(session, *view_, *reach, *approaches));
    offerViewMenu(session, *view_, *scene, *snaps,
                  *new Measuring(session, *view_, *snaps));  // It hears of a click first.
    QWidget* views = panes(
        "views", Qt::Horizontal,
        {stacked({noticeBoard(session), view_}, 1), spherePane(session, *view_, *reach, *approaches)}, {520, 280}, 0);

    QToolButton* enlarge = iconButton("expand", "More room for the findings, or less", [] {});
    enlarge->setObjectName("enlargeFindings");
    enlarge->setIconSize({14, 14});
    QWidget* lists =
        panes("lists", Qt::Horizontal,
              {titled("Findings", enlarge, findingsList(session, *view_)), programAndLoad(session)}, {500, 300}, -1);
    QWidget* below = stacked({playback, frame("rule"), lists}, 2);
    QSplitter* middle = panes("middle", Qt::Vertical, {views, below}, {470, 214}, 0);
    connect(enlarge, &QToolButton::clicked, middle, [middle, below] {
        const int whole = middle->height(), usual = middle->property("usual").value<QList<int>>().last();
        const int wanted = below->height() < whole / 2 ? whole * 3 / 5 : usual;
        middle->setSizes({whole - wanted, wanted});
    });
    session.selectionChanged.listen(below, [below, reach] { below->setHidden(reach->onShow()); });
    session.document.opened.listen(below, [below] { below->show(); });
    QWidget* workbench = panes("workbench", Qt::Horizontal, {tree, middle, inspector}, {244, 800, 322}, 1);
    auto* pages = new QStackedWidget;
    pages->addWidget(stacked({noticeBoard(session), welcomePage(session, files_)}, 1));
    pages->addWidget(workbench);
    setCentralWidget(pages);
    follow(this, {&session.document.opened}, [this, pages] {
        pages->setCurrentIndex(session_.document.isOpen() ? 1 : 0);
        view_->setFocus();
    });
    follow(this, {&session.document.jobChanged}, [this] { refreshTitle(); });

    commands->viewMenu()
        ->addAction("Reset the layout", this, [this] { resetPanes(*this); })
        ->setObjectName("resetLayout");
    new Autosave(session, files_, pages);

    setAcceptDrops(true);
    if (!restoreGeometry(QSettings().value("geometry").toByteArray()))
        resize(QSize(1480, 920).boundedTo(screen()->availableSize() - QSize(4, 40)));
}

MainWindow::~MainWindow() {
    session_.background.cancelAll();  // Finished work would call on panels that are gone.
    delete centralWidget();           // While `files_` is still there for them.
}

void MainWindow::refreshTitle() {
    const Document& document = session_.document;
    setWindowTitle(document.isOpen() ? jobName(document).replace("[*]", "[*][*]") + "[*] – Burin" : "Burin[*]");
    setWindowModified(document.history().modified());
}

void MainWindow::changeEvent(QEvent* event) {
    if (event->type() == QEvent::ActivationChange && isActiveWindow()) session_.document.noticeChangedFiles();
    QMainWindow::changeEvent(event);
}

void MainWindow::closeEvent(QCloseEvent* event) {
    event->setAccepted(files_.mayDropJob());
    if (!event->isAccepted()) return;
    session_.document.cancel();
    QSettings().setValue("geometry", saveGeometry());
    for (const QSplitter* splitter : splittersIn(*this))
        QSettings().setValue("panes/" + splitter->objectName(), splitter->saveState());
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
    if (!droppedFile(*event->mimeData()).isEmpty()) event->acceptProposedAction();
}

void MainWindow::dropEvent(QDropEvent* event) {
    // Later, so that a question about unsaved changes does not hold up the program that the file came from.
    QTimer::singleShot(0, this, [this, path = pathOf(droppedFile(*event->mimeData()))] { files_.open(path); });
    event->acceptProposedAction();
}

void prepareApplication() {
    QApplication::setOrganizationName("burin");
    QApplication::setApplicationName("burin");
    QApplication::setApplicationVersion(BURIN_VERSION);
    std::setlocale(LC_NUMERIC, "C");  // Qt takes the user's locale, and with it a decimal comma, for the C library.
    applyTheme(QSettings().value("dark", QApplication::palette().window().color().lightness() < 128).toBool());
    QApplication::setWindowIcon(icon("burin"));
}

}  // namespace burin::ui

#include "ui/window/welcome_page.h"

#include <QDir>

#include "ui/widgets/widgets.h"

namespace burin::ui {
namespace {

constexpr int kCardWidth = 250;
constexpr int kCardGap = 14;
constexpr std::size_t kRecentShown = 6;

QWidget* exampleCard(const Example& example, FileCommands& files) {
    QPushButton* card = button("", [&example, &files] { files.openExample(example); }, "card");
    card->setObjectName("example-" + example.name);
    card->setAccessibleName(example.title);
    card->setCursor(Qt::PointingHandCursor);
    card->setFixedSize(kCardWidth, 228);
    QLabel* picture = label("");
    picture->setPixmap(QPixmap(":/examples/" + example.name + ".png"));
    picture->setScaledContents(true);
    picture->setFixedSize(222, 140);
    QVBoxLayout* layout = column(card, 14, 3);
    layout->addWidget(picture);
    layout->addSpacing(4);
    layout->addWidget(label(example.title, "strong"));
    layout->addWidget(paragraph(example.summary));
    layout->addStretch(1);
    return card;
}

void listRecent(QGridLayout* grid, QLabel* title, FileCommands& files) {
    clearLayout(grid);
    const std::vector<std::filesystem::path> recent = recentFiles();
    title->setHidden(recent.empty());
    for (std::size_t i = 0; i < std::min(recent.size(), kRecentShown); ++i) {
        const std::filesystem::path& path = recent[i];
        const QString name =
            QFontMetrics(uiFont(13)).elidedText(qPath(path.filename()), Qt::ElideMiddle, kCardWidth - 60);
        QPushButton* link = button(" " + name, [path, &files] { files.open(path); }, "link");
        constexpr std::array kIcons{"part", "drawing", "program"};
        link->setObjectName("recent");
        link->setIcon(icon(kIcons[std::size_t(kindOfFile(path))]));
        link->setToolTip(plainTip(qPath(path)));
        link->setFixedWidth(kCardWidth);
        grid->addWidget(link, int(i / 3), int(i % 3));
    }
}

}  // namespace

QWidget* welcomePage(Session& session, FileCommands& files) {
    auto* sheet = new QWidget;
    sheet->setFixedWidth(int(examples().size()) * (kCardWidth + kCardGap) - kCardGap);
    QVBoxLayout* layout = column(sheet, 0, 10);
    layout->addLayout(row({iconLabel(icon("burin"), 46), label("Burin", "hero"), nullptr}, 12));
    layout->addWidget(label("Toolpaths for sculptured parts. No program leaves here unproven."));
    layout->addSpacing(8);
    QPushButton* open = button("Open a part, drawing or job…", [&files] { files.askAndOpen(); }, "primary");
    open->setMinimumHeight(34);
    layout->addLayout(
        row({open, label("or drop a file here: STEP, IGES, STL, 3MF, OBJ, DXF, SVG or a Burin job", "muted"), nullptr},
            14));
    layout->addSpacing(16);

    layout->addWidget(heading("Examples"));
    QHBoxLayout* cards = row({}, kCardGap);
    for (const Example& example : examples()) cards->addWidget(exampleCard(example, files));
    layout->addLayout(cards);
    layout->addSpacing(14);

    QLabel* recentTitle = heading("Recent");
    auto* recent = new QGridLayout;
    recent->setHorizontalSpacing(kCardGap);
    recent->setVerticalSpacing(2);
    recent->setAlignment(Qt::AlignLeft);
    layout->addWidget(recentTitle);
    layout->addLayout(recent);
    follow(sheet, {&session.document.opened},
           [recent, recentTitle, &files] { listRecent(recent, recentTitle, files); });

    QFrame* page = frame("page");
    page->setObjectName("welcome");
    column(page, 12, 0)->addWidget(sheet, 0, Qt::AlignCenter);
    return page;
}

}  // namespace burin::ui

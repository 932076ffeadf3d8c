#include "ui/window/manual.h"

#include <QDialog>
#include <QTextBlock>
#include <QTextBrowser>
#include <QTextTable>

#include "core/document/setups.h"
#include "core/pipeline/imported_program.h"
#include "ui/widgets/widgets.h"

namespace burin::ui {
namespace {

constexpr int kManualWidth = 820, kPictureWidth = 740;

/// Qt reads Markdown without room between blocks, and draws tables with double rules.
void spaceOut(QTextDocument& page) {
    QTextCursor whole(&page);
    whole.beginEditBlock();
    for (QTextBlock block = page.begin(); block.isValid(); block = block.next()) {
        QTextCursor cursor(block);
        if (cursor.currentTable() != nullptr) continue;
        QTextBlockFormat format = block.blockFormat();
        const bool code = format.hasProperty(QTextFormat::BlockCodeLanguage) || format.nonBreakableLines();
        format.setTopMargin(format.headingLevel() > 1 ? 22 : code ? 2 : 9);
        format.setBottomMargin(code ? 2 : 9);
        cursor.setBlockFormat(format);
    }
    for (QTextFrame* const each : page.rootFrame()->childFrames())
        if (auto* const table = qobject_cast<QTextTable*>(each)) {
            QTextTableFormat format = table->format();
            format.setBorderCollapse(true);
            format.setBorder(1);
            format.setBorderBrush(QColor(theme().grid));
            format.setCellPadding(5);
            format.setTopMargin(8);
            table->setFormat(format);
        }
    whole.endEditBlock();
}

class ManualBrowser : public QTextBrowser {
    void doSetSource(const QUrl& name, QTextDocument::ResourceType type) override {
        QTextBrowser::doSetSource(name, type);
        spaceOut(*document());
    }

    QVariant loadResource(int type, const QUrl& name) override {
        const QVariant loaded = QTextBrowser::loadResource(type, name);
        if (type != QTextDocument::ImageResource) return loaded;
        const QImage image = QImage::fromData(loaded.toByteArray());
        return image.width() > kPictureWidth ? image.scaledToWidth(kPictureWidth, Qt::SmoothTransformation) : image;
    }
};

QString pageForOperation(const Job& job, const Operation& operation) {
    const Parameters& own = operation.parameters;
    if (importedOperation(job)) return "checking-a-program.md";
    if (own.declares("axis") && own.text("axis") != "fixed") return "five-axis-part.md";
    if (operation.kind == "blend") return "reference/blending.md";
    if (own.declares("strategy") && own.text("strategy") == "adaptive") return "reference/adaptive.md";
    if (operationKind(operation.kind).finishes) return "reference/finishing.md";
    return operationKind(operation.kind).startsFromStock && own.declares("strategy") ? "reference/machining.md"
                                                                                     : "reference/features.md";
}

}  // namespace

QString manualPageFor(const Session& session) {
    static const std::map<Node::Kind, const char*> kPages{{Node::FurtherSetup, "two-sided-plate.md"},
                                                          {Node::Tool, "reference/tool-library.md"},
                                                          {Node::Output, "reference/posts.md"},
                                                          {Node::Features, "reference/slicing.md"},
                                                          {Node::Slices, "reference/slicing.md"},
                                                          {Node::Offset, "reference/regions.md"},
                                                          {Node::Compound, "reference/compound-surfaces.md"},
                                                          {Node::Interference, "reference/compound-surfaces.md"},
                                                          {Node::Simulation, "reference/simulation.md"},
                                                          {Node::Reach, "reference/visibility.md"},
                                                          {Node::Machine, "reference/machines.md"},
                                                          {Node::Plan, "reference/planning.md"},
                                                          {Node::Fixture, "reference/fixtures.md"},
                                                          {Node::Faces, "reference/features.md"},
                                                          {Node::Shading, "reference/finishing.md"}};
    if (!session.document.isOpen()) return "README.md";
    const Node node = session.selection();
    if (node.kind == Node::Operation) return pageForOperation(session.job(), session.job().operations[node.index]);
    return kPages.contains(node.kind) ? kPages.at(node.kind) : "mould.md";
}

void showManual(QWidget& window, const QString& page) {
    auto* browser = window.findChild<QTextBrowser*>("manualText");
    if (browser == nullptr) {
        auto* dialog = new QDialog(&window);
        dialog->setWindowTitle("Manual");
        dialog->resize(kManualWidth, std::max(400, window.height() - 60));
        browser = new ManualBrowser;
        browser->setObjectName("manualText");
        browser->document()->setDocumentMargin(18);
        QVBoxLayout* layout = column(dialog, 8, 6);
        layout->addLayout(
            row({button("Back", [browser] { browser->backward(); }),
                 button("Contents", [browser] { browser->setSource(QUrl("qrc:/docs/README.md")); }), nullptr}));
        layout->addWidget(browser);
    }
    browser->setSource(QUrl("qrc:/docs/" + page));
    browser->window()->show();
    browser->window()->raise();
}

}  // namespace burin::ui

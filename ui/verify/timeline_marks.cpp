#include "ui/verify/timeline_marks.h"

#include <QPainter>

#include "ui/verify/verdict.h"
#include "ui/widgets/widgets.h"

namespace burin::ui {
namespace {

class TimelineMarks : public QWidget {
public:
    TimelineMarks(Session& session, QSlider* slider) : session_(session) {
        setObjectName("timeline");
        setAttribute(Qt::WA_TransparentForMouseEvents);
        slider->setMinimumHeight(30);
        column(slider, 0, 0)->addWidget(this);
        follow(this, {&session.document.resultChanged, &session.document.jobChanged, &session.selectionChanged},
               [this] { update(); });
    }

private:
    void paintEvent(QPaintEvent* /*event*/) override {
        constexpr double kHalfHandle = 7;
        const render::PathFilter shown = session_.shownBlocks();
        if (shown.first == shown.end) return;
        const auto computed = session_.document.computed();
        const JobResult& result = computed->result;
        const double from = computed->timeline.secondsAt({shown.first, 0}),
                     to = computed->timeline.secondsAt({shown.end - 1, 1});
        const auto xOf = [&](std::size_t block, double t) {
            return kHalfHandle + (width() - 2 * kHalfHandle) * (computed->timeline.secondsAt({block, t}) - from) /
                                     std::max(to - from, 1e-9);
        };
        QPainter painter(this);
        painter.setRenderHint(QPainter::Antialiasing);
        for (std::size_t i = 0; i < result.operations.size(); ++i) {
            const OperationResult& each = result.operations[i];
            if (each.endBlock <= shown.first || each.firstBlock >= shown.end) continue;
            const double left = xOf(each.firstBlock, 0);
            painter.fillRect(QRectF(left, height() - 6, std::max(1.0, xOf(each.endBlock - 1, 1) - left - 1), 4),
                             QColor(operationColour(i)));
        }
        const std::vector<Block>& blocks = result.program.blocks;
        for (std::size_t i = shown.first + 1; i < shown.end; ++i)
            if (blocks[i].tool != blocks[i - 1].tool)
                painter.fillRect(QRectF(xOf(i, 0) - 1, height() - 10, 1.5, 10), QColor(theme().text));
        painter.setPen(Qt::NoPen);
        for (const MarkedFinding& each :
             session_.document.resultIsCurrent() ? markedFindings(result.proof) : std::vector<MarkedFinding>()) {
            if (each.finding->block < shown.first || each.finding->block >= shown.end) continue;
            const double x = xOf(each.finding->block, 0.5);
            painter.setBrush(colourOf(each.tone));
            painter.drawPolygon(QPolygonF{{x - 4, 1}, {x + 4, 1}, {x, 8}});
        }
    }

    Session& session_;
};

}  // namespace

render::Rgb operationColour(std::size_t operation) {
    constexpr std::array<render::Rgb, 8> kColours{0x56b4e9, 0xe69f00, 0x3fb58f, 0xcc79a7,
                                                  0x4a86c5, 0xd9c94a, 0xd9774a, 0x8f86c9};
    return kColours[operation % kColours.size()];
}

void markTimeline(Session& session, QSlider* slider) { new TimelineMarks(session, slider); }

}  // namespace burin::ui

#include "ui/verify/playback_bar.h"

#include "ui/verify/timeline_marks.h"
#include "ui/view/path_colours.h"

namespace burin::ui {
namespace {

constexpr int kPositionSteps = 10000;
constexpr int kFrameMilliseconds = 30;

QString clockText(double seconds) {
    const long whole = std::lround(seconds);
    const auto two = [](long figure) { return QString("%1").arg(figure, 2, 10, QChar('0')); };
    return (whole >= 3600 ? QString::number(whole / 3600) + ":" : "") + two(whole / 60 % 60) + ":" + two(whole % 60);
}

}  // namespace

PlaybackBar::PlaybackBar(Session& session)
    : session_(session),
      play_(iconButton("play", "Play or pause (Space)", [this] { togglePlaying(); })),
      position_(slider(kPositionSteps, [this](int at) {
          if (const auto whole = stretch()) seek(std::lerp(whole->from, whole->to, double(at) / kPositionSteps));
      })) {
    setRole(this, "panel");
    position_->setObjectName("position");
    markTimeline(session, position_);
    for (const int factor : {1, 5, 20, 100, 500}) speed_->addItem(QString::number(factor) + "×", factor);
    speed_->setCurrentIndex(2);
    speed_->setFixedWidth(70);
    speed_->setToolTip("Times the machine's own speed");
    clock_->setAlignment(Qt::AlignCenter);
    clock_->setMinimumWidth(90);
    transport_->setLayout(row({iconButton("previous", "Previous move", [this] { step(-1); }), play_,
                               iconButton("next", "Next move", [this] { step(1); }), position_, clock_, speed_},
                              4));
    QHBoxLayout* layout = row({transport_, makeLevelControls(), colouringChooser(session)}, 10);
    layout->setStretch(0, 1);
    layout->setContentsMargins(8, 4, 10, 4);
    setLayout(layout);

    connect(&timer_, &QTimer::timeout, this, [this] { tick(); });
    session.cursorChanged.listen(this, [this] {
        if (!session_.cursor()) timer_.stop();
        refresh();
    });
    follow(this, {&session.document.resultChanged, &session.selectionChanged}, [this] { timer_.stop(); });
    follow(this,
           {&session.document.resultChanged, &session.document.jobChanged, &session.selectionChanged,
            &session.levelChanged, &session.unitChanged},
           [this] {
               refresh();
               refreshLevels();
           });
}

QWidget* PlaybackBar::makeLevelControls() {
    level_ =
        slider(1, [this](int at) { session_.showLevel(at == 0 ? std::nullopt : std::optional<std::size_t>(at - 1)); });
    level_->setObjectName("level");
    level_->setFixedWidth(110);
    level_->setToolTip("Shows one level of the operation at a time");
    levelText_->setObjectName("levelText");
    levelText_->setMinimumWidth(112);
    levelControls_ = new QWidget;
    levelControls_->setLayout(row({iconLabel(icon("slices"), 18), level_, levelText_}));
    return levelControls_;
}

std::optional<PlaybackBar::Stretch> PlaybackBar::stretch() const {
    const render::PathFilter shown = session_.shownBlocks();
    if (shown.first == shown.end) return std::nullopt;
    const render::Timeline& timeline = session_.document.computed()->timeline;
    const render::PathPlace first{shown.first, 0}, last{shown.end - 1, 1};
    return Stretch{first, last, timeline.secondsAt(first), timeline.secondsAt(last)};
}

double PlaybackBar::now() const {
    const Stretch whole = *stretch();
    if (!session_.cursor()) return session_.selection().kind == Node::Simulation ? whole.to : whole.from;
    return std::clamp(session_.document.computed()->timeline.secondsAt(session_.cursor()->place), whole.from, whole.to);
}

void PlaybackBar::seek(double seconds) {
    const Stretch whole = *stretch();
    session_.moveCursor(seconds >= whole.to ? whole.last : session_.document.computed()->timeline.placeAt(seconds));
}

void PlaybackBar::step(int blocks) {
    const auto whole = stretch();
    if (!whole) return;
    timer_.stop();
    const auto first = std::ptrdiff_t(whole->first.block), last = std::ptrdiff_t(whole->last.block);
    const std::ptrdiff_t block = session_.cursor() ? std::ptrdiff_t(session_.cursor()->place.block) + blocks : first;
    session_.moveCursor({std::size_t(std::clamp(block, first, last)), 1});
}

void PlaybackBar::togglePlaying() {
    const auto whole = stretch();
    if (timer_.isActive() || !whole) {
        timer_.stop();
    } else {
        seek(now() >= whole->to ? whole->from : now());
        sinceTick_.start();
        timer_.start(kFrameMilliseconds);
    }
    refresh();
}

void PlaybackBar::tick() {
    if (stretch()) seek(now() + speed_->currentData().toDouble() * sinceTick_.restart() / 1000);
    if (!stretch() || now() >= stretch()->to) timer_.stop();
    refresh();
}

void PlaybackBar::refresh() {
    const auto whole = stretch();
    const double done = whole ? now() - whole->from : 0, total = whole ? whole->to - whole->from : 0;
    transport_->setEnabled(whole.has_value());
    play_->setIcon(icon(timer_.isActive() ? "pause" : "play"));
    position_->setValue(total > 0 ? int(std::lround(kPositionSteps * done / total)) : 0);
    clock_->setText(clockText(done) + " / " + clockText(total));
}

void PlaybackBar::refreshLevels() {
    const Node node = session_.selection();
    const OperationResult* result = node.kind == Node::Operation ? session_.document.resultOf(node.index) : nullptr;
    const std::size_t count = result ? result->levels.size() : 0;
    levelControls_->setHidden(count == 0);
    const std::size_t shown = session_.level() && *session_.level() < count ? *session_.level() + 1 : 0;
    level_->setMaximum(int(count));
    level_->setValue(int(shown));
    levelText_->setText(shown == 0 ? "All " + countText(count, "level")
                                   : QString("%1/%2   Z %3")
                                         .arg(shown)
                                         .arg(count)
                                         .arg(coordinateText(result->levels[shown - 1], session_.unit())));
}

}  // namespace burin::ui

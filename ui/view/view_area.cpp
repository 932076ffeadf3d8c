#include "ui/view/view_area.h"

#include "ui/view/view_cube.h"
#include "ui/widgets/engine_text.h"

namespace burin::ui {
namespace {

constexpr int kSectionSteps = 1000;

QFrame* floatingBar(QLayout* contents) {
    QFrame* bar = frame("floating");
    bar->setLayout(contents);
    bar->setAttribute(Qt::WA_NoMousePropagation);
    bar->setCursor(Qt::ArrowCursor);
    contents->setContentsMargins(3, 3, 3, 3);
    return bar;
}

QWidget* noticeBar(Notices& notices, Notices::Topic topic, const Notice& notice, LengthUnit unit) {
    QFrame* bar = frame(roleOf(notice.tone));
    QLabel* text = paragraph(
        sentence(topic == Notices::Outcome && notice.tone == Tone::Bad ? forDisplay(notice.text, unit) : notice.text),
        "");
    text->setObjectName("notice");
    text->setTextInteractionFlags(Qt::TextSelectableByMouse);
    QHBoxLayout* line = row({iconLabel(iconOf(notice.tone), 18)}, 8);
    line->setContentsMargins(10, 4, 4, 4);
    line->addWidget(text, 1);
    if (!notice.offer.isEmpty()) {
        QPushButton* offer = button(notice.offer, notice.accept, "primary");
        offer->setObjectName("offer");
        line->addWidget(offer);
    }
    if (!notice.refusal.isEmpty()) {
        QPushButton* decline = button(notice.refusal, notice.decline);
        decline->setObjectName("decline");
        line->addWidget(decline);
    }
    line->addWidget(iconButton("close", "Dismiss", [&notices, topic] { notices.dismiss(topic); }));
    bar->setLayout(line);
    return bar;
}

}  // namespace

ViewArea::ViewArea(Session& session) : session_(session) {
    auto* grid = new QGridLayout(this);
    grid->setContentsMargins(10, 10, 2, 10);
    grid->addLayout(row({makeButtons(), makeSectionControls(), nullptr}), 0, 0);
    grid->addWidget(new ViewCube(*this), 0, 1, 2, 1, Qt::AlignTop);
    for (Legend* legend : {pathLegend_, glyphLegend_, offsetLegend_})  // One at a time has entries.
        grid->addWidget(legend, 2, 0, Qt::AlignLeft | Qt::AlignBottom);
    grid->setRowStretch(1, 1);
    grid->setColumnStretch(0, 1);

    session.notices.changed.listen(this, [this] { setCursor(session_.picking() ? Qt::CrossCursor : Qt::ArrowCursor); });
    session.document.opened.listen(this, [this] {
        beforeFlat_.reset();
        sectionButton_->setChecked(false);
        applySection();
        home();
    });
    follow(this, {&session.unitChanged, &session.document.partChanged}, [this] { applySection(); });
}

Legend* ViewArea::addCornerLegend() {
    auto* legend = new Legend;
    static_cast<QGridLayout*>(layout())->addWidget(legend, 2, 0, 1, 2, Qt::AlignRight | Qt::AlignBottom);
    return legend;
}

void ViewArea::addLegend(Legend* legend) {
    static_cast<QGridLayout*>(layout())->addWidget(legend, 2, 0, Qt::AlignLeft | Qt::AlignBottom);
}

QWidget* ViewArea::makeButtons() {
    sectionButton_ = iconButton("section", "Section plane (S)", [this] { applySection(); });
    sectionButton_->setCheckable(true);
    QToolButton* measure = iconButton("measure", "Measure (M)", [this] { measureAsked.send(); });
    measure->setObjectName("measureButton");
    return floatingBar(row({iconButton("home", "Home view (0)", [this] { home(); }),
                            iconButton("fit", "Fit (F)", [this] { fit(); }), sectionButton_, measure},
                           2));
}

QWidget* ViewArea::makeSectionControls() {
    sectionAxis_ = comboBox();
    sectionAxis_->addItems({"X", "Y", "Z"});
    sectionAxis_->setCurrentIndex(1);
    sectionAxis_->setFixedWidth(48);
    connect(sectionAxis_, &QComboBox::activated, this, [this] { applySection(); });
    QSlider* place = slider(kSectionSteps, [this](int step) {
        sectionShare_ = double(step) / kSectionSteps;
        applySection();
    });
    place->setValue(kSectionSteps / 2);
    place->setFixedWidth(130);
    sectionPlace_ = label("", "figure");
    sectionPlace_->setFixedWidth(56);
    QToolButton* flip = iconButton("flip", "Keep the other side", [this] {
        sectionFlipped_ = !sectionFlipped_;
        applySection();
    });
    sectionControls_ = floatingBar(row({sectionAxis_, place, sectionPlace_, flip}));
    return sectionControls_;
}

void ViewArea::includeInSubject(const Box3& box) {
    if (sameBox(box, included_)) return;
    included_ = box;
    includedChanged.send();
}

void ViewArea::lookFlat(const std::optional<Vec3>& normal) {
    if (normal.has_value() == beforeFlat_.has_value()) return;
    const Vec3 direction = normal ? *normal : *beforeFlat_;
    beforeFlat_ = normal ? std::optional(camera().towardEye()) : std::nullopt;
    lookFrom(direction);
}

void ViewArea::imposeSection(const std::optional<render::SectionPlane>& section) {
    if (!section && !imposed_) return;
    imposed_ = section;
    applySection();
}

void ViewArea::applySection() {
    const auto& surface = session_.workpiece().surface;
    const Box3 box = surface ? surface->bounds() : bounds();
    sectionControls_->setHidden(imposed_ || !sectionButton_->isChecked());
    if (imposed_ || !sectionButton_->isChecked() || box.isEmpty()) {
        setSection(imposed_);
        return;
    }
    const int axis = sectionAxis_->currentIndex();
    const double place = std::lerp(box.min()[axis], box.max()[axis], sectionShare_);
    const double side = (axis == 1) != sectionFlipped_ ? -1 : 1;  // At first, the side toward the home view goes.
    sectionPlace_->setText(coordinateText(place, session_.unit()));
    setSection(render::SectionPlane{Vec3::Unit(axis) * side, place * side});
}

QWidget* noticeBoard(Session& session) {
    Notices& notices = session.notices;
    QFrame* board = frame("panel");
    QVBoxLayout* list = column(board, 6, 4);
    board->hide();
    notices.changed.listen(board, [board, list, &notices, &session] {
        clearLayout(list);
        for (const auto& [topic, notice] : notices.all())
            list->addWidget(noticeBar(notices, topic, notice, session.unit()));
        board->setHidden(notices.all().empty());
    });
    return board;
}

}  // namespace burin::ui

#include "ui/analyse/interference_page.h"

#include "core/document/compound_part.h"

namespace burin::ui {
namespace {

enum class StudyStep { Contacts, Plain, Interference, Mended };

constexpr std::array kStepTitles{"1  Contact points", "2  Plain offset path", "3  Interference", "4  Repaired path"};
constexpr std::array kStepStories{
    "Points on the surface along each pass, with their normals. A sharp edge has a point for each of its faces.",
    "The ball's centre: each contact point moved by the radius along its normal, and joined by straight moves.",
    "Where that path gouges. A solid can be hit only within its outline, grown by the ball's radius.",
    "Loops are cut out, the ball rolls over convex edges on arcs, and it lifts past solids beside or ahead of it."};
constexpr std::array<Rgb, 3> kInterferenceColours{hue::kVermilion, hue::kYellow, hue::kPurple};

/// The lines of one step, by what they mean.
class StudyDrawing {
public:
    StudyDrawing(double radius, Transform placement) : radius_(radius), placement_(std::move(placement)) {}

    render::Shape& lines(const QString& meaning, Rgb colour, double width = 1, bool onTop = false) {
        const auto found = std::ranges::find(groups_, meaning, &Group::meaning);
        if (found != groups_.end()) return found->shape;
        return groups_
            .emplace_back(Group{
                meaning, {.colour = colour, .width = width, .lift = 1 + width, .onTop = onTop, .sectioned = true}})
            .shape;
    }

    void addCentres(std::span<const Vec3> tips, render::Shape& shape) const {
        const Vec3 up(0, 0, radius_);
        for (std::size_t i = 1; i < tips.size(); ++i) shape.addSegment(tips[i - 1] + up, tips[i] + up);
    }

    void add(const StudiedPass& pass, StudyStep step) {
        if (step <= StudyStep::Plain) {
            render::Shape& normals = lines("Contact normals", hue::kGreen);
            for (const ContactPoint& contact : pass.contacts)
                normals.addSegment(contact.position,
                                   contact.position + contact.normal * radius_ * (step == StudyStep::Plain ? 1 : 0.5));
        }
        if (step == StudyStep::Plain || step == StudyStep::Interference)
            addCentres(pass.plain, lines("Plain offset path", hue::kBlue));
        if (step == StudyStep::Interference) {
            for (const Interference& each : pass.interferences)
                addCentres(std::span(pass.plain).subspan(each.first, each.last - each.first + 1),
                           lines(sentence(qText(nameOf(each.kind))), kInterferenceColours[int(each.kind)], 3, true));
        }
        if (step != StudyStep::Mended) return;
        addCentres(pass.mended, lines("Repaired path", hue::kBlue));
        for (const Pass& arc : pass.arcs) addCentres(arc, lines("Arcs over convex edges", hue::kGreen, 3));
    }

    void show(ViewArea& view, Legend& legend) {
        std::vector<render::Drawable> drawables;
        std::vector<LegendEntry> entries;
        for (Group& group : groups_) {
            drawables.push_back({render::share(render::transformed(std::move(group.shape), placement_)), group.look});
            entries.push_back({group.meaning, group.look.colour});
        }
        view.display(render::Layer::Interference, drawables);
        legend.display(entries);
    }

private:
    struct Group {
        QString meaning;
        render::Look look;
        render::Shape shape;
    };

    double radius_;
    Transform placement_;
    std::vector<Group> groups_;
};

FactList interferenceFacts(std::span<const StudiedPass> passes, LengthUnit unit) {
    FactList facts;
    for (const InterferenceKind kind : {InterferenceKind::Concave, InterferenceKind::Convex, InterferenceKind::Side}) {
        int count = 0;
        double deepest = 0;
        for (const StudiedPass& pass : passes) {
            for (const Interference& each : pass.interferences) {
                if (each.kind != kind) continue;
                ++count;
                deepest = std::max(deepest, each.depth);
            }
        }
        facts.emplace_back(
            sentence(qText(nameOf(kind))),
            count == 0 ? QString("None") : QString("%1, to %2").arg(count).arg(lengthText(deepest, unit)));
    }
    return facts;
}

}  // namespace

InterferencePage::InterferencePage(Session& session, ViewArea& view)
    : session_(session), view_(view), pass_(slider(1, [this](int) { refresh(); })) {
    setObjectName("interferencePage");
    facts_->setObjectName("interferenceFacts");
    step_->setObjectName("studyStep");
    before_->setObjectName("before");
    pass_->setObjectName("pass");
    for (const char* title : kStepTitles) step_->addItem(title);
    const auto go = [this](int by) {
        step_->setCurrentIndex(std::clamp(step_->currentIndex() + by, 0, step_->count() - 1));
        refresh();
    };

    QVBoxLayout* layout = column(this, 14, 7);
    layout->setContentsMargins(14, 4, 14, 10);
    QFrame* card = frame("plain");
    QVBoxLayout* summary = column(card, 10, 0);
    summary->addWidget(excuse_);
    summary->addWidget(facts_);
    layout->addWidget(card);
    layout->addLayout(lengthRow("ball", "Ball diameter", parameters_.radius, 2));
    layout->addLayout(lengthRow("passStepover", "Between passes", parameters_.stepover, 1));
    layout->addLayout(lengthRow("contactStep", "Between points", parameters_.step, 1));
    layout->addWidget(heading("Steps"));
    QHBoxLayout* steps = row({iconButton("previous", "Previous step", [go] { go(-1); }), step_,
                              iconButton("next", "Next step", [go] { go(1); })},
                             2);
    steps->setStretch(1, 1);
    layout->addLayout(steps);
    layout->addWidget(story_);
    layout->addWidget(before_);
    passText_->setFixedWidth(90);
    layout->addLayout(row({passText_, pass_}));
    layout->addStretch(1);

    view.addLegend(legend_);
    connect(step_, &QComboBox::activated, this, [this] { refresh(); });
    connect(before_, &QCheckBox::clicked, this, [this] { refresh(); });
    follow(this, {&session.document.partChanged, &session.selectionChanged}, [this] { study(); });
    follow(this, {&session.unitChanged}, [this] { refresh(); });
}

QLayout* InterferencePage::lengthRow(const QString& name, const QString& text, double& value, double factor) {
    auto* field = new QuantityField(ParameterType::Length, [this, &value, factor](std::optional<double> entered) {
        value = entered.value_or(value * factor) / factor;
        study();
    });
    field->setObjectName(name);
    field->setFixedWidth(104);
    displays_.emplace_back([this, field, &value, factor] { field->display(value * factor, session_.unit()); });
    return row({label(text), nullptr, field});
}

void InterferencePage::study() {
    session_.background.cancel(Task::Interference);
    study_ = nullptr;
    refresh();
    if (!onShow()) return;
    const auto work = [this, job = session_.job(), parameters = parameters_](const Context& context) {
        std::shared_ptr<const InterferenceStudy> found;
        if (const std::optional<CompoundSurface> surface = compoundOf(job))
            found = std::make_shared<InterferenceStudy>(studyInterference(*surface, parameters, context));
        return [this, found] {
            study_ = found;
            pass_->setMaximum(found ? int(found->passes.size()) : 0);
            refresh();
        };
    };
    session_.start(Task::Interference, "Finding interference", work);
}

void InterferencePage::refresh() {
    auto step = StudyStep(step_->currentIndex());
    excuse_->setText("These steps are shown on a part that is a compound surface, such as the die example.");
    excuse_->setHidden(study_ != nullptr);
    story_->setText(kStepStories[step_->currentIndex()]);
    before_->setEnabled(step == StudyStep::Mended);
    if (step == StudyStep::Mended && before_->isChecked()) step = StudyStep::Interference;
    passText_->setText(pass_->value() == 0 ? QString("All passes") : QString("Pass %1").arg(pass_->value()));
    for (const Callback& display : displays_) display();

    StudyDrawing drawing(parameters_.radius, session_.workpiece().placement);
    FactList facts;
    if (study_) {
        std::span<const StudiedPass> passes = study_->passes;
        if (pass_->value() > 0) passes = passes.subspan(pass_->value() - 1, 1);
        for (const StudiedPass& pass : passes) drawing.add(pass, step);
        facts = interferenceFacts(passes, session_.unit());
        facts.emplace_back("Repaired to within", lengthText(study_->tolerance, session_.unit()));
        const auto& source = session_.workpiece().source;
        if (step == StudyStep::Interference && source) {
            const double z = source->bounds().max().z() + parameters_.radius;
            for (const Region& outline : study_->outlines)
                for (const Polyline2& loop : flatten(outline, 0.02))
                    drawing.lines("Offset outlines", hue::kSky).addPolyline(loop, z, true);
        }
    }
    facts_->display(facts);
    drawing.show(view_, *legend_);
}

}  // namespace burin::ui

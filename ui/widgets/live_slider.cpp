#include "ui/widgets/live_slider.h"

#include "core/document/job_settings.h"
#include "ui/verify/verdict.h"
#include "ui/widgets/widgets.h"

namespace burin::ui {
namespace {

constexpr int kLiveSteps = 200;

/// Makes one gesture of all that happens from a press to its release. The wheel is left to the page.
class GestureWatch : public QObject {
public:
    GestureWatch(Document& document, QObject* owner) : QObject(owner), document_(document) {}

private:
    bool eventFilter(QObject* /*watched*/, QEvent* event) override {
        if (event->type() == QEvent::MouseButtonPress) document_.beginGesture();
        if (event->type() == QEvent::MouseButtonRelease) document_.endGesture();
        if (event->type() == QEvent::Wheel) event->ignore();
        return event->type() == QEvent::Wheel;
    }

    Document& document_;
};

/// The slider runs between them by equal factors.
std::pair<double, double> rangeFor(const Job& job, const Node& node, const std::string& key) {
    if (key == "scallop") return {0.002, 0.5};
    const std::optional<Node> tool = toolNode(job, toolNumberOf(job.operations[node.index]));
    const double diameter = tool ? job.tools[tool->index].number("diameter") : 6;
    return {diameter / 50, diameter * (key == "stepdown" ? 2 : 0.95)};
}

double toTwoFigures(double length, LengthUnit unit) {
    const double step = millimetresPer(unit) * std::pow(10, std::floor(std::log10(length / millimetresPer(unit))) - 1);
    return std::round(std::round(length / step) * step * 1e6) / 1e6;
}

}  // namespace

QWidget* liveSlider(Session& session, const Node& node, const ParameterSpec& spec) {
    const std::string& key = spec.key;
    if (node.kind != Node::Operation || (key != "stepover" && key != "stepdown" && key != "scallop")) return nullptr;
    const auto fits = [&session, node, &key] {
        const Parameters* const own = parametersOf(session.job(), node);
        return own != nullptr && own->declares(key);
    };
    QSlider* made = slider(kLiveSteps, [&session, node, &spec, fits](int step) {
        if (!fits()) return;
        const auto [least, most] = rangeFor(session.job(), node, spec.key);
        const double value =
            std::clamp(toTwoFigures(least * std::pow(most / least, double(step) / kLiveSteps), session.unit()),
                       spec.least, spec.most);
        session.attempt("Change " + qText(spec.label).toLower(),
                        [&] { return withValue(session.job(), node, spec.key, value); });
    });
    made->setObjectName(qText(key) + "Slider");
    made->setFocusPolicy(Qt::NoFocus);
    made->setFixedHeight(16);
    made->installEventFilter(new GestureWatch(session.document, made));
    follow(made, {&session.document.jobChanged}, [&session, node, &spec, made, fits] {
        if (!fits() || made->isSliderDown()) return;
        const auto [least, most] = rangeFor(session.job(), node, spec.key);
        const double value = parametersOf(session.job(), node)->numberOr(spec.key, least);
        made->setValue(int(std::lround(kLiveSteps * std::log(value / least) / std::log(most / least))));
    });
    return made;
}

}  // namespace burin::ui

#include "ui/widgets/engine_text.h"

#include <QRegularExpression>

#include "core/base/error.h"
#include "core/sheet/wording.h"
#include "ui/widgets/quantities.h"

namespace burin::ui {
namespace {

using Match = QRegularExpressionMatch;

void replaceEach(QString& text, const QRegularExpression& pattern, const std::function<QString(const Match&)>& by) {
    QString changed;
    qsizetype copied = 0;
    for (const Match& match : pattern.globalMatch(text)) {
        changed += text.mid(copied, match.capturedStart() - copied) + by(match);
        copied = match.capturedEnd();
    }
    text = changed + text.mid(copied);
}

QString inInches(const QString& millimetres, int power = 1) {
    return numberText(millimetres.toDouble() / std::pow(25.4, power - 1), ParameterType::Length, LengthUnit::Inch);
}

}  // namespace

QString forDisplay(QString text, LengthUnit unit) {
    static const QRegularExpression kMeasure(R"((?<![\w./"])((?:[\d.]+ × )*\d[\d.]*) mm(²|³|/min)?)"),
        kNumber(R"(\d[\d.]*)"), kPlace(R"((?<![\w/"])([XYZØ])(-?\d+(?:\.\d+)?)(?![\w/]|\.\w| in\b))"),
        kSpec(
            R"(\b(?:ball|flat|bull|cone|taper|drill|reamer|tap|threadmill|lollipop)(?::\d+(?:\.\d+)?)+(?:,\w+=[\d.@/]*\d)*)");
    if (unit == LengthUnit::Inch) {
        replaceEach(text, kMeasure, [](const Match& match) {
            const int power = match.captured(2) == "²" ? 2 : match.captured(2) == "³" ? 3 : 1;
            QString numbers = match.captured(1);
            replaceEach(numbers, kNumber, [power](const Match& each) { return inInches(each.captured(), power); });
            return numbers + " in" + match.captured(2);
        });
        replaceEach(text, kPlace, [](const Match& match) { return match.captured(1) + inInches(match.captured(2)); });
    }
    replaceEach(text, kSpec, [unit](const Match& match) {
        try {
            return qText(sheet::cutterText(parseTool(match.captured().toStdString()), unit));
        } catch (const InputError&) {
            return match.captured();  // The message is about what is wrong with it.
        }
    });
    return text;
}

}  // namespace burin::ui

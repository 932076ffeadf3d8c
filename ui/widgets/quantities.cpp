#include "ui/widgets/quantities.h"

#include <QFile>
#include <QRegularExpression>

#include "core/base/number.h"

namespace burin::ui {
namespace {

bool hasLengthUnit(ParameterType type) {
    using enum ParameterType;
    return type == Length || type == Feed || type == Point || type == Rectangle || type == Box;
}

std::optional<double> readFigure(QString text) {
    static const QRegularExpression fraction(R"(^(-?)(?:(\d+)[ -]+)?(\d+) */ *(\d+)$)");
    static const QRegularExpression ambiguous(R"(^[-+]?[1-9]\d{0,2},\d{3}$)");
    if (const auto parts = fraction.match(text); parts.hasMatch()) {
        if (parts.captured(4).toDouble() == 0) return std::nullopt;
        const double size = parts.captured(2).toDouble() + parts.captured(3).toDouble() / parts.captured(4).toDouble();
        return parts.captured(1).isEmpty() ? size : -size;
    }
    if (ambiguous.match(text).hasMatch()) return std::nullopt;
    return parseNumber(text.replace(',', '.').toStdString());
}

}  // namespace

QString qText(std::string_view text) { return QString::fromUtf8(text.data(), qsizetype(text.size())); }
QString qPath(const std::filesystem::path& path) { return QFile::decodeName(path.c_str()); }
std::filesystem::path pathOf(const QString& text) { return QFile::encodeName(text).toStdString(); }

QString unitText(ParameterType type, LengthUnit unit) {
    const QString length = unit == LengthUnit::Inch ? "in" : "mm";
    if (hasLengthUnit(type)) return type == ParameterType::Feed ? length + "/min" : length;
    return type == ParameterType::Angle ? "°" : type == ParameterType::Speed ? "rpm" : "";
}

QString numberText(double value, ParameterType type, LengthUnit unit) {
    if (!hasLengthUnit(type)) return qText(formatNumber(value));
    const int decimals = type == ParameterType::Feed ? 2 : unit == LengthUnit::Inch ? 5 : 4;
    return qText(formatNumber(value / millimetresPer(unit), decimals));
}

std::optional<double> readQuantity(QString text, ParameterType type, LengthUnit unit) {
    static const QRegularExpression withUnit(R"(^(.*?) *(mm|inch|in|")(/min)?$)");
    text = text.trimmed().toLower().replace(QChar(0x2212), '-');
    if (!hasLengthUnit(type)) {
        if (const QString name = unitText(type, unit); text.endsWith(name)) text.chop(name.size());
        return readFigure(text.trimmed());
    }
    if (const auto parts = withUnit.match(text); parts.hasMatch()) {
        unit = parts.captured(2) == "mm" ? LengthUnit::Millimetre : LengthUnit::Inch;
        text = parts.captured(1);
    }
    const std::optional<double> figure = readFigure(text);
    return figure ? std::optional(*figure * millimetresPer(unit)) : std::nullopt;
}

QString lengthText(double length, LengthUnit unit) {
    const std::string figure = formatNumber(length / millimetresPer(unit), unit == LengthUnit::Inch ? 4 : 3);
    return qText(figure) + QChar(0xa0) + unitText(ParameterType::Length, unit);
}

QString coordinateText(double length, LengthUnit unit) {
    const int decimals = unit == LengthUnit::Inch ? 4 : 3;
    const double figure = length / millimetresPer(unit);
    return QString::number(std::abs(figure) < 0.5 * std::pow(10, -decimals) ? 0 : figure, 'f', decimals);
}

QString pointText(const Vec3& point, LengthUnit unit) {
    return QString("X %1   Y %2   Z %3")
        .arg(coordinateText(point.x(), unit), coordinateText(point.y(), unit), coordinateText(point.z(), unit));
}

QString areaText(double area, LengthUnit unit) {
    const std::string figure = formatNumber(area / square(millimetresPer(unit)), unit == LengthUnit::Inch ? 3 : 1);
    return qText(figure) + " " + unitText(ParameterType::Length, unit) + "²";
}

QString sizeText(const Vec3& size, LengthUnit unit) {
    QStringList figures;
    const int decimals = unit == LengthUnit::Inch || size.maxCoeff() < 10 ? 3 : 1;
    for (const double side : size) figures << qText(formatNumber(side / millimetresPer(unit), decimals));
    return figures.join(" × ") + " " + unitText(ParameterType::Length, unit);
}

QString durationText(double minutes) {
    const long seconds = std::lround(minutes * 60);
    if (seconds < 60) return QString("%1 s").arg(seconds);
    if (seconds < 3600) return QString("%1 min %2 s").arg(seconds / 60).arg(seconds % 60, 2, 10, QChar('0'));
    return QString("%1 h %2 min").arg(seconds / 3600).arg(seconds / 60 % 60, 2, 10, QChar('0'));
}

QString countText(std::size_t count, const QString& one, const QString& many) {
    QString digits = QString::number(count);
    if (digits.size() > 4)
        for (qsizetype at = digits.size() - 3; at > 0; at -= 3) digits.insert(at, QChar(0xa0));
    return digits + " " + (count == 1 ? one : many.isEmpty() ? one + "s" : many);
}

}  // namespace burin::ui

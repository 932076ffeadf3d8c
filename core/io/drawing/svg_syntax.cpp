#include "core/io/drawing/svg_syntax.h"

#include <fmt/format.h>

#include <charconv>

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/io/text.h"

namespace burin {
namespace {

class SvgScanner {
public:
    explicit SvgScanner(std::string_view text) : text_(text) {}

    /// The next character that is no separator, or 0 at the end.
    char peek() {
        text_.remove_prefix(std::min(text_.find_first_not_of(" \t\r\n,"), text_.size()));
        return text_.empty() ? '\0' : text_[0];
    }

    bool atLetter() { return (peek() | 0x20) >= 'a' && (peek() | 0x20) <= 'z'; }

    char take() {
        const char c = peek();
        if (!text_.empty()) text_.remove_prefix(1);
        return c;
    }

    double number() {
        if (peek() == '+') take();
        double value = 0;
        const auto [end, error] = std::from_chars(text_.data(), text_.data() + text_.size(), value);
        if (error != std::errc() || !std::isfinite(value)) fail("a number");
        text_.remove_prefix(end - text_.data());
        return value;
    }

    Vec2 point() { return Vec2{number(), number()}; }

    /// One digit, which may run into the next number.
    bool flag() {
        if (peek() != '0' && peek() != '1') fail("a flag, 0 or 1");
        return take() == '1';
    }

    std::string_view rest() const { return text_; }

    [[noreturn]] void fail(std::string_view expected) const {
        throw InputError(fmt::format("expected {}, found {}", expected, text_.empty() ? "the end" : excerpt(text_)));
    }

private:
    std::string_view text_;
};

Eigen::Affine2d transformNamed(std::string_view name, const std::vector<double>& v) {
    Eigen::Affine2d result = Eigen::Affine2d::Identity();
    const std::size_t count = v.size();
    if (name == "matrix" && count == 6) {
        result.affine() << v[0], v[2], v[4], v[1], v[3], v[5];
    } else if (name == "translate" && (count == 1 || count == 2)) {
        result.translate(Vec2(v[0], count == 2 ? v[1] : 0));
    } else if (name == "scale" && (count == 1 || count == 2)) {
        result.scale(Vec2(v[0], v.back()));
    } else if (name == "rotate" && (count == 1 || count == 3)) {
        const Vec2 pivot = count == 3 ? Vec2(v[1], v[2]) : Vec2(0, 0);
        result.translate(pivot).rotate(radians(v[0])).translate(-pivot);
    } else if (name == "skewX" && count == 1) {
        result(0, 1) = std::tan(radians(v[0]));
    } else if (name == "skewY" && count == 1) {
        result(1, 0) = std::tan(radians(v[0]));
    } else {
        throw InputError(fmt::format("{} with {} numbers is no transform", excerpt(name), count));
    }
    return result;
}

/// In the frame where the ellipse is the unit circle, the centre follows from the chord alone.
void drawSvgArc(SvgScanner& scanner, const Vec2& origin, CurvePen& pen) {
    const Vec2 radii = scanner.point().cwiseAbs();
    const Eigen::Rotation2Dd turn(radians(scanner.number()));
    const bool large = scanner.flag();
    const bool positive = scanner.flag();
    const Vec2 end = origin + scanner.point();
    if (radii.minCoeff() == 0 || end == pen.position()) return pen.lineTo(end);
    Vec2 half = (turn.inverse() * (end - pen.position())).cwiseQuotient(radii) / 2;
    const double growth = std::max(1.0, half.norm());  // Radii too small to span the chord are scaled up.
    half /= growth;
    const double minor = 2 * std::asin(std::min(1.0, half.norm()));
    const double sweep = (large ? 2 * kPi - minor : minor) * (positive ? 1 : -1);
    if (radii.x() == radii.y()) return pen.arcTo(end, std::tan(sweep / 4));
    const Vec2 spoke = -half - leftOf(half).normalized() * (std::cos(sweep / 2) * (positive ? 1 : -1));
    const Vec2 u = turn * spoke.cwiseProduct(radii * growth);
    pen.ellipse(pen.position() - u, u, turn * leftOf(spoke).cwiseProduct(radii * growth), 0, sweep);
}

}  // namespace

std::vector<double> parseSvgNumbers(std::string_view text) {
    std::vector<double> numbers;
    for (SvgScanner scanner(text); scanner.peek() != '\0';) numbers.push_back(scanner.number());
    return numbers;
}

double parseSvgLength(std::string_view text, double whole) {
    SvgScanner scanner(text);
    const double value = scanner.number();
    const std::string_view unit = trim(scanner.rest());
    const std::initializer_list<std::pair<std::string_view, double>> units = {
        {"", 1},    {"px", 1},         {"mm", 96 / 25.4}, {"cm", 96 / 2.54}, {"q", 24 / 25.4},
        {"in", 96}, {"pt", 96.0 / 72}, {"pc", 16},        {"em", 16},        {"%", whole / 100}};
    for (const auto& [name, pixels] : units) {
        if (isKeyword(unit, name)) return value * pixels;
    }
    throw InputError(fmt::format("{} is not a length", excerpt(text)));
}

Eigen::Affine2d parseSvgTransform(std::string_view text) {
    Eigen::Affine2d result = Eigen::Affine2d::Identity();
    if (trim(text) == "none") return result;
    for (SvgScanner scanner(text); scanner.peek() != '\0';) {
        std::string name;
        while (scanner.atLetter()) name += scanner.take();
        if (scanner.peek() != '(') scanner.fail("a transform");
        scanner.take();
        std::vector<double> values;
        while (scanner.peek() != ')') values.push_back(scanner.number());
        scanner.take();
        result = result * transformNamed(name, values);
    }
    return result;
}

void drawSvgPath(std::string_view data, CurvePen& pen) {
    SvgScanner scanner(data);
    if (scanner.peek() != '\0' && (scanner.peek() | 0x20) != 'm') scanner.fail("a path that begins with M");
    Vec2 start = Vec2::Zero();
    Vec2 control = Vec2::Zero();  // The last of the curve before, which S and T mirror.
    char command = 'M';
    for (char previous = 'z'; scanner.peek() != '\0';) {
        if (scanner.atLetter()) {
            command = scanner.take();
        } else if (previous == 'm' || previous == 'z') {
            if (previous == 'z') scanner.fail("a command");
            command = command == 'm' ? 'l' : 'L';
        }
        const char kind = static_cast<char>(command | 0x20);
        const Vec2 here = previous == 'z' ? start : pen.position();
        const Vec2 origin = command == kind ? here : Vec2(0, 0);
        if (previous == 'z' && kind != 'm') pen.moveTo(start);
        if (kind == 'm') {
            start = origin + scanner.point();
            pen.moveTo(start);
        } else if (kind == 'l') {
            pen.lineTo(origin + scanner.point());
        } else if (kind == 'h') {
            pen.lineTo({origin.x() + scanner.number(), here.y()});
        } else if (kind == 'v') {
            pen.lineTo({here.x(), origin.y() + scanner.number()});
        } else if (kind == 'c' || kind == 's') {
            const Vec2 mirrored = previous == 'c' || previous == 's' ? Vec2(2 * here - control) : here;
            const Vec2 first = kind == 'c' ? Vec2(origin + scanner.point()) : mirrored;
            control = origin + scanner.point();
            pen.cubicTo(first, control, origin + scanner.point());
        } else if (kind == 'q' || kind == 't') {
            const Vec2 mirrored = previous == 'q' || previous == 't' ? Vec2(2 * here - control) : here;
            control = kind == 'q' ? Vec2(origin + scanner.point()) : mirrored;
            const Vec2 end = origin + scanner.point();
            pen.cubicTo((here + 2 * control) / 3, (end + 2 * control) / 3, end);
        } else if (kind == 'a') {
            drawSvgArc(scanner, origin, pen);
        } else if (kind == 'z') {
            pen.close();
        } else {
            throw InputError(fmt::format("\"{}\" is no path command", command));
        }
        previous = kind;
    }
}

}  // namespace burin

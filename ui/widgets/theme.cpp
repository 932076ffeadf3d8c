#include "ui/widgets/theme.h"

#include <QApplication>
#include <QFile>
#include <QIconEngine>
#include <QPainter>
#include <QPixmapCache>
#include <QSvgRenderer>

static void loadResources() { Q_INIT_RESOURCE(burin); }  // The macro works only outside namespaces.

namespace burin::ui {
namespace {

constexpr Theme kLight{.dark = false,
                       .window = 0xf3f4f7,
                       .panel = 0xffffff,
                       .field = 0xffffff,
                       .border = 0xd8dce3,
                       .text = 0x1d232b,
                       .muted = 0x626c7b,
                       .accent = 0x1668c7,
                       .button = 0x1668c7,
                       .good = 0x0b7d5a,
                       .warning = 0x9a6200,
                       .bad = 0xc4321f,
                       .skyTop = 0xfafbfd,
                       .skyBottom = 0xe1e6ed,
                       .grid = 0xcfd6df,
                       .part = 0xe3e7ed,
                       .edge = 0x39424e,
                       .stock = 0x7d5a2b};
constexpr Theme kDark{.dark = true,
                      .window = 0x1b1e23,
                      .panel = 0x23272e,
                      .field = 0x1a1d22,
                      .border = 0x383e49,
                      .text = 0xe4e7ec,
                      .muted = 0x99a3b1,
                      .accent = 0x62acff,
                      .button = 0x2a72d0,
                      .good = 0x45c79a,
                      .warning = 0xf0b64a,
                      .bad = 0xff8070,
                      .skyTop = 0x30363f,
                      .skyBottom = 0x181b20,
                      .grid = 0x363d48,
                      .part = 0xd0d6df,
                      .edge = 0x232932,
                      .stock = 0xb89460};

const Theme* currentTheme = &kLight;

QByteArray resource(const QString& name) {
    QFile file(":/" + name);
    return file.open(QFile::ReadOnly) ? file.readAll() : QByteArray();
}

/// The icons are drawn with "currentColor" and the light theme's accent; both are replaced.
class ThemedIcon : public QIconEngine {
public:
    ThemedIcon(QString name, Tone tone) : name_(std::move(name)), tone_(tone) {}

    QIconEngine* clone() const override { return new ThemedIcon(name_, tone_); }

    void paint(QPainter* painter, const QRect& rect, QIcon::Mode mode, QIcon::State state) override {
        painter->drawPixmap(rect, pixmap(rect.size() * painter->device()->devicePixelRatioF(), mode, state));
    }

    QPixmap pixmap(const QSize& size, QIcon::Mode mode, QIcon::State /*state*/) override {
        const QColor faded = mix(theme().panel, theme().muted, 0.5);
        const QString ink = (mode == QIcon::Disabled ? faded : colourOf(tone_)).name();
        const QString accent = (mode == QIcon::Disabled ? faded : QColor(theme().accent)).name();
        const QString key = name_ + ink + accent + QString::number(size.width());
        QPixmap image;
        if (QPixmapCache::find(key, &image)) return image;
        QByteArray svg = resource("icons/" + name_ + ".svg");
        svg.replace(QColor(kLight.accent).name().toUtf8(), accent.toUtf8()).replace("currentColor", ink.toUtf8());
        image = QPixmap(size);
        image.fill(Qt::transparent);
        QPainter painter(&image);
        QSvgRenderer(svg).render(&painter);
        painter.end();
        QPixmapCache::insert(key, image);
        return image;
    }

private:
    QString name_;
    Tone tone_;
};

QPalette paletteOf(const Theme& colours) {
    QPalette palette(colours.panel, colours.window);
    for (const auto role : {QPalette::WindowText, QPalette::Text, QPalette::ButtonText, QPalette::ToolTipText}) {
        palette.setColor(role, colours.text);
        palette.setColor(QPalette::Disabled, role, mix(colours.panel, colours.muted, 0.6));
    }
    palette.setColor(QPalette::Base, colours.panel);
    palette.setColor(QPalette::AlternateBase, colours.window);
    palette.setColor(QPalette::PlaceholderText, colours.muted);
    palette.setColor(QPalette::Link, colours.accent);
    palette.setColor(QPalette::Highlight, colours.button);
    palette.setColor(QPalette::HighlightedText, Qt::white);
    return palette;
}

QString styleSheetOf(const Theme& colours) {
    const std::vector<std::pair<const char*, QColor>> tokens{
        {"@window", colours.window},
        {"@panel", colours.panel},
        {"@field", colours.field},
        {"@border", colours.border},
        {"@text", colours.text},
        {"@muted", colours.muted},
        {"@accent", colours.accent},
        {"@button", colours.button},
        {"@good", colours.good},
        {"@warning", colours.warning},
        {"@bad", colours.bad},
        {"@faded", mix(colours.panel, colours.muted, 0.55)},
        {"@hover", mix(colours.panel, colours.text, 0.08)},
        {"@chosen", mix(colours.panel, colours.accent, 0.16)},
        {"@pressed", mix(colours.button, Qt::black, 0.15)},
        {"@paleGood", mix(colours.panel, colours.good, 0.13)},
        {"@paleWarning", mix(colours.panel, hue::kOrange, 0.16)},
        {"@paleBad", mix(colours.panel, colours.bad, 0.13)},
    };
    QString sheet = resource("style.qss");
    for (const auto& [token, colour] : tokens) sheet.replace(token, colour.name());
    return sheet;
}

}  // namespace

const Theme& theme() { return *currentTheme; }

Signal& themeChanged() {
    static Signal signal;
    return signal;
}

void applyTheme(bool dark) {
    loadResources();
    currentTheme = dark ? &kDark : &kLight;
    if (qApp->styleSheet().isEmpty()) QApplication::setStyle("Fusion");
    QApplication::setFont(uiFont(13));
    QApplication::setPalette(paletteOf(theme()));
    qApp->setStyleSheet(styleSheetOf(theme()));
    themeChanged().send();
}

QColor colourOf(Tone tone) {
    const std::array colours{theme().text, theme().accent, theme().good, theme().warning, theme().bad};
    return colours[std::size_t(tone)];
}

Rgb colourOf(MoveKind kind) {
    constexpr std::array kColours{hue::kOrange, hue::kVermilion, hue::kGreen, hue::kPurple, hue::kSky, hue::kBlue};
    return kColours[std::size_t(kind)];
}

QString labelOf(MoveKind kind) {
    constexpr std::array kLabels{"Rapid", "Plunge", "Lead", "Link", "Ramp", "Cut"};
    return kLabels[std::size_t(kind)];
}

Rgb axisColour(int axis) { return axis == 0 ? 0xe0483c : axis == 1 ? 0x2fa45a : 0x3584e4; }

QColor mix(const QColor& under, const QColor& over, double share) {
    const auto blend = [share](int a, int b) { return int(std::lround(std::lerp(a, b, share))); };
    return {blend(under.red(), over.red()), blend(under.green(), over.green()), blend(under.blue(), over.blue())};
}

QIcon icon(const QString& name, Tone tone) { return QIcon(new ThemedIcon(name, tone)); }

QIcon iconOf(Tone tone) {
    constexpr std::array kNames{"note", "note", "proven", "warning", "unsafe"};
    return icon(kNames[std::size_t(tone)], tone);
}

QFont uiFont(int pixels, QFont::Weight weight) {
    QFont font("Inter");
    font.setStyleHint(QFont::SansSerif);
    font.setPixelSize(pixels);
    font.setWeight(weight);
    return font;
}

QFont codeFont() {
    QFont font("DejaVu Sans Mono");
    font.setStyleHint(QFont::Monospace);
    font.setPixelSize(12);
    return font;
}

}  // namespace burin::ui

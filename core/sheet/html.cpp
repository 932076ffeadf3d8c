// The sheet as one HTML file, with no script and nothing to fetch.
#include <fmt/format.h>
#include <glib.h>

#include "core/io/text.h"
#include "core/sheet/content.h"

namespace burin::sheet {
namespace {

constexpr std::string_view kStyle = R"(
* { box-sizing: border-box; print-color-adjust: exact; -webkit-print-color-adjust: exact }
body { max-width: 960px; margin: 0 auto; padding: 32px 24px; color: #1d232b; background: #fff;
       font: 14px/1.4 Inter, system-ui, sans-serif; overflow-wrap: anywhere }
h1 { margin: 0; font-size: 32px; font-weight: 600 }
h2 { margin: 28px 0 0; padding-bottom: 4px; border-bottom: 1.5px solid; font-size: 19px; font-weight: 600;
     break-after: avoid }
h2 span { float: right; margin-top: 5px; font-size: 14px; font-weight: 400 }
h2 span, small, figcaption, footer, th, .name, .muted { color: #626c7b }
small, figcaption, footer, thead { font-size: 12px }
small { display: block; font-weight: 400 }
b, th { font-weight: 600 }
.kind { color: #1668c7; font-size: 12px; font-weight: 600 }
.verdict { float: right; margin: 20px 0 0 16px; padding: 7px 20px; border-radius: 20px; color: #fff; font-size: 16px }
table { width: 100%; border-collapse: collapse; table-layout: fixed }
tr, figure { break-inside: avoid }
.headline { margin-top: 14px; border-radius: 8px; background: #f3f4f7; font-size: 18px }
.headline td { padding: 10px 18px }
.figures { margin: 10px 0 }
figure { display: inline-block; width: 49%; margin: 0 }
figure + figure { margin-left: 2% }
figcaption { text-align: center }
img { display: block; width: 100% }
.facts { margin-bottom: 12px }
.facts td { padding: 2px 8px 2px 0; vertical-align: top }
.name { width: 12% }
.list th { padding: 4px; background: #f3f4f7 }
.list td { padding: 6px 4px; border-bottom: 1px solid #d8dce3 }
.left { text-align: left }
.right { text-align: right }
.note { margin: 7px 0 0 18px; text-indent: -18px }
.note i { display: inline-block; width: 8px; height: 8px; margin-right: 10px; border-radius: 4px }
footer { margin-top: 32px; padding-top: 8px; border-top: 1px solid #d8dce3 }
@media print { body { padding: 0; zoom: 0.75 } }
)";

std::string escaped(std::string_view text) {
    std::string safe;
    for (const char c : text) {
        if (std::string_view("&<>\"'").find(c) == std::string_view::npos)
            safe += c;
        else
            safe += fmt::format("&#{};", int(c));
    }
    return safe;
}

std::string imageTag(const Image& image, std::string_view description) {
    const std::string png = asPng(image);
    const std::unique_ptr<gchar, decltype(&g_free)> encoded(
        g_base64_encode(reinterpret_cast<const guchar*>(png.data()), png.size()), g_free);  // NOLINT
    return fmt::format(R"(<img alt="{}" src="data:image/png;base64,{}">)", escaped(description), encoded.get());
}

std::string factTable(const std::vector<Fact>& facts) {
    std::string html = "<table class=\"facts\">\n";
    const std::size_t half = (facts.size() + 1) / 2;
    for (std::size_t row = 0; row < half; ++row) {
        html += "<tr>";
        for (std::size_t i = row; i < facts.size(); i += half)
            html +=
                fmt::format("<td class=\"name\">{}</td><td>{}</td>", escaped(facts[i].name), escaped(facts[i].value));
        html += "</tr>\n";
    }
    return html + "</table>\n";
}

std::string listTable(const Section& section, const Context& context) {
    const auto side = [&](std::size_t i) { return section.columns[i].align == Align::Left ? "left" : "right"; };
    double total = 0;
    for (const Column& column : section.columns) total += column.share;
    std::string html = "<table class=\"list\">\n<thead><tr>";
    for (std::size_t i = 0; i < section.columns.size(); ++i)
        html += fmt::format(R"(<th class="{}" style="width: {:.1f}%">{}</th>)", side(i),
                            100 * section.columns[i].share / total, escaped(section.columns[i].title));
    html += "</tr></thead>\n";
    for (const std::vector<Cell>& row : section.rows) {
        context.checkpoint();
        html += "<tr>";
        for (std::size_t i = 0; i < row.size(); ++i) {
            std::string inside =
                row[i].image.width > 0 ? imageTag(row[i].image, section.columns[i].title) : escaped(row[i].text);
            if (isRowName(row, i)) inside = fmt::format("<b>{}</b>", inside);
            if (!row[i].detail.empty()) inside += fmt::format("<small>{}</small>", escaped(row[i].detail));
            html += fmt::format("<td class=\"{}\">{}</td>", side(i), inside);
        }
        html += "</tr>\n";
    }
    return html + "</table>\n";
}

std::string sectionHtml(const Section& section, const Context& context) {
    std::string html = fmt::format("<h2><span>{}</span>{}</h2>\n", escaped(section.aside), escaped(section.title));
    if (!section.figures.empty()) {
        html += "<div class=\"figures\">";
        for (const Figure& figure : section.figures) {
            context.checkpoint();
            html += fmt::format("<figure>{}<figcaption>{}</figcaption></figure>",
                                imageTag(figure.image, figure.caption), escaped(figure.caption));
        }
        html += "</div>\n";
    }
    if (!section.facts.empty()) html += factTable(section.facts);
    if (!section.rows.empty()) html += listTable(section, context);
    for (const Note& note : section.notes)
        html += fmt::format("<p class=\"note{}\"><i style=\"background: #{:06x}\"></i>{}</p>\n",
                            note.colour == kMuted ? " muted" : "", note.colour, escaped(note.text));
    return html;
}

}  // namespace

std::string asHtml(const Content& content, const Context& context) {
    std::string html = fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<title>{0} · {5}</title>
<style>{1}</style>
</head>
<body>
<b class="verdict" style="background: #{2:06x}">{3}</b>
<div class="kind">{6}</div>
<h1>{0}</h1>
<div class="muted">{4}</div>
<table class="headline"><tr>)",
                                   escaped(content.title), kStyle, content.verdictColour(), content.verdict(),
                                   escaped(content.subtitle), content.kind, upperCase(content.kind));
    for (const Fact& fact : content.headline)
        html += fmt::format("<td><small>{}</small><b>{}</b></td>", escaped(fact.name), escaped(fact.value));
    html += "</tr></table>\n";
    for (const Section& section : content.sections) html += sectionHtml(section, context);
    return html + fmt::format("<footer>Burin · {}</footer>\n</body>\n</html>\n", escaped(content.date));
}

}  // namespace burin::sheet

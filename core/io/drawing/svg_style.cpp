#include "core/io/drawing/svg_style.h"

#include <algorithm>
#include <ranges>
#include <span>

#include "core/base/number.h"
#include "core/io/text.h"

namespace burin {
namespace {

constexpr std::array kStyleProperties{"display",      "visibility",   "opacity", "fill",
                                      "fill-rule",    "fill-opacity", "stroke",  "stroke-opacity",
                                      "stroke-width", "clip-path",    "mask",    "transform"};

void declare(std::string_view text, SvgStyles::Properties& properties) {
    for (const std::string_view declaration : split(text, ';')) {
        const std::size_t colon = declaration.find(':');
        if (colon == std::string_view::npos) continue;
        const std::string_view value = declaration.substr(colon + 1);
        properties[lowerCase(trim(declaration.substr(0, colon)))] = trim(value.substr(0, value.find('!')));
    }
}

std::vector<std::string> wordsOfSelector(std::string_view selector) {
    std::vector<std::string> words(1);
    for (const char c : selector) {
        if (c > ' ' && c != '>') words.back() += c;
        if (c == '>') words.emplace_back(">");
        if (c == '>' || c == ' ' || c == '\n' || c == '\t') words.emplace_back();
    }
    std::erase(words, "");
    return words;
}

/// Such as "path.outline".
bool fitsOne(const pugi::xml_node& node, std::string_view simple) {
    while (!simple.empty()) {
        const std::string_view part = simple.substr(0, simple.find_first_of(".#", 1));
        simple.remove_prefix(part.size());
        const bool fits = part[0] == '#' ? part.substr(1) == node.attribute("id").value()
                          : part[0] == '.'
                              ? std::ranges::count(split(node.attribute("class").value(), ' '), part.substr(1)) > 0
                              : part == "*" || part == svgTagOf(node);
        if (!fits) return false;
    }
    return true;
}

/// Each step takes the nearest ancestor that fits.
bool fitsPath(pugi::xml_node node, std::span<const std::string> path) {
    bool direct = true;
    for (const std::string& step : std::views::reverse(path)) {
        if (step == ">") {
            direct = true;
            continue;
        }
        while (!direct && node && !fitsOne(node, step)) node = node.parent();
        if (!node || !fitsOne(node, step)) return false;
        node = node.parent();
        direct = false;
    }
    return true;
}

}  // namespace

std::string_view svgTagOf(const pugi::xml_node& node) {
    const std::string_view name = node.name();
    return name.starts_with("svg:") ? name.substr(4) : name;
}

void SvgStyles::addSheet(std::string_view text) {
    std::string selectors, body;
    int depth = 0;
    for (std::size_t i = 0; i < text.size(); ++i) {
        if (text.substr(i).starts_with("/*")) {
            i = std::min(text.find("*/", i + 2), text.size()) + 1;
        } else if (text[i] == '{') {
            ++depth;
        } else if (text[i] == '}' && depth > 0 && --depth == 0) {
            for (const std::string_view selector : split(selectors, ',')) {
                Rule rule{wordsOfSelector(selector)};
                if (rule.path.empty() || trim(selectors).starts_with('@')) continue;
                rule.weight =
                    int(10000 * std::ranges::count(selector, '#') + 100 * std::ranges::count(selector, '.') +
                        std::ranges::count_if(rule.path, [](const std::string& word) { return word[0] >= 'A'; }));
                declare(body, rule.properties);
                rules_.push_back(std::move(rule));
            }
            selectors.clear();
            body.clear();
        } else if (text[i] == ';' && depth == 0) {
            selectors.clear();
        } else {
            (depth > 0 ? body : selectors) += text[i];
        }
    }
    std::ranges::stable_sort(rules_, {}, &Rule::weight);
}

SvgStyles::Properties SvgStyles::of(const pugi::xml_node& node) const {
    Properties properties;
    for (const char* const name : kStyleProperties)
        if (const pugi::xml_attribute given = node.attribute(name)) properties[name] = trim(given.value());
    for (const Rule& rule : rules_)
        if (fitsPath(node, rule.path))
            for (const auto& [name, value] : rule.properties) properties[name] = value;
    declare(node.attribute("style").value(), properties);
    std::erase_if(properties, [](const auto& each) { return each.second.empty() || each.second == "inherit"; });
    return properties;
}

}  // namespace burin

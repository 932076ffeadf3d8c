// The style sheets of an SVG file. Not for use outside core/io.
#pragma once
#include <map>
#include <pugixml.hpp>
#include <string>
#include <vector>

namespace burin {

/// Without the prefix "svg:".
std::string_view svgTagOf(const pugi::xml_node& node);

/// Selectors of tags, classes and ids are followed, also for descendants and children; a rule with any other is
/// skipped.
class SvgStyles {
public:
    using Properties = std::map<std::string, std::string, std::less<>>;

    void addSheet(std::string_view text);

    /// What the element is given itself: by its attributes, then by the sheets, then by its own style.
    Properties of(const pugi::xml_node& node) const;

private:
    struct Rule {
        std::vector<std::string> path;  ///< From the outermost; ">" stands between a parent and its child.
        int weight = 0;
        Properties properties;
    };

    std::vector<Rule> rules_;  ///< The weakest first.
};

}  // namespace burin

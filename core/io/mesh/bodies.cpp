#include "core/io/mesh/bodies.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/io/text.h"

namespace burin {
namespace {

/// Marks the bodies that one word of a choice names. False when there is none.
bool markBodies(const MeshFile& file, std::string_view word, std::vector<bool>& chosen) {
    const std::optional<std::vector<double>> ends = parseNumbers(word, '-');
    if (ends && ends->size() <= 2 && ends->front() >= 1 && ends->front() <= ends->back() &&
        ends->back() <= double(chosen.size()) && word.find('.') == std::string_view::npos) {
        std::fill(chosen.begin() + std::ptrdiff_t(ends->front()) - 1, chosen.begin() + std::ptrdiff_t(ends->back()),
                  true);
        return true;
    }
    const std::string name = lowerCase(word);
    bool found = false;
    for (std::size_t i = 0; i < file.bodies.size(); ++i)
        if (isKeyword(file.bodies[i].name, name)) chosen[i] = found = true;
    return found;
}

}  // namespace

std::vector<std::size_t> bodiesNamed(const MeshFile& file, std::string_view choice) {
    choice = trim(choice);
    std::vector<bool> chosen(std::max<std::size_t>(file.bodies.size(), 1), choice.empty());
    if (!choice.empty() && !markBodies(file, choice, chosen))  // A name may hold a comma.
        for (const std::string_view word : split(choice, ','))
            if (!markBodies(file, trim(word), chosen))
                throw InputError(
                    fmt::format("there is no body {}; the file has {}", excerpt(trim(word)),
                                chosen.size() == 1 ? "only one" : fmt::format("bodies 1 to {}", chosen.size())));
    std::vector<std::size_t> bodies;
    for (std::size_t i = 0; i < file.bodies.size(); ++i)
        if (chosen[i]) bodies.push_back(i);
    return bodies;
}

std::string choiceOfBodies(const std::vector<std::size_t>& bodies) {
    std::string choice;
    for (std::size_t i = 0, last = 0; i < bodies.size(); i = ++last) {
        while (last + 1 < bodies.size() && bodies[last + 1] == bodies[last] + 1) ++last;
        choice += fmt::format("{}{}", i > 0 ? "," : "", bodies[i] + 1);
        if (last > i) choice += fmt::format("-{}", bodies[last] + 1);
    }
    return choice;
}

MeshFile withBodies(const MeshFile& file, const std::vector<std::size_t>& bodies) {
    MeshFile chosen{.warnings = file.warnings, .statesUnit = file.statesUnit, .cadFaces = file.cadFaces};
    for (std::size_t i = 0; i < file.bodies.size(); ++i)
        if (!std::ranges::binary_search(bodies, i))
            for (const std::string& warning : file.bodies[i].warnings) std::erase(chosen.warnings, warning);
    constexpr std::uint32_t kUnused = 0xFFFFFFFF;
    std::vector<std::uint32_t> renumbered(file.mesh.vertices.size(), kUnused);
    for (const std::size_t index : bodies) {
        const MeshBody& body = file.bodies[index];
        chosen.bodies.push_back(body);
        chosen.bodies.back().firstTriangle = chosen.mesh.triangles.size();
        for (std::size_t t = body.firstTriangle; t < body.endTriangle; ++t) {
            for (std::uint32_t& vertex : chosen.mesh.triangles.emplace_back(file.mesh.triangles[t])) {
                if (renumbered[vertex] == kUnused) {
                    renumbered[vertex] = std::uint32_t(chosen.mesh.vertices.size());
                    chosen.mesh.vertices.push_back(file.mesh.vertices[vertex]);
                }
                vertex = renumbered[vertex];
            }
            if (!file.cadFaceOfTriangle.empty()) chosen.cadFaceOfTriangle.push_back(file.cadFaceOfTriangle[t]);
        }
        chosen.bodies.back().endTriangle = chosen.mesh.triangles.size();
    }
    return chosen;
}

}  // namespace burin

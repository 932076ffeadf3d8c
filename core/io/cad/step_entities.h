// The entities of a STEP file, as far as Burin reads them itself: units, and shapes that are already triangles.
#pragma once
#include <map>
#include <optional>

#include "core/base/units.h"
#include "core/io/mesh/mesh_formats.h"

namespace burin {

/// Errors are InputErrors with the cause alone.
class StepEntities {
public:
    /// `text` is as `cleanStepText` gives it, and must outlive this.
    explicit StepEntities(std::string_view text);

    /// For "#12", all that follows its equals sign.
    std::string_view operator[](std::string_view reference) const;
    /// The references of the entities that are, or have as a part, one of this type. In the file's order.
    std::vector<std::string_view> ofType(std::string_view type) const;

    /// The millimetres in one unit of a representation context.
    double unitOf(std::string_view context) const;
    /// The reference of its unit of length.
    std::string_view lengthUnitOf(std::string_view context) const;

private:
    std::vector<std::string_view> order_;
    std::map<std::string_view, std::string_view> bodies_;
};

/// What stands between the commas of the first list in `text`.
std::vector<std::string_view> stepList(std::string_view text);

/// The text with `unit` in place of each unit of length that its shapes state.
std::string withStepUnit(const std::string& text, LengthUnit unit);

/// False, having added nothing, when the file has true faces or no tessellated shape.
bool readTessellatedStep(std::string_view text, MeshBuilder& builder);

}  // namespace burin

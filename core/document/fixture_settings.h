#pragma once
#include "core/base/units.h"
#include "core/document/form.h"
#include "core/document/job.h"

namespace burin {

/// An entry of `job.fixtures`. Each member's meaning is its help.
struct FixtureSettings {
    enum class Shape { Vice, Box, File, Base };

    std::string name;
    bool enabled = true;
    Shape shape = Shape::Vice;
    std::optional<int> setup;

    int closingAxis = 1;
    double grip = 0, jawThickness = 0, jawHeight = 0;
    std::optional<double> jawWidth;

    std::optional<Box3> box;

    std::optional<std::string> file;
    std::optional<LengthUnit> workUnit;  ///< Nothing for a body that is drawn in the coordinates of the part's file.
    double turn = 0;
    Vec3 shift = Vec3::Zero();

    void declare(Form& form);
};

/// Appends a "vice", a "box", a "file" or a "base", under a name of its own. Throws InputError for another shape.
Parameters& appendFixture(Job& job, std::string_view shape);

}  // namespace burin

#pragma once

#include "core/document/form.h"
#include "core/io/drawing/drawing_file.h"

namespace burin {

/// The drawing that an operation takes its outline from, while its parameter "source" is "drawing".
struct DrawingSource {
    std::optional<std::string> file;
    std::string layers;
    std::optional<LengthUnit> unit;
    double gap = 0, scale = 1;

    void declare(Form& form);
    DrawingOptions options() const;
};

}  // namespace burin

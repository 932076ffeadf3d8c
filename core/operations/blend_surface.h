// One of a blend's two surfaces, from a file or from the part.
#pragma once
#include "core/blend/sheet.h"
#include "core/document/workpiece.h"
#include "core/nc/read/machining_file.h"

namespace burin {

/// Immutable, and safe to share between threads.
struct BlendSurface {
    Sheet sheet;
    std::string name;  ///< For messages.
    bool ofPart = false;
    std::vector<std::string> warnings;
};

struct BlendSource {
    enum class Kind { File, Area, Painted };

    Kind kind = Kind::File;
    std::optional<std::string> file;  ///< A mesh or machining data, in work coordinates.
    std::optional<Vec3> at;           ///< The area is the part round this point, as far as the next crease.
    std::string paint;                ///< Strokes on the part, in its file's coordinates.
};

/// `word` is "first" or "second". Throws InputError when the source gives no surface.
BlendSurface readBlendSurface(const BlendSource& source, const std::string& word, const Workpiece& workpiece,
                              double creaseAngle, const MachiningFileOptions& options, const Context& context);

}  // namespace burin

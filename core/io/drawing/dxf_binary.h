#pragma once
#include <string>
#include <string_view>

namespace burin {

bool isBinaryDxf(std::string_view bytes);

/// The same groups as a text DXF has them. Throws InputError with the byte's place when the file is broken.
std::string binaryDxfAsText(std::string_view bytes);

}  // namespace burin

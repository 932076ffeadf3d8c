#include "core/base/error.h"

#include <fmt/format.h>

#include <filesystem>

namespace burin {

void failInvariant(std::string_view what, const std::source_location& where) {
    throw std::logic_error(fmt::format("internal error: {} ({}:{})", what,
                                       std::filesystem::path(where.file_name()).filename().string(), where.line()));
}

}  // namespace burin

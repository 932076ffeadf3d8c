// The syntax of a text DXF file: pairs of lines, a code and a value, in records that each begin with code 0.
#pragma once
#include <string>
#include <string_view>
#include <vector>

#include "core/base/context.h"
#include "core/base/vec.h"
#include "core/io/text.h"

namespace burin {

struct DxfGroup {
    int code = 0;
    std::string_view value;
    std::size_t line = 0;

    /// With a decimal point or comma. Throws InputError for what is no finite number.
    double number() const;
};

struct DxfRecord {
    std::string type;  ///< In upper case.
    std::size_t line = 0;
    std::vector<DxfGroup> groups;

    const DxfGroup* find(int code) const;
    std::string_view text(int code) const;
    double number(int code, double otherwise) const;
    double number(int code) const;  ///< Throws InputError when it is absent.
    int integer(int code, int otherwise = 0) const;
    std::vector<double> numbers(int code) const;

    /// The point whose X has that code; Y and Z follow by tens.
    Vec3 point(int code) const;
    Vec3 point(int code, const Vec3& otherwise) const;
    std::vector<Vec3> points(int code) const;

    [[noreturn]] void fail(std::string_view cause) const;
};

/// The records refer to `text`. Throws InputError for what is no DXF, or is cut short.
std::vector<DxfRecord> parseDxfRecords(std::string_view text, const Context& context);

}  // namespace burin

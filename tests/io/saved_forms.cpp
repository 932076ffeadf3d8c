#include "tests/io/saved_forms.h"

#include <zip.h>

#include "core/base/file.h"
#include "tests/support/files.h"

namespace burin::test {

std::string swapped(std::string text, std::string_view from, std::string_view to) {
    for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size()))
        text.replace(at, from.size(), to);
    return text;
}

std::string widened(std::string_view ascii, std::size_t width, bool bigEndian) {
    std::string bytes(width * ascii.size(), '\0');
    for (std::size_t i = 0; i < ascii.size(); ++i) bytes[width * i + (bigEndian ? width - 1 : 0)] = ascii[i];
    return bytes;
}

std::vector<std::string> savedForms(const std::string& text) {
    return {"\xEF\xBB\xBF" + swapped(text, "\n", "\r\n"), "\xFF\xFE" + widened(text, 2, false), widened(text, 2, true),
            swapped(text, "\n", "\r") + "\x1A", "\n" + swapped(text, "\n", " \n\n")};
}

std::string zipped(const std::vector<std::pair<std::string, std::string>>& entries) {
    const Scratch scratch;
    zip_t* const archive = zip_open((scratch / "a.zip").c_str(), ZIP_CREATE, nullptr);
    for (const auto& [name, bytes] : entries)
        zip_file_add(archive, name.c_str(), zip_source_buffer(archive, bytes.data(), bytes.size(), 0), 0);
    zip_close(archive);
    return readFile(scratch / "a.zip");
}

}  // namespace burin::test

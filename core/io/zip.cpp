#include "core/io/zip.h"

#include <fmt/format.h>
#include <zip.h>

#include <algorithm>

#include "core/base/error.h"
#include "core/io/text.h"

namespace burin {

ZipArchive::ZipArchive(std::string_view bytes, std::size_t mostUnzipped)
    : archive_(nullptr, zip_discard),
      limit_(std::min(mostUnzipped, std::max<std::size_t>(64'000'000, kMostZipRatio * bytes.size()))) {
    zip_error_t error;
    zip_error_init(&error);
    zip_source_t* const source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, &error);
    if (source != nullptr) archive_.reset(zip_open_from_source(source, ZIP_RDONLY, &error));
    const std::string cause = zip_error_strerror(&error);
    zip_error_fini(&error);
    if (archive_) return;
    zip_source_free(source);
    throw InputError(fmt::format("the zip archive is cut off or damaged ({})", cause));
}

std::vector<std::string> ZipArchive::names() const {
    std::vector<std::string> all;
    for (zip_int64_t i = 0; i < zip_get_num_entries(archive_.get(), 0); ++i)
        if (const char* const name = zip_get_name(archive_.get(), zip_uint64_t(i), 0)) all.emplace_back(name);
    return all;
}

std::optional<std::string> ZipArchive::read(const std::string& name, const Context& context) {
    zip_stat_t entry;
    if (zip_stat(archive_.get(), name.c_str(), ZIP_FL_NOCASE, &entry) != 0) return std::nullopt;
    const auto fail = [&](std::string_view cause) { throw InputError(fmt::format("{}: {}", oneLine(name), cause)); };
    if (entry.size > limit_ - unzipped_)
        fail(fmt::format("it unpacks to {} MB; the limit for this archive is {} MB", entry.size / 1'000'000,
                         limit_ / 1'000'000));
    unzipped_ += entry.size;
    const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(zip_fopen_index(archive_.get(), entry.index, 0),
                                                                 zip_fclose);
    if (!file) fail(fmt::format("cannot be unpacked ({})", zip_strerror(archive_.get())));
    // Read on past the size announced: only the true end brings the checksum's verdict.
    std::string bytes;
    bytes.reserve(entry.size + 1);
    for (zip_int64_t got = 1; got > 0;) {
        context.report(double(bytes.size()) / double(entry.size + 1));
        const std::size_t size = bytes.size();
        bytes.resize(std::min<std::size_t>(size + (1 << 20), entry.size + 1));
        got = zip_fread(file.get(), &bytes[size], bytes.size() - size);
        if (got < 0) fail(fmt::format("it is damaged ({})", zip_file_strerror(file.get())));
        bytes.resize(size + std::size_t(got));
        if (bytes.size() > entry.size) fail("it is damaged: it holds more than it announces");
    }
    return bytes;
}

}  // namespace burin

#pragma once
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/base/context.h"

struct zip;

namespace burin {

/// What one archive may unpack to in all.
inline constexpr std::size_t kMostUnzippedBytes = 4'000'000'000;
/// Above 64 MB, it may also be no more than this many times its own size. Meshes pack about 6 to 1.
inline constexpr std::size_t kMostZipRatio = 100;

inline bool isZip(std::string_view bytes) { return bytes.starts_with("PK\x03\x04"); }

/// A zip archive in memory. Throws InputError with the cause, to which the caller adds the file's name.
class ZipArchive {
public:
    /// `bytes` must outlive it.
    explicit ZipArchive(std::string_view bytes, std::size_t mostUnzipped = kMostUnzippedBytes);

    std::vector<std::string> names() const;

    /// The entry of that name, in any letter case; nothing when there is none.
    std::optional<std::string> read(const std::string& name, const Context& context = {});

private:
    std::unique_ptr<zip, void (*)(zip*)> archive_;
    std::size_t limit_, unzipped_ = 0;
};

}  // namespace burin

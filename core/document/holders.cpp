#include "core/document/holders.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace burin {
namespace {

struct ChuckSize {
    double widestShank, nose, body, noseLength;
};

/// ER11 to ER40. The nose is the nut; the body is the thread that it screws on to.
constexpr std::array<ChuckSize, 6> kColletChucks{{{7, 19, 14, 11.5},
                                                  {10, 28, 22, 17.5},
                                                  {13, 34, 25, 19.5},
                                                  {16, 42, 32, 20},
                                                  {20, 50, 40, 22.5},
                                                  {26, 63, 50, 29}}};

constexpr std::array<ChuckSize, 7> kShrinkChucks{{{3, 11, 15, 25},
                                                  {4, 14, 22, 51},
                                                  {8, 21, 27, 38},
                                                  {12, 24, 32, 51},
                                                  {16, 27, 34, 44},
                                                  {20, 33, 42, 57},
                                                  {32, 44, 53, 57}}};

}  // namespace

std::string colletChuckFor(double shank) {
    const auto* const size = std::ranges::lower_bound(kColletChucks, shank, {}, &ChuckSize::widestShank);
    if (size == kColletChucks.end()) return fmt::format("{}@0", std::max(63.0, shank));  // An arbor.
    return fmt::format("{0}@0/{0}@{1}/{2}@{1}", size->nose, size->noseLength, size->body);
}

std::string shrinkChuckFor(double shank) {
    const ChuckSize& size =
        *std::ranges::lower_bound(kShrinkChucks, std::min(shank, 32.0), {}, &ChuckSize::widestShank);
    return fmt::format("{}@0/{}@{}", size.nose, size.body, size.noseLength);
}

}  // namespace burin

// The library that Burin comes with.
#include <cmath>

#include <fmt/format.h>
#include <numeric>
#include "core/base/number.h"
#include "core/document/holders.h"
#include "core/document/tool_library.h"

namespace burin {
namespace {

constexpr double kInchInMm = 25.4;

/// In thousandths of an inch, from #1 and from A.
constexpr std::array kNumberDrills{228.0, 221.0, 213.0, 209.0, 205.5, 204.0, 201.0, 199.0, 196.0, 193.5,
                                   191.0, 189.0, 185.0, 182.0, 180.0, 177.0, 173.0, 169.5, 166.0, 161.0,
                                   159.0, 157.0, 154.0, 152.0, 149.5, 147.0, 144.0, 140.5, 136.0, 128.5,
                                   120.0, 116.0, 113.0, 111.0, 110.0, 106.5, 104.0, 101.5, 99.5,  98.0,
                                   96.0,  93.5,  89.0,  86.0,  82.0,  81.0,  78.5,  76.0,  73.0,  70.0};
constexpr std::array kLetterDrills{234, 238, 242, 246, 250, 257, 261, 266, 272, 277, 281, 290, 295,
                                   302, 316, 323, 332, 339, 348, 358, 368, 377, 386, 397, 404, 413};

class Cabinet {
public:
    void add(std::string name, const std::string& spec, int flutes, std::string (*chuckFor)(double) = colletChuckFor) {
        Tool tool = parseTool(spec);
        setHolderOutline(tool, chuckFor(tool.shankDiameter > 0 ? tool.shankDiameter : tool.diameter));
        tools.push_back({std::move(name), tool, flutes});
    }

    /// Of jobber length: the flutes of DIN 338 grow as the diameter to the power of two thirds.
    void addDrill(const std::string& size, double diameter) {
        const double flutes = std::round(17.5 * std::pow(diameter, 2.0 / 3));
        add("Drill " + size,
            fmt::format("cone:{}:118,flutes={},stickout={}", formatNumber(diameter, 4), flutes, flutes + 5), 2);
        tools.back().drill = true;
    }

    std::vector<LibraryTool> tools;
};

void addMills(Cabinet& cabinet) {
    cabinet.add("Flat 10", "flat:10,flutes=25,stickout=50", 3);
    cabinet.add("Flat 6", "flat:6,flutes=18,stickout=40", 3);
    cabinet.add("Flat 4", "flat:4,flutes=12,stickout=32", 3);
    cabinet.add("Bull-nose 10 R1", "bull:10:1,flutes=22,stickout=50", 4);
    cabinet.add("Ball 10", "ball:10,flutes=20,stickout=50", 2);
    cabinet.add("Ball 6", "ball:6,flutes=12,stickout=45", 2, shrinkChuckFor);
    cabinet.add("Ball 3", "ball:3,flutes=8,stickout=28", 2, shrinkChuckFor);
    cabinet.add("V-bit 6 90°", "cone:6:90,flutes=3,stickout=20", 2);
    cabinet.add("Face mill 50", "flat:50,flutes=6,shank=48,stickout=40", 5);
    cabinet.add("Flat 16", "flat:16,flutes=32,stickout=64", 3);
    cabinet.add("Flat 12", "flat:12,flutes=26,stickout=60", 3);
    cabinet.add("Flat 6 long", "flat:6,flutes=18,stickout=70", 3, shrinkChuckFor);
    cabinet.add("Flat 3", "flat:3,flutes=9,stickout=28", 3, shrinkChuckFor);
    cabinet.add("Flat 2", "flat:2,flutes=6,stickout=20", 2, shrinkChuckFor);
    cabinet.add("Flat 1/2 in", "flat:12.7,flutes=25.4,stickout=50", 3);
    cabinet.add("Flat 3/8 in", "flat:9.525,flutes=22.2,stickout=40", 3);
    cabinet.add("Flat 1/4 in", "flat:6.35,flutes=19,stickout=38", 3);
    cabinet.add("Flat 1/8 in", "flat:3.175,flutes=9.5,stickout=22", 2);
    cabinet.add("Bull-nose 6 R0.5", "bull:6:0.5,flutes=13,stickout=40", 4);
    cabinet.add("Chamfer 12 90°", "cone:12:90,flutes=6,stickout=40", 4);
    cabinet.add("Engraver 30° tip 0.2", "cone:3.175:30:0.2,flutes=5.6,stickout=18", 1);
}

void addHoleTools(Cabinet& cabinet) {
    cabinet.add("Spot drill 8 90°", "cone:8:90,flutes=12,stickout=40", 2);
    cabinet.tools.back().drill = true;
    for (int tenths = 10; tenths <= 130; ++tenths) cabinet.addDrill(formatNumber(tenths / 10.0), tenths / 10.0);
    for (int size = 4; size <= 32; ++size) {
        const int common = std::gcd(size, 64);
        cabinet.addDrill(fmt::format("{}/{} in", size / common, 64 / common), size * kInchInMm / 64);
    }
    for (std::size_t i = 0; i < kNumberDrills.size(); ++i)
        cabinet.addDrill(fmt::format("#{}", i + 1), kNumberDrills[i] * kInchInMm / 1000);
    for (std::size_t i = 0; i < kLetterDrills.size(); ++i)
        if (kLetterDrills[i] != 250)
            cabinet.addDrill(std::string(1, char('A' + i)), kLetterDrills[i] * kInchInMm / 1000);
    for (const int size : {3, 4, 5, 6, 8, 10, 12})
        cabinet.add(fmt::format("Reamer {} H7", size),
                    fmt::format("reamer:{},flutes={},stickout={}", size, 8 + 3 * size, 20 + 6 * size), 6);
    for (const auto& [size, pitch] :
         {std::pair(3, 0.5), {4, 0.7}, {5, 0.8}, {6, 1.0}, {8, 1.25}, {10, 1.5}, {12, 1.75}})
        cabinet.add(fmt::format("Tap M{}", size),
                    fmt::format("tap:{}:{},flutes={},stickout={}", size, pitch, 6 + 3 * size, 20 + 3 * size), 3);
    cabinet.add("Tap 1/4-20 UNC", "tap:6.35:1.27,flutes=25,stickout=40", 3);
    cabinet.add("Thread mill 6 × 1.25", "threadmill:6:1.25,flutes=20,stickout=30", 3);
    cabinet.add("Thread mill 8 × 1.5", "threadmill:8:1.5,flutes=24,stickout=35", 3);
}

}  // namespace

std::vector<LibraryTool> defaultTools() {
    Cabinet cabinet;
    addMills(cabinet);
    addHoleTools(cabinet);
    return std::move(cabinet.tools);
}

}  // namespace burin

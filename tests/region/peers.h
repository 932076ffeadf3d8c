// Other opinions on an offset, and the cases' files, for the tests and the benchmark.
#pragma once
#include <filesystem>
#include <memory>

#include "core/region/region.h"

namespace burin::test {

/// The loops of a JSON case, as they stand in the file.
std::vector<Polyline2> loopsInFile(const std::filesystem::path& path);

/// Clipper's offset, with the region's arcs and the round joins as chords within `tolerance`.
Region clipperOffset(const Region& region, double distance, double tolerance);

/// A region in GEOS's hands, its arcs as chords within `tolerance`.
class GeosRegion {
public:
    GeosRegion(const Region& region, double tolerance);

    /// GEOS's buffer, with the fewest chords that keep its round joins within the tolerance.
    GeosRegion buffer(double distance) const;
    double area() const;

private:
    GeosRegion(std::shared_ptr<void> geometry, double tolerance)
        : geometry_(std::move(geometry)), tolerance_(tolerance) {}

    std::shared_ptr<void> geometry_;
    double tolerance_;
};

}  // namespace burin::test

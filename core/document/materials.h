// The table that planning takes its feeds and speeds from, and the proof its cutting forces.
#pragma once
#include <filesystem>
#include <span>
#include <vector>

#include "core/document/job_machine.h"
#include "core/stock/load.h"

namespace burin {

/// The columns of the table: "name", "cutting_speed", "chip", "stepdown", "stepover", "coolant", "specific_force"
/// and "force_exponent". A row is a Parameters of these.
std::span<const ParameterSpec> materialColumns();

/// Cautious values for carbide cutters.
std::vector<Parameters> defaultMaterials();

/// Where the user's own table is kept, beside the tool library.
std::filesystem::path materialsPath();

/// A row without a cutting force takes that of the built-in one of its name. Throws InputError with the file, the row
/// and the cause.
std::vector<Parameters> loadMaterials(const std::filesystem::path& path);

/// Atomic. Throws InputError, as for two rows of one name.
void saveMaterials(std::span<const Parameters> materials, const std::filesystem::path& path);

/// The user's own table, or the defaults while there is none.
std::vector<Parameters> userMaterials();

/// In any letter case, with dashes for spaces or not. Throws InputError with the names that there are.
const Parameters& materialNamed(std::span<const Parameters> materials, std::string_view name);

/// The row of the user's table that the job states, if there is one.
std::optional<Parameters> statedMaterialOf(const Job& job);

/// That of the job's material, as far as it is known; else aluminium's.
CuttingForce cuttingForceOf(const Job& job);

/// A wide flat cutter with short flutes.
bool isFaceMill(const Tool& tool);

struct CuttingData {
    double speed = 0, feed = 0, plungeFeed = 0;
    double stepdown = 0, stepover = 0;  ///< For roughing.
    double fullFeed = 0;  ///< Without the sparing of a slender tool, for feeds by load, which heed its bending.
};

/// For an entry of `job.tools`, whose own feeds and speed go before the table's. A slender tool is spared. Where the
/// machine limits the feed or the speed, the other falls with it, so that the chip stays the same.
CuttingData cuttingDataFor(const Parameters& material, const Parameters& toolEntry, const MachineLimits& limits);

/// Gives an operation the feeds and speed of its tool, and of the job's material where that is stated.
void takeFeeds(const Job& job, Parameters& operation);

}  // namespace burin

// CC and CL data as the description of a surface.
#pragma once
#include <filesystem>
#include <optional>
#include <string>

#include "core/blend/machining_data.h"

namespace burin {

enum class DataKind { AsInFile, Locations, Contacts };

struct MachiningFileOptions {
    DataKind kind = DataKind::AsInFile;
    std::optional<double> cutterRadius;  ///< Of CL data, whatever the file says.
    double assumedRadius = 0;            ///< Of CL data whose file names no cutter.
};

struct MachiningFile {
    MachiningData data;
    std::vector<std::string> warnings;
};

/// Reads APT, G-code, or columns of x y z or x y z i j k with blank lines between passes. As in the file, three numbers
/// are the tip of a ball, and six are a contact and its normal unless a cutter is named. Of several cutters, the ball
/// that moves most is taken. Throws InputError with the file, the line and the cause.
MachiningFile readMachiningData(const std::filesystem::path& path, const MachiningFileOptions& options,
                                const Context& context = {});

}  // namespace burin

// A job's motion as APT data.
#pragma once
#include "core/pipeline/compute.h"

namespace burin {

class SetupModel;

enum class ExportForm { Gcode, Locations, Contacts };

/// By the extension: .cl, .apt, .cls and .ncl are CL data, .cc is CC data, and all else is G-code.
ExportForm exportFormOf(const std::filesystem::path& path);

/// The blocks of the job's program as CL or CC data, with what is unchecked and accepted in the header. The text is
/// read back and compared with the blocks. Throws InputError for CC data of a cutter that is not a ball.
std::string aptOfProgram(const Job& job, const JobResult& result, ExportForm form, const Context& context = {});

/// The same for some of its blocks, such as those of one file.
std::string aptOfBlocks(const Job& job, const JobResult& result, std::span<const Block> blocks, ExportForm form,
                        const Context& context = {});

struct BlendData {
    std::string text;
    Proof proof;  ///< Of the text, as read back.
    std::size_t moves = 0;
    std::vector<std::string> warnings;
};

/// The passes of a job whose one operation is a blend, from the first point on the blend to the last.
BlendData aptOfBlend(const Job& job, const SetupModel& model, ExportForm form, const Context& context = {});

}  // namespace burin

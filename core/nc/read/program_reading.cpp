#include "core/nc/read/program_reading.h"
#include "core/toolpath/table_axes.h"

namespace burin {

Tool endMill(double diameter, double corner) {
    if (corner <= 0) return {.shape = ToolShape::Flat, .diameter = diameter};
    if (corner > 0.499 * diameter) return {.shape = ToolShape::Ball, .diameter = diameter};  // Files round both.
    return {.shape = ToolShape::Bull, .diameter = diameter, .cornerRadius = corner};
}

std::vector<std::string_view> linesOf(std::string_view text) {
    std::vector<std::string_view> lines;
    std::size_t start = 0;
    for (std::size_t i = 0; i < text.size(); ++i) {
        if (text[i] != '\n' && (text[i] != '\r' || (i + 1 < text.size() && text[i + 1] == '\n'))) continue;
        lines.push_back(text.substr(start, i + 1 - start));
        start = i + 1;
    }
    if (start < text.size()) lines.push_back(text.substr(start));
    return lines;
}

void intoTableAxes(ProgramReading& reading, const Linkage& linkage, const std::map<int, Tool>& tools) {
    Program& program = reading.program;
    if (linkage.isPlain() || reading.format == ProgramFormat::Apt || !program.linkage.isPlain()) return;
    program.linkage = linkage;
    std::vector<Block> blocks;
    std::vector<BlockSource> sources;
    auto change = program.changes.begin();
    for (std::size_t i = 0; i < program.blocks.size(); ++i) {
        const Block& block = program.blocks[i];
        if (block.tipControlled)
            blocks.push_back(block);
        else
            appendInTableAxes(block, linkage.withTool(tools.at(block.tool).stickout), blocks);
        if (!reading.sources.empty()) sources.resize(blocks.size(), reading.sources[i]);
        for (; change != program.changes.end() && change->block == i; ++change) change->block = blocks.size() - 1;
    }
    program.blocks = std::move(blocks);
    reading.sources = std::move(sources);
}

}  // namespace burin

#include "core/nc/post/apt_writer.h"

#include <fmt/format.h>

#include <utility>

#include "core/nc/post/post.h"

namespace burin {
namespace {

void appendTriple(std::string& text, char before, const Vec3& triple) {
    const Vec3 rounded = (triple * 1e6).array().round() / 1e6 + 0.0;  // Adding zero turns -0 into 0.
    fmt::format_to(std::back_inserter(text), "{}{:.6f},{:.6f},{:.6f}", before, rounded.x(), rounded.y(), rounded.z());
}

/// Diameter and corner radius; a cone or a taper needs all seven of APT's numbers.
std::string cutterRecord(const Tool& tool) {
    const double radius = tool.diameter / 2, half = radians(tool.angle / 2), tip = tool.tipDiameter / 2;
    const auto seven = [](std::array<double, 7> n) { return fmt::format("CUTTER/{:.6f}\n", fmt::join(n, ",")); };
    if (tool.shape == ToolShape::Cone) {
        const double flat = tool.flatTipDiameter / 2, height = (radius - flat) / std::tan(half);
        if (flat > 0) return seven({2 * flat, 0, flat, 0, 0, tool.angle / 2, height});
        return seven({tool.diameter, 0, radius, height, 90 - tool.angle / 2, 0, std::max(height, tool.fluteLength)});
    }
    if (tool.shape == ToolShape::Taper) {
        const double atTip = tip * std::tan(kPi / 4 - half / 2);
        return seven({2 * atTip, tip, 0, tip, 0, tool.angle / 2, (radius - atTip) / std::tan(half)});
    }
    const double corner = tool.shape == ToolShape::Ball   ? radius
                          : tool.shape == ToolShape::Bull ? tool.cornerRadius
                                                          : 0;
    return fmt::format("CUTTER/{:.6f},{:.6f}\n", tool.diameter, corner);
}

void appendCircle(std::string& text, const Block& block) {
    const int normal = axesOf(block.move.plane).normal;
    Vec3 centre = block.move.centre;
    centre[normal] = block.from[normal];
    text += "CIRCLE";
    appendTriple(text, '/', centre);
    appendTriple(text, ',', Vec3::Unit(normal) * (block.move.curve == Curve::Anticlockwise ? 1 : -1));
    text += fmt::format(",{:.6f}\n", (block.from - centre).norm());
}

}  // namespace

std::string aptText(std::span<const Block> blocks, const AptSettings& settings, const Context& context) {
    std::string text = "PARTNO/";
    for (const char letter : settings.title.substr(0, 60))
        text += std::isalnum(static_cast<unsigned char>(letter)) != 0 || letter == '.' ? letter : '_';
    text += "\nUNITS/MM\n";
    if (settings.contactOf) text += "PPRINT/CC DATA - TIP, TOOL AXIS, CONTACT POINT, NORMAL\nMULTAX/ON\n";
    if (settings.withAxes) text += "MULTAX/ON\n";
    const Block* last = nullptr;
    double feed = 0;
    Pass points;
    for (std::size_t i = 0; i < blocks.size(); ++i) {
        const Block& block = blocks[i];
        if (i % 16 == 0) context.report(double(i) / double(blocks.size()));
        if (!hasPlace(blocks, i)) continue;
        if (last == nullptr || last->tool != block.tool)
            text += cutterRecord(settings.tools.at(block.tool)) + fmt::format("LOADTL/{}\n", block.tool);
        if (last == nullptr || last->operation != block.operation || last->tool != block.tool ||
            last->speed != block.speed)
            text += fmt::format("SPINDL/{:.0f},RPM,CLW\n", settings.speedOf(block));
        last = &block;
        const bool rapid = block.move.kind == MoveKind::Rapid;
        if (rapid) text += "RAPID\n";
        if (!rapid && std::exchange(feed, block.move.feed) != block.move.feed)
            text += fmt::format("FEDRAT/{:.3f},MMPM\n", feed);
        points.clear();
        if (settings.contactOf) {
            appendChords(block.from, block.move, settings.chordDeviation, points);
        } else {
            if (block.move.curve != Curve::Line) appendCircle(text, block);
            points.push_back(block.move.to);
        }
        for (const Vec3& tip : points) {
            text += "GOTO";
            appendTriple(text, '/', tip);
            if (settings.contactOf || settings.withAxes) appendTriple(text, ',', block.move.axis);
            if (settings.contactOf) {
                if (const std::optional<Contact> contact = rapid ? std::nullopt : settings.contactOf(block, tip)) {
                    appendTriple(text, ',', contact->point);
                    appendTriple(text, ',', contact->normal);
                }
            }
            text += '\n';
        }
    }
    text += "FINI\n";
    return text;
}

int addAptRemarks(std::string& text, std::span<const std::string> remarks) {
    std::string records;
    for (const std::string& remark : remarks) {
        for (const std::string_view line : remarkLines(remark)) {
            records += "PPRINT/";
            for (const char c : line) records += c >= ' ' && c <= '~' && c != '$' ? c : '_';  // A $ would go on.
            records += '\n';
        }
    }
    text.insert(text.find('\n') + 1, records);
    return int(std::ranges::count(records, '\n'));
}

}  // namespace burin

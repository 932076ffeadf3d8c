// A libFuzzer target for each parser written here. BURIN_FUZZ names the one to run; without it, they are listed.
// A parser may only read its input or throw InputError. Anything else ends the run, and run.py keeps the input.
#include <zip.h>

#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <map>

#include "core/base/error.h"
#include "core/blend/canvas.h"
#include "core/document/job_file.h"
#include "core/document/machine_file.h"
#include "core/document/materials.h"
#include "core/document/tool_library.h"
#include "core/io/cad/step_entities.h"
#include "core/io/drawing/drawing_file.h"
#include "core/io/mesh/bodies.h"
#include "core/io/mesh/compound_file.h"
#include "core/io/mesh/mesh_formats.h"
#include "core/io/tools/tool_file.h"
#include "core/io/tools/tool_import.h"
#include "core/nc/post/description.h"
#include "core/nc/read/machining_file.h"
#include "core/nc/read/program_file.h"
#include "core/operations/registry.h"

namespace burin {
namespace {

using Parser = std::function<void(const std::string& bytes)>;

/// In the working folder, which run.py makes for the run.
std::filesystem::path inFile(const std::string& bytes, const char* name) {
    std::ofstream(name, std::ios::binary) << bytes;
    return name;
}

/// So that changes reach the XML, and do not stop at the archive's checksum.
std::string inThreeMf(const std::string& model) {
    zip_source_t* const memory = zip_source_buffer_create(nullptr, 0, 0, nullptr);
    zip_t* const archive = zip_open_from_source(memory, ZIP_TRUNCATE, nullptr);
    zip_source_keep(memory);
    zip_file_add(archive, "3D/3dmodel.model", zip_source_buffer(archive, model.data(), model.size(), 0), 0);
    zip_set_file_compression(archive, 0, ZIP_CM_STORE, 0);
    zip_close(archive);
    std::string bytes(model.size() + 1024, '\0');
    zip_source_open(memory);
    bytes.resize(std::size_t(zip_source_read(memory, bytes.data(), bytes.size())));
    zip_source_close(memory);
    zip_source_free(memory);
    return bytes;
}

Parser meshParser(const char* name) {
    return [name](const std::string& bytes) {
        if (bytes.starts_with("ISO-10303-21")) return;  // Would start Open CASCADE.
        const MeshFile file = parseMesh(bytes, name);
        ensure(file.mesh.bounds().sizes().allFinite(), "a mesh has finite corners, which exist");
    };
}

Parser drawingParser(const char* name) {
    return [name](const std::string& bytes) { readDrawing(inFile(bytes, name), {.tolerance = 0.01}); };
}

Parser toolParser(const char* name) {
    return [name](const std::string& bytes) {
        for (const ImportedTool& entry : parseTools(bytes, name, {ToolShape::Flat, LengthUnit::Inch})) {
            if (!entry.tool) continue;
            try {
                Job job;
                addLibraryTool(job, parseOwnTools(ownToolsText(std::array{*entry.tool}), "").at(0));
            } catch (const InputError& error) {
                ensure(false, error.what());  // What was imported can be kept and used.
            }
        }
    };
}

/// An endless loop is stopped early: running each to the reader's own limit would leave no time for other inputs.
void parseProgram(const std::string& bytes) {
    int reports = 0;
    readProgram(bytes, {.rotary = true}, Context([&](double, std::string_view) {
                    if (++reports > 1) throw InputError("it runs too long to fuzz");
                }));
}

/// The small languages of flags and job values.
void parseWords(const std::string& bytes) {
    if (bytes.empty()) return;
    const std::string text = bytes.substr(1);
    if (bytes[0] == 't') parseTool(text);
    if (bytes[0] == 'b') bodiesNamed({.bodies = {{"a"}, {"b, c"}, {"3"}}}, text);
    if (bytes[0] == 'v') parseControlValues(text);
    if (bytes[0] == 's') readStrokes(text);
}

const std::map<std::string, Parser>& parsers() {
    static const std::map<std::string, Parser> all{
        {"stl", meshParser("a.stl")},
        {"obj", meshParser("a.obj")},
        {"ply", meshParser("a.ply")},
        {"off", meshParser("a.off")},
        {"3mf", meshParser("a.3mf")},
        {"model", [](const std::string& bytes) { meshParser("a.3mf")(inThreeMf(bytes)); }},
        {"step",
         [](const std::string& bytes) {
             const std::string text = cleanStepText(bytes, "a.step");
             if (MeshBuilder builder("a.step", {}); readTessellatedStep(text, builder)) builder.finish();
             withStepUnit(text, LengthUnit::Inch);
         }},
        {"igs", [](const std::string& bytes) { cleanIgesText(bytes, "a.igs"); }},
        {"compound", [](const std::string& bytes) { parseCompound(bytes, "a.compound"); }},
        {"dxf", drawingParser("a.dxf")},
        {"svg", drawingParser("a.svg")},
        {"json", drawingParser("a.json")},
        {"nc", parseProgram},
        {"cl", [](const std::string& bytes) { readProgram("GOTO/0,0,0\n" + bytes); }},
        {"cc", [](const std::string& bytes) { readMachiningData(inFile(bytes, "a.cc"), {.assumedRadius = 3}); }},
        {"tools", toolParser("a.tools")},
        {"tbl", toolParser("a.tbl")},
        {"burin", [](const std::string& bytes) { saveJob(loadJob(inFile(bytes, "a.burin")), "/dev/null"); }},
        {"post", [](const std::string& bytes) { readPostDescription(bytes, "a.post"); }},
        {"machine",
         [](const std::string& bytes) {
             Job job;
             loadMachine(inFile(bytes, "a.machine"), job.output);
         }},
        {"materials", [](const std::string& bytes) { loadMaterials(inFile(bytes, "a.materials")); }},
        {"words", parseWords},
    };
    return all;
}

const Parser* chosenParser = nullptr;

}  // namespace
}  // namespace burin

extern "C" int LLVMFuzzerInitialize(int* /*count*/, char*** /*words*/) {
    const char* const name = std::getenv("BURIN_FUZZ");
    if (name == nullptr || !burin::parsers().contains(name)) {
        for (const auto& parser : burin::parsers()) std::puts(parser.first.c_str());
        std::exit(name == nullptr ? 0 : 2);
    }
    burin::chosenParser = &burin::parsers().at(name);
    return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
    try {
        (*burin::chosenParser)(std::string(data, size));
    } catch (const burin::InputError&) {  // A refusal is a right answer.
    }
    return 0;
}

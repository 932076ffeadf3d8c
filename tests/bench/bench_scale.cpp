// How the time, the memory and the wait for a cancel of each operation grow with the triangles and the moves.
//
//     bench_scale TRIANGLES [--denser FACTOR] [OPERATION…]
//
// The part is a made mould, 100 mm square. `--denser` divides the stepovers, and so multiplies the moves.
// The drawing has a point for each ten triangles.
#include <fmt/format.h>
#include <unistd.h>

#include "core/base/error.h"
#include "core/base/file.h"
#include "core/base/parallel.h"
#include "core/blend/canvas.h"
#include "core/compound/interference.h"
#include "core/contact/probe.h"
#include "core/feature/cavities.h"
#include "core/io/drawing/drawing_file.h"
#include "core/io/mesh/compound_file.h"
#include "core/io/mesh/mesh_file.h"
#include "core/nc/read/program_file.h"
#include "core/pipeline/compute.h"
#include "core/pipeline/imported_program.h"
#include "core/pipeline/simulated.h"
#include "core/planner/auto_plan.h"
#include "core/region/offset.h"
#include "core/sheet/sheet.h"
#include "core/stock/simulation.h"
#include "core/verify/deviation.h"
#include "core/verify/program_repair.h"
#include "core/visibility/setup_plan.h"
#include "tests/bench/measure.h"
#include "tests/bench/mould.h"
#include "tests/bench/run_main.h"

namespace burin::bench {
namespace {

namespace fs = std::filesystem;

/// There is also "indexed", a plan for a tilting table.
constexpr std::array kUsualOperations{"obj",   "slice",    "drop",    "parallel", "waterline", "auto",  "pencil",
                                      "rough", "blend",    "setups",  "paint",    "drawing",   "study", "check",
                                      "plan",  "adaptive", "scallop", "plate",    "five"};

class ScaleBench {
public:
    ScaleBench(const fs::path& folder, double triangles, double denser) : folder_(folder), denser_(denser) {
        apart([&] { writeSheet(folder / "mould.stl", triangles, mouldHeight); });
        job_.part.set("file", (folder / "mould.stl").string());
        measure("read", [&](const Context& context) {
            workpiece_ = loadWorkpiece(job_, context);
            return fmt::format("{} triangles", workpiece_.source->triangles.size());
        });
    }

    void run(const std::string& name) const {
        if (name == "slice") return slice();
        if (name == "drop")
            return measure(name, [&](const Context& context) {
                return fmt::format("{} points", dropGrid(Probe(*workpiece_.tree, assemblyOf({})), 300, context).size());
            });
        if (name == "setups") return setups();
        if (name == "plan") return plan("3axis");
        if (name == "indexed") return plan("xyzac");
        if (name == "plate") return plate();
        if (name == "check") return check();
        if (name == "blend") return blend();
        if (name == "obj") return readText();
        if (name == "drawing") return drawing();
        if (name == "study") return study();
        if (name == "paint")
            return measure(name, [&](const Context& context) {
                return fmt::format("{} tiles",
                                   Canvas(workpiece_.surface->mesh(), context).tiles().mesh.triangles.size());
            });
        if (name != "read") measure(name, [&](const Context& context) { return prove(jobOf(name), context); });
    }

private:
    Job jobOf(const std::string& kind) const {
        Job job = job_;
        const bool adaptive = kind == "adaptive", five = kind == "five", roughs = kind == "rough" || adaptive;
        const char* const tool = roughs ? "flat:10" : five ? "ball:6,stickout=14,holder=20" : "ball:6";
        const std::string key = roughs ? "rough" : five ? "auto" : kind;
        Parameters& parameters = addOperation(job, key, addTool(job, parseTool(tool))).parameters;
        if (roughs) parameters.set("stepdown", 3 / denser_);
        if (adaptive) {
            parameters.parse("strategy", "adaptive");
            parameters.parse("feeds", "load");
        }
        if (five) {
            job.output.parse("machine", "xyzac");
            parameters.parse("axis", "auto");
        }
        if (parameters.declares("scallop")) parameters.set("scallop", 0.02 / square(denser_));
        return job;
    }

    std::string prove(const Job& job, const Context& context) const {
        const JobResult result = computeJob(job, workpiece_, context);
        exportProgram(job, result, folder_ / "program.nc");
        return fmt::format("{} moves", result.program.blocks.size());
    }

    void slice() const {
        measure("slice", [&](const Context& context) {
            const Slicer slicer(workpiece_.surface, {}, context);
            const std::size_t cavities = findCavities(slicer, 0, context).size();
            return fmt::format("{} points, {} cavities, {} levels", slicer.points().size(), cavities,
                               slicer.levels(slicer.heightsAtStep(0.1 / denser_), context).size());
        });
    }

    void setups() const {
        measure("setups", [&](const Context& context) {
            const Obstacles obstacles(workpiece_.surface->mesh(), {}, context);
            const SetupSearch search{.reach = {parseTool("ball:6,stickout=20,holder=25")}, .points = 512};
            return fmt::format("{} set-ups",
                               planSetups(*workpiece_.surface, obstacles, search, context).directions.size());
        });
    }

    /// On a tilting table the tools are short, so that it takes several set-ups.
    void plan(const std::string& machine) const {
        const bool table = machine != "3axis";
        Job job = job_;
        job.output.parse("machine", machine);
        for (const char* const tool : {"flat:10", "flat:4", "ball:6", "ball:3"})
            addTool(job, parseTool(std::string(tool) + (table ? ",stickout=11,holder=25" : "")));
        job.plan.set("scallop", 0.01 / square(denser_));
        JobResult result;
        Workpiece placed;
        measure(table ? "indexed" : "plan", [&](const Context& context) {
            job = planJob(job, workpiece_, defaultMaterials(), context).job;
            placed = loadWorkpiece(job, context, &workpiece_);
            result = computeJob(job, placed, context);
            exportProgram(job, result, folder_ / "program.nc");
            return fmt::format("{} set-ups, {} operations, {} moves", job.setups.size() + 1, job.operations.size(),
                               result.program.blocks.size());
        });
        measure("sheet", [&](const Context& context) {
            return fmt::format("{} bytes", setupSheet(job, placed, result, {}, context).size());
        });
    }

    /// Faces, holes, walls and chamfers, with the library's tools.
    void plate() const {
        apart([&] { writeFlange(folder_ / "flange.stl", double(workpiece_.source->triangles.size())); });
        Job job;
        job.part.set("file", (folder_ / "flange.stl").string());
        job.stock.set("box", std::vector<double>{-43, -43, -26, 43, 43, 1});
        const Workpiece flange = loadWorkpiece(job);
        measure("plate", [&](const Context& context) {
            job = planJob(job, flange, defaultMaterials(), context).job;
            const JobResult result = computeJob(job, loadWorkpiece(job, context, &flange), context);
            exportProgram(job, result, folder_ / "program.nc");
            return fmt::format("{} operations, {} moves", job.operations.size(), result.program.blocks.size());
        });
    }

    /// A parallel program, verified and simulated as it is, and then repaired for a larger ball.
    void check() const {
        Job job = jobOf("parallel");
        apart([&] { prove(job, {}); });
        ProgramReading reading;
        measure("verify", [&](const Context& context) {
            reading = readProgramFile(folder_ / "program.nc", {}, context);
            ensure(verify(reading, sceneFor(job, workpiece_, reading, 0), context).proof.safe(), "the program is safe");
            return fmt::format("{} moves", reading.program.blocks.size());
        });
        apart([&] {
            measure("simulate", [&](const Context& context) {
                Simulation simulation(reading.program.blocks, toolsByNumber(job),
                                      stockToSimulate(job, workpiece_, context));
                const DexelStock stock = simulation.atEnd(context);
                const Obstacles part(workpiece_.surface->mesh(), {}, context);
                return fmt::format(
                    "{} points compared",
                    deviationMap(meshOf(stock, context).vertices, stock, part, true, context).values.size());
            });
        });
        apart([&] {
            const JobResult result = computeJob(job, workpiece_);
            measure("cc", [&](const Context& context) {
                exportProgram(job, result, folder_ / "contacts.cc", {}, context);
                return fmt::format("{} bytes", fs::file_size(folder_ / "contacts.cc"));
            });
        });
        job.tools[0].set("diameter", 6.6);
        measure("repair", [&](const Context& context) {
            const Repair mended = repair(reading, sceneFor(job, workpiece_, reading, 0), {}, context);
            ensure(mended.inspection.proof.safe(), "the repaired program is safe");
            return fmt::format("{} stretches", mended.stretches);
        });
    }

    /// A fillet between the mould and a plane that floods its cavity.
    void blend() const {
        writeSheet(folder_ / "plane.stl", 2, [](const Vec2& /*at*/) { return -5.5; });
        Job job = job_;
        Parameters& parameters = addOperation(job, "blend", addTool(job, parseTool("ball:2"))).parameters;
        parameters.set("first", job_.part.text("file"));
        parameters.set("second", (folder_ / "plane.stl").string());
        parameters.set("radius", 2.0);
        parameters.set("scallop", 0.01 / square(denser_));
        measure("blend", [&](const Context& context) { return prove(job, context); });
    }

    void readText() const {
        apart([&] {
            std::string text;
            const TriangleMesh& mesh = workpiece_.surface->mesh();
            for (const Vec3& p : mesh.vertices) text += fmt::format("v {:.5f} {:.5f} {:.5f}\n", p.x(), p.y(), p.z());
            for (const auto& [a, b, c] : mesh.triangles) text += fmt::format("f {} {} {}\n", a + 1, b + 1, c + 1);
            writeFileAtomically(folder_ / "mould.obj", text);
        });
        measure("obj", [&](const Context& context) {
            return fmt::format("{} triangles", readMesh(folder_ / "mould.obj", context).mesh.triangles.size());
        });
    }

    /// A wavy outline round a wavy island, as DXF.
    void drawing() const {
        const std::size_t count = workpiece_.source->triangles.size() / 20;
        Region drawn{{Loop(), Loop()}};
        for (std::size_t i = 0; i < count; ++i) {
            const double angle = 2 * kPi * double(i) / double(count);
            drawn.loops[0].push_back({Vec2(std::cos(angle), std::sin(angle)) * (90 + 9 * std::sin(11 * angle))});
            drawn.loops[1].push_back({Vec2(std::cos(angle), -std::sin(angle)) * (30 + 5 * std::sin(7 * angle))});
        }
        writeDrawing(folder_ / "outline.dxf", {&drawn, 1});
        measure("offset", [&](const Context& context) {
            const RegionOffsetter offsetter(readDrawing(folder_ / "outline.dxf", {}, context).region);
            std::size_t loops = 0;
            for (int i = 1; i <= 20 * denser_; ++i) loops += offsetter.at(-i / denser_, context).loops.size();
            return fmt::format("{} points, {} loops", 2 * count, loops);
        });
        Job job;
        Parameters& parameters = addOperation(job, "pocket", addTool(job, parseTool("flat:6"))).parameters;
        parameters.set("region", (folder_ / "outline.dxf").string());
        parameters.set("depth", 6.0);
        parameters.set("stepdown", 3 / denser_);
        measure("pocket", [&](const Context& context) {
            return fmt::format("{} moves", computeJob(job, loadWorkpiece(job), context).program.blocks.size());
        });
    }

    void study() const {
        const CompoundSurface die = readCompound(BURIN_SOURCE_DIR "/resources/examples/die.compound");
        measure("study", [&](const Context& context) {
            return fmt::format("{} passes", studyInterference(die, {.stepover = 2 / denser_}, context).passes.size());
        });
    }

    fs::path folder_;
    double denser_;
    Job job_;
    Workpiece workpiece_;
};

void run(std::vector<std::string> words) {
    if (words.empty()) throw InputError("usage: bench_scale TRIANGLES [--denser FACTOR] [OPERATION...]");
    const double triangles = std::stod(words[0]);
    const bool dense = words.size() > 2 && words[1] == "--denser";
    const double denser = dense ? std::stod(words[2]) : 1;
    words.erase(words.begin(), words.begin() + (dense ? 3 : 1));
    if (words.empty()) words.assign(kUsualOperations.begin(), kUsualOperations.end());
    limitThreads(1);
    const fs::path folder = fs::temp_directory_path() / fmt::format("burin-scale-{}", ::getpid());
    fs::create_directory(folder);
    const ScaleBench bench(folder, triangles, denser);
    for (const std::string& name : words) apart([&] { bench.run(name); });
    fs::remove_all(folder);
}

}  // namespace
}  // namespace burin::bench

int main(int count, char** words) { return burin::bench::runMain(count, words, burin::bench::run); }

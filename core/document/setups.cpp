#include "core/document/setups.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/error.h"
#include "core/document/job_machine.h"
#include "core/document/schema.h"
#include "core/document/workpiece.h"

namespace burin {
namespace {

int setupsNumbered(const Job& job, double number) {
    return int(std::ranges::count_if(job.setups, [&](const Parameters& s) { return s.number("number") == number; }));
}

Stage stageIn(const Job& job, const Parameters* setup, std::size_t begin) {
    Stage stage{.begin = begin, .setup = setup};
    if (setup == nullptr) return stage;
    if (!job.part.isSet("file")) throw InputError("a further set-up needs a part");
    if (machineOf(job) == Machine::ThreeAxis) {
        stage.toPart = clampingFor(*setup);
        return stage;
    }
    try {
        stage.angles = tableAnglesFor(job, setup->vector("direction").stableNormalized());
    } catch (const InputError& error) {
        throw InputError(fmt::format("set-up {} {}", setup->number("number"), error.what()));
    }
    stage.toPart = Kinematics::toPart(stage.angles);
    return stage;
}

}  // namespace

Machine machineOf(const Job& job) {
    const std::string& machine = job.output.text("machine");
    return machine == "xyzac" ? Machine::Xyzac : machine == "xyzbc" ? Machine::Xyzbc : Machine::ThreeAxis;
}

double maxTiltOf(const Job& job) {
    if (machineOf(job) == Machine::ThreeAxis) return 180;
    return std::max(job.output.number("max_tilt"), -job.output.number("least_tilt"));
}

Eigen::Matrix3d clampingFor(const Parameters& setup) {
    return uprighting(setup.vector("direction").stableNormalized(), 0).transpose();
}

int addSetup(Job& job, const Vec3& direction) {
    Parameters setup(schema::furtherSetup());
    int number = 1;
    while (setupsNumbered(job, number) > 0) ++number;
    setup.set("number", double(number));
    setup.set("direction", std::vector<double>(direction.begin(), direction.end()));
    job.setups.push_back(std::move(setup));
    return number;
}

bool worksUpright(const Job& job) {
    return std::ranges::any_of(job.operations, [](const Operation& operation) {
        return !operation.parameters.declares("setup") || !operation.parameters.isSet("setup");
    });
}

int shownNumberOf(const Job& job, const Parameters* setup) {
    return setup == nullptr ? 1
                            : int(setup->number("number")) + (setupsNumbered(job, 1) > 0 && worksUpright(job) ? 1 : 0);
}

std::string titleOfSetup(const Job& job, const Parameters* setup) {
    std::string title = fmt::format("Set-up {}", shownNumberOf(job, setup));
    if (setup == nullptr) return title;
    if (!setup->text("name").empty()) return fmt::format("{} · {}", title, setup->text("name"));
    if (machineOf(job) != Machine::ThreeAxis || setup->vector("direction").stableNormalized().z() > -1 + 1e-9)
        return title;
    return title + (clampingFor(*setup)(0, 0) > 0 ? " (flipped about X)" : " (flipped about Y)");
}

int addNumberedSetup(Job& job, const Vec3& direction) {
    int number = 2;
    while (setupsNumbered(job, number) > 0) ++number;
    addSetup(job, direction);
    Parameters& setup = job.setups.back();
    setup.set("number", double(number));
    if (machineOf(job) != Machine::ThreeAxis) return number;
    const auto isVice = [](const Parameters& fixture) {
        return fixture.text("shape") == "vice" && fixture.flag("enabled");
    };
    setup.parse("origin", std::ranges::any_of(job.fixtures, isVice) ? "jaw" : "stock-corner");
    const int first = job.output.text("work_offset").back() - '4';
    setup.parse("work_offset", fmt::format("G{}", 54 + (first + job.setups.size()) % 6));
    return number;
}

const Parameters* setupOf(const Job& job, const Operation& operation) {
    if (!operation.parameters.declares("setup") || !operation.parameters.isSet("setup")) return nullptr;
    const double number = operation.parameters.number("setup");
    if (setupsNumbered(job, number) > 1) throw InputError(fmt::format("two set-ups have the number {}", number));
    for (const Parameters& setup : job.setups)
        if (setup.number("number") == number) return &setup;
    throw InputError(fmt::format("{}: the job has no set-up {}", operation.parameters.text("name"), number));
}

std::vector<Stage> stagesOf(const Job& job) {
    std::vector<Stage> stages;
    for (std::size_t i = 0; i < job.operations.size(); ++i) {
        if (!job.operations[i].parameters.flag("enabled")) continue;
        const Parameters* const setup = setupOf(job, job.operations[i]);
        if (!stages.empty() && stages.back().setup == setup) continue;
        if (!stages.empty()) stages.back().end = i;
        stages.push_back(stageIn(job, setup, stages.empty() ? 0 : i));
    }
    if (stages.empty()) stages.emplace_back();
    stages.back().end = job.operations.size();
    return stages;
}

const Stage& stageWith(std::span<const Stage> stages, std::size_t operation) {
    return *std::ranges::upper_bound(stages, operation, {}, &Stage::end);
}

}  // namespace burin

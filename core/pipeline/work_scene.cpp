#include "core/pipeline/work_scene.h"

#include <fmt/format.h>

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/document/job_settings.h"
#include "core/document/machine_bodies.h"
#include "core/document/materials.h"
#include "core/document/part_file.h"
#include "core/io/text.h"
#include "core/pipeline/fixtures.h"
#include "core/verify/open_edges.h"

namespace burin {
namespace {

void describeMaterial(const LoadSettings& given, VerifyScene& scene) {
    LoadLimits& limits = scene.load;
    const bool named = given.material && !trim(*given.material).empty();
    limits.stated = named || given.specificForce;
    if (named) {
        try {
            const std::vector<Parameters> table = userMaterials();
            const Parameters& row = materialNamed(table, *given.material);
            limits.chip = row.number("chip") / 100;
            if (row.number("specific_force") > 0)
                limits.force = {row.number("specific_force"), row.number("force_exponent")};
            else if (!given.specificForce)
                scene.omissions.push_back(
                    {Omission::Kind::Stock,
                     fmt::format(
                         "The table of materials has no cutting force for {}, so the load is judged as in aluminium.",
                         row.text("name"))});
        } catch (const InputError&) {
            if (!given.specificForce) throw;  // With that, the name is only a name.
        }
    }
    limits.force = {given.specificForce.value_or(limits.force.specific) * given.scale,
                    given.forceExponent.value_or(limits.force.exponent)};
}

void requireAcceptable(const std::string& name) {
    std::vector<std::string_view> keys;
    for (int kind = 0; kind <= int(FindingKind::PoorGrip); ++kind)
        if (isAcceptable(FindingKind(kind))) keys.push_back(keyOf(FindingKind(kind)));
    const std::size_t colon = name.find(':');
    const bool toolInOrder =
        colon == std::string::npos || (name.size() > colon + 2 && name[colon + 1] == 'T' &&
                                       name.find_first_not_of("0123456789", colon + 2) == std::string::npos);
    if (!toolInOrder || std::ranges::count(keys, name.substr(0, colon)) == 0)
        throw InputError(fmt::format(
            "accept: {} is no finding that can be accepted. Those are {}; add :T and a number for one tool alone",
            excerpt(name), fmt::join(keys, ", ")));
}

/// Whether a reader's warning tells of faces that it has left out.
bool tellsOfLoss(const std::string& warning) {
    return warning.find("could not be meshed") != std::string::npos ||
           warning.find("missing from") != std::string::npos;
}

void describeFiles(const Job& job, const Workpiece& workpiece, VerifyScene& scene) {
    if (std::ranges::any_of(workpiece.sourceWarnings, tellsOfLoss))
        scene.omissions.push_back(
            {Omission::Kind::Surface, "Faces of the part's file are missing, so nothing is checked against them."});
    for (const Parameters& entry : job.fixtures) {
        const auto fixture = settingsFrom<FixtureSettings>(entry);
        if (fixture.enabled && fixture.shape == FixtureSettings::Shape::File && fixture.file)
            noteFixtureFile(*fixture.file, readFixtureFile(*fixture.file).warnings, scene);
    }
}

}  // namespace

void noteFixtureFile(const std::filesystem::path& path, std::span<const std::string> warnings, VerifyScene& scene) {
    if (!warnings.empty())
        scene.omissions.push_back(
            {Omission::Kind::Fixture, fmt::format("The fixture {} was read with faults, so it may not be whole. {}",
                                                  path.filename().string(), warnings[0])});
}

void describeWork(const Job& job, const Workpiece& workpiece, VerifyScene& scene) {
    const OutputSettings output = outputSettingsOf(job);
    describeMaterial(output.load, scene);
    scene.load.power = output.machine.spindlePower.value_or(kInfinity);
    for (const Parameters& tool : job.tools)
        if (tool.isSet("flute_count")) scene.load.teeth[numberOf(tool)] = int(tool.number("flute_count"));
    scene.accepted = acceptedOf(job);
    std::ranges::for_each(scene.accepted, requireAcceptable);

    describeFiles(job, workpiece, scene);
    TableBodies bodies = tableBodiesOf(job);
    scene.machine = {std::move(bodies.table), std::move(bodies.trunnion), tableConventionsOf(job).linkage};
    if (workpiece.surface) {
        scene.part = &workpiece.surface->mesh();
        scene.openEdges = openEdgesOf(*workpiece.surface);
    }
    if (scene.setups.empty() && !job.fixtures.empty()) {
        const std::optional<StandingStock> stock(scene.stock);
        scene.holding = holdWork(job, workpiece, nullptr, stock ? &*stock : nullptr).holding;
    }
}

}  // namespace burin

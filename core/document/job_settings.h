// The sections of a job as typed settings. Each member's meaning is its help, in job_settings.cpp.
#pragma once

#include <filesystem>
#include <map>
#include "core/base/units.h"
#include "core/document/form.h"
#include "core/document/job.h"
#include "core/document/job_machine.h"

namespace burin {

struct SetupSettings {
    Vec3 up = Vec3::UnitZ();
    double turn = 0;
    std::string origin;
    Vec3 originPoint = Vec3::Zero();
    double safeHeight = 0, clearance = 0, fixtureClearance = 0;

    void declare(Form& form);
};

struct FurtherSetupSettings {
    std::string name;
    int number = 0;
    Vec3 direction = Vec3::UnitZ();
    bool ownArea = true;
    /// Where the part is clamped anew.
    enum class Origin { Shared, Jaw, StockCorner, StockCentre, PartCorner, PartCentre, Point };
    Origin origin = Origin::Shared;
    Vec3 originPoint = Vec3::Zero();
    std::optional<int> workOffset;

    void declare(Form& form);
};

struct StockSettings {
    enum class Shape { Automatic, Roughed, Box, Cylinder };

    Shape shape = Shape::Automatic;
    double margin = 0, topMargin = 0;
    std::optional<Box3> box;

    void declare(Form& form);
};

/// What the cutter's load is judged by.
struct LoadSettings {
    std::optional<std::string> material;
    std::optional<double> specificForce, forceExponent;
    double scale = 1;
    std::optional<std::string> accepted;

    void declare(Form& form);
};

struct OutputSettings {
    std::string post;
    std::optional<std::string> postFile;
    int programNumber = 0;
    LengthUnit unit = LengthUnit::Millimetre;
    int workOffset = 54;
    bool home = false, toolFiles = false;
    double tolerance = 0;
    bool arcs = true;
    LoadSettings load;
    MachineSettings machine;

    void declare(Form& form);
};

inline SetupSettings setupSettingsOf(const Job& job) { return settingsFrom<SetupSettings>(job.setup); }
inline StockSettings stockSettingsOf(const Job& job) { return settingsFrom<StockSettings>(job.stock); }
inline OutputSettings outputSettingsOf(const Job& job) { return settingsFrom<OutputSettings>(job.output); }

/// The names of the findings that the user has accepted.
std::vector<std::string> acceptedOf(const Job& job);
Job withAccepted(Job job, const std::string& name, bool accepted);

double toleranceOf(const Job& job);
Job withTolerance(Job job, double tolerance);

/// Empty when the job has no part.
std::filesystem::path partFileOf(const Job& job);

// What every kind of operation has.
const std::string& nameOf(const Operation& operation);
bool isEnabled(const Operation& operation);
int toolNumberOf(const Operation& operation);
/// Nothing when it works upright.
std::optional<int> setupNumberOf(const Operation& operation);

/// Of an entry of `job.tools` or `job.setups`.
int numberOf(const Parameters& entry);

/// By T number, for the tools that have an H number of their own.
std::map<int, int> lengthOffsetsOf(const Job& job);

}  // namespace burin

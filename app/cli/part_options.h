// Flags that follow from a job's declared parameters.
#pragma once
#include "app/cli/command.h"
#include "core/document/workpiece.h"

namespace burin::cli {

/// Adds a flag for each parameter that has none in `options` yet, leaving out the keys in `except`.
void addOptions(std::vector<Option>& options, std::span<const ParameterSpec> specs,
                std::initializer_list<std::string_view> except = {});

/// Sets the parameters whose flags were given, leaving out the keys in `except`.
void applyOptions(const Arguments& arguments, Parameters& parameters,
                  std::initializer_list<std::string_view> except = {});

std::string flagOf(const ParameterSpec& spec);

/// PART, and the flags that say how it lies: --units, --scale, --bodies, --up, --turn and --origin.
std::vector<Option> partOptions();

/// A job with the part and the set-up that those options give.
Job jobForPart(const Arguments& arguments);

/// --fixture and --vice.
std::vector<Option> fixtureOptions();

/// Adds to the job the fixtures that those options give.
void addFixtures(const Arguments& arguments, Job& job);

Workpiece loadPart(const Arguments& arguments, const Context& context);

}  // namespace burin::cli

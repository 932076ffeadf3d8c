// The choice among the bodies of an assembly.
#pragma once
#include "core/io/mesh/mesh_file.h"

namespace burin {

/// The indices, ascending, of the bodies that `choice` names: numbers from 1, ranges such as 2-5, and names, between
/// commas. An empty choice is all of them. Throws InputError when it names one that is not there.
std::vector<std::size_t> bodiesNamed(const MeshFile& file, std::string_view choice);

/// The shortest text that `bodiesNamed` reads as these indices, which ascend.
std::string choiceOfBodies(const std::vector<std::size_t>& bodies);

/// Those bodies alone, with their faces and their warnings.
MeshFile withBodies(const MeshFile& file, const std::vector<std::size_t>& bodies);

}  // namespace burin

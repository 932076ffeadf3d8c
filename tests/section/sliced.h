#pragma once
#include "core/io/mesh/mesh_file.h"
#include "core/section/slicer.h"
#include "tests/support/files.h"
#include "tests/support/test_meshes.h"

namespace burin::test {

inline std::shared_ptr<const Surface> surfaceOf(TriangleMesh mesh) {
    return std::make_shared<const Surface>(std::move(mesh));
}

inline std::shared_ptr<const Surface> caseSurface(std::string_view name) {
    return surfaceOf(readMesh(casePath(name)).mesh);
}

}  // namespace burin::test

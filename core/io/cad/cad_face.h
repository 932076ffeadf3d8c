#pragma once
#include <cstdint>

namespace burin {

/// A face of a CAD model.
struct CadFace {
    enum class Kind : std::uint32_t { Plane, Cylinder, Cone, Sphere, Torus, FreeForm };

    Kind kind = Kind::FreeForm;
    double radius = 0;  ///< Of a cylinder or a sphere; of a torus, the lesser.
};

}  // namespace burin

// What burin-cad tells the program that started it. The two are built together, so values travel as they lie in memory.
//
//     burin-cad step|iges DEVIATION THREADS < FILE
#pragma once
#include <cstdint>

#include "core/io/cad/cad_face.h"

namespace burin::cad {

enum class Message : std::uint64_t {
    Progress,     ///< A double, 0 to 1.
    Warning,      ///< A sentence about the file.
    Body,         ///< Its name. The faces that follow are its own.
    BodyWarning,  ///< A sentence about the last body.
    Face,         ///< A FaceHeading, three doubles a vertex, three 32-bit numbers a triangle.
    Failure,      ///< The cause. Nothing follows.
    End,          ///< Says that nothing is missing.
};

/// Comes before each message's bytes.
struct Heading {
    Message message = Message::End;
    std::uint64_t size = 0;
};

struct FaceHeading {
    CadFace face;
    double deviation = 0;
    std::uint64_t vertices = 0, triangles = 0;
};

}  // namespace burin::cad

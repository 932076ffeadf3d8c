// What the readers of the mesh formats share. Others use mesh_file.h.
#pragma once
#include <span>

#include "core/io/mesh_file.h"
#include "core/io/text.h"

namespace burin {

/// Collects vertices and faces in any order, and holds them to the limits.
class MeshBuilder {
public:
    MeshBuilder(std::string fileName, Context context) : fileName_(std::move(fileName)), context_(std::move(context)) {}

    const std::string& fileName() const { return fileName_; }
    std::size_t vertexCount() const { return file_.mesh.vertices.size(); }

    void reserve(std::size_t vertices, std::size_t faces);
    void addVertex(const Vec3& position);

    /// The caller sees to it that there are three corners or more, and that they exist by `finish`.
    void addFace(std::span<const std::uint32_t> corners);

    /// To be called once a record; cheap.
    void progress(double share) {
        if (++records_ % 16384 == 0) context_.report(share);
    }

    void warn(std::string sentence) { file_.warnings.push_back(std::move(sentence)); }
    [[noreturn]] void fail(std::string_view cause) const;

    /// Triangulates the polygons and hands over the mesh.
    MeshFile finish();

private:
    /// A polygon waits as a fan, from which its corners can be read back.
    struct Fan {
        std::uint32_t first, count;
    };

    std::string fileName_;
    Context context_;
    MeshFile file_;
    std::vector<Fan> fans_;
    std::size_t records_ = 0;
};

/// Takes three coordinates from the reader's line.
Vec3 readPosition(TextReader& reader);

void parseStl(std::string bytes, MeshBuilder& builder);
void parseObj(std::string bytes, MeshBuilder& builder);
void parsePly(std::string bytes, MeshBuilder& builder);
void parseOff(std::string bytes, MeshBuilder& builder);

}  // namespace burin

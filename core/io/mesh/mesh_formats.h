// What the readers of the mesh formats share. Others use mesh_file.h.
#pragma once
#include <span>

#include "core/io/mesh/mesh_file.h"
#include "core/io/text.h"

namespace burin {

/// Collects vertices and faces in any order, and holds them to the limits.
class MeshBuilder {
public:
    MeshBuilder(std::string fileName, Context context, const MeshOptions& options = {})
        : fileName_(std::move(fileName)), context_(std::move(context)), options_(options) {}

    const std::string& fileName() const { return fileName_; }
    const Context& context() const { return context_; }
    const MeshOptions& options() const { return options_; }
    std::size_t vertexCount() const { return file_.mesh.vertices.size(); }

    void reserve(std::size_t vertices, std::size_t faces);
    void addVertex(const Vec3& position);

    /// The caller sees to it that there are three corners or more, and that they exist by `finish`.
    void addFace(std::span<const std::uint32_t> corners);

    /// The faces that follow are this body's. Without a name it gets its number.
    void beginBody(const std::string& name);
    /// Of the last body, unless an index names another.
    void warnOfBody(const std::string& clause, std::optional<std::size_t> index = {});
    /// The triangles since the last call are this face's.
    void endCadFace(const CadFace& face, double deviation);
    /// Says that the vertices are in millimetres.
    void stateUnit() { file_.statesUnit = true; }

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

    void warnOfSpecks();

    std::string fileName_;
    Context context_;
    MeshOptions options_;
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
void parseThreeMf(std::string bytes, MeshBuilder& builder);
void parseStep(std::string bytes, MeshBuilder& builder);
void parseIges(std::string bytes, MeshBuilder& builder);

/// The file as Open CASCADE expects it, however it was saved. These throw InputError for one that is cut off.
std::string cleanStepText(std::string bytes, const std::string& fileName);
std::string cleanIgesText(std::string bytes, const std::string& fileName);

}  // namespace burin

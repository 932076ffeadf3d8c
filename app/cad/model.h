// The steps of burin-cad: a file's bodies, and then their triangles.
#pragma once
#include <Message_ProgressIndicator.hxx>
#include <TopoDS_Shape.hxx>
#include <string>
#include <vector>

#include "app/cad/channel.h"

namespace burin::cad {

struct Body {
    std::string name;
    TopoDS_Shape shape;  ///< In millimetres, where the assembly puts it.
};

/// These send warnings, and throw InputError.
std::vector<Body> readStep(const char* path);
std::vector<Body> readIges(const char* path);

/// Sends each body with its faces, within `deviation` of them, and a warning for each face that has no whole mesh.
void sendMeshes(const std::vector<Body>& bodies, double deviation);

/// The diagonal of its bounds; 0 when it has none.
double sizeOf(const TopoDS_Shape& shape);

/// Passes on Open CASCADE's progress as the stretch `from` to `to` of the whole.
class Progress : public Message_ProgressIndicator {
public:
    Progress(double from, double to) : from_(from), to_(to) {}

private:
    void Show(const Message_ProgressScope& /*scope*/, Standard_Boolean /*forced*/) override {
        sendProgress(from_ + (to_ - from_) * GetPosition());
    }

    double from_, to_;
};

}  // namespace burin::cad

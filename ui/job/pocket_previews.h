#pragma once
#include "core/operations/pocket.h"
#include "ui/window/document.h"

namespace burin::ui {

/// A pocket's region, as it can be shown before any path is computed.
struct PocketPreview {
    std::string key;  ///< Stands for the inputs.
    PocketShape shape;
    std::string error;  ///< Why there is no region.
    std::vector<std::string> layers;
    std::vector<Polyline2> openChains;
    std::vector<Vec3> tabs;             ///< Of a contour.
    render::SharedShape outline, fill;  ///< At the floor's height.
};

/// Keeps the regions of the job's pockets read, in the background.
class Pockets {
public:
    Pockets(Document& document, Background& background);

    /// Null for an operation that has no outline, and until its region has been read.
    std::shared_ptr<const PocketPreview> of(std::size_t operation) const;

    /// For a job without a part, a plate with the pockets in it; otherwise empty.
    const render::PartShape& plate() const { return read_->plate; }
    /// Of the plate and of the regions.
    const Box3& bounds() const { return read_->bounds; }

    Signal changed;

private:
    struct Read {
        std::vector<std::shared_ptr<const PocketPreview>> previews;
        render::PartShape plate;
        Box3 bounds;
    };

    static Read readAll(const Job& job, const Workpiece& workpiece, const Read& before, const Context& context);
    void refresh();

    QObject lifetime_;
    Document& document_;
    Background& background_;
    std::shared_ptr<const Read> read_ = std::make_shared<Read>();
    std::string readKey_, readingKey_;
};

bool isPocket(const Operation& operation);
/// A pocket or a contour.
bool hasOutline(const Operation& operation);

/// A new job that pockets the drawing. Throws InputError unless some setting would let the drawing give a region.
Job jobForDrawing(const std::filesystem::path& path, const Context& context);

}  // namespace burin::ui

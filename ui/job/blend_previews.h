#pragma once
#include "core/operations/blend.h"
#include "render/blend_shape.h"
#include "ui/window/session.h"

namespace burin::ui {

/// One of a blend's two surfaces, read and shaded.
struct BlendInput {
    std::string key;
    std::shared_ptr<const BlendSurface> surface;  ///< Null when `error` says why.
    render::SheetShapes shapes;
    std::string error;
};

/// A blend operation, as it can be shown before its path is computed and proven.
struct BlendPreview {
    std::string key;
    std::array<BlendInput, 2> inputs;
    Eigen::Matrix3d toPart = Eigen::Matrix3d::Identity();  ///< From its set-up's coordinates.
    Blends blends;                                         ///< None when `error` says why.
    render::BlendShapes shapes;
    render::SharedShape passes, ball;
    std::string error;

    Box3 bounds() const { return inputs[0].shapes.bounds.merged(inputs[1].shapes.bounds); }
};

/// Keeps the job's blends found, in the background, the selected one first.
class BlendPreviews : public QObject {
public:
    BlendPreviews(Session& session, QObject* parent);

    /// The selected operation, if that is a blend.
    std::optional<std::size_t> selected() const;
    /// By operation. While a blend is being found again, it is still the one before.
    const std::map<std::size_t, std::shared_ptr<const BlendPreview>>& all() const { return previews_; }
    /// Null until the selected blend has one.
    std::shared_ptr<const BlendPreview> ofSelected() const;

    /// A radius for the selected blend in place of the job's, while it is being dragged.
    const std::optional<double>& trial() const { return trial_; }
    void setTrial(std::optional<double> radius);

    Signal changed;

private:
    void advance();
    /// Returns false when that preview is up to date.
    bool update(const Job& job, std::size_t operation);

    Session& session_;
    std::map<std::size_t, std::shared_ptr<const BlendPreview>> previews_;
    std::string workingKey_;
    std::optional<double> trial_;
};

}  // namespace burin::ui

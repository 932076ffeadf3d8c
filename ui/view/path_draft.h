#pragma once
#include "ui/window/session.h"

namespace burin {
class Drafter;
}

namespace burin::ui {

/// A rough path of the selected operation, from when its settings change until it has been computed again.
class PathDraft : public QObject {
public:
    explicit PathDraft(Session& session);

    /// Null while there is none.
    const render::SharedShape& shape() const { return shape_; }

    Signal changed;

private:
    bool isWanted() const;
    void advance();

    Session& session_;
    render::SharedShape shape_;
    Node node_;
    std::shared_ptr<Drafter> drafter_;  ///< Of the last draft; null while one is under way.
    std::optional<Job> drawn_;          ///< The job of the last draft, or of the last attempt at one.
};

}  // namespace burin::ui

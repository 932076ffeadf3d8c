#pragma once
#include "core/planner/auto_plan.h"
#include "ui/window/session.h"

namespace burin::ui {

/// Makes the job's plan in the background, and keeps what the plan said for as long as the job is as it left it.
class Planning : public QObject {
public:
    Planning(Session& session, QObject* parent) : QObject(parent), session_(session) {}

    /// Replaces the job's operations, as one step of its history, and computes them. A part that lies just as it was
    /// opened is also turned best side up, with the origin on top of the stock. The job then states the material
    /// that was planned for.
    void start();

    /// Null when the job has been edited since.
    const Plan* outcome() const;

private:
    Session& session_;
    std::shared_ptr<const Plan> plan_;
    std::string partKey_;
};

}  // namespace burin::ui

#include "ui/job/planning.h"

#include <QSettings>

#include "core/document/keys.h"
#include "ui/widgets/quantities.h"

namespace burin::ui {

void Planning::start() {
    Job job = session_.job();
    if (job.operations.empty() && job.setup == Job().setup && !job.stock.isSet("box") && job.fixtures.empty()) {
        job.plan.set("orient", true);
        job.setup.parse("origin", "stock-centre");
    }
    job.output.set("material", job.plan.get("material"));
    job.output.set("accept", {});  // They were findings of other operations.
    QSettings().setValue("material", qText(job.plan.text("material")));
    const auto work = [this, job, asked = session_.job(), part = session_.document.part()](const Context& context) {
        const Workpiece workpiece = loadWorkpiece(job, context.stage(0, 0.1), &part->workpiece);
        auto plan = std::make_shared<Plan>(planJob(job, workpiece, userMaterials(), context.stage(0.1, 1)));
        plan->job.plan.set("orient", false);  // The user may now turn it back.
        return [this, plan, asked] {
            if (session_.job() != asked)
                return session_.notices.post(
                    Notices::Outcome, {Tone::Warning, "The job was edited while it was being planned.", "Plan again",
                                       [this] { start(); }});
            plan_ = plan;
            partKey_ = placementKeyOf(plan->job);
            session_.document.edit(plan->job, "Plan");
            session_.document.compute();
        };
    };
    session_.notices.dismiss(Notices::Outcome);
    session_.start(Task::Plan, "Planning", work);
}

const Plan* Planning::outcome() const {
    if (!plan_ || partKey_ != placementKeyOf(session_.job())) return nullptr;
    Job job = session_.job();
    job.output = plan_->job.output;  // Another post changes nothing that the plan said.
    return job == plan_->job ? plan_.get() : nullptr;
}

}  // namespace burin::ui

// A quick look at an operation's path, while its settings are being changed.
#pragma once
#include "core/pipeline/operation_sequence.h"
#include "core/toolpath/program.h"

namespace burin {

/// Drafts one operation again and again. A draft is coarse and upright in its set-up. It is proven against nothing, and
/// is never written. The stock that earlier operations left is cut once, for the first draft.
class Drafter {
public:
    /// `earlier` has a toolpath for each operation before the one to draft; null for one that is not computed.
    Drafter(const Job& job, Workpiece workpiece, std::vector<std::shared_ptr<const Toolpath>> earlier);

    /// Whether `job` differs from this one's in no more than the steps of that operation's passes.
    bool serves(const Job& job) const;

    /// The passes on the part, for a job that this serves. Throws InputError as computing it would.
    std::vector<Block> draft(const Job& job, const Context& context = {});

private:
    Job given_, coarse_;
    Workpiece workpiece_;
    std::size_t operation_;
    std::vector<std::shared_ptr<const Toolpath>> earlier_;
    std::optional<OperationSequence> sequence_;  ///< Of the coarse job; kept only after a draft that came to its end.
};

}  // namespace burin

#pragma once
#include "ui/window/session.h"

namespace burin::ui {

/// What the user can do about an entry of the findings list. There is nothing when `label` is empty.
struct Remedy {
    QString label, tip;
    std::function<void()> apply;
};

/// Accepts a finding or a caution that may be accepted, or takes an `accepted` one back. Either is one step of the
/// job's history, after which the program is proven again.
Remedy remedyFor(Session& session, const Finding& finding, bool accepted);

/// Leads to the page where what was not checked can be given.
Remedy remedyFor(Session& session, const Omission& omission);

/// Gives the tool of that number the stick-out that frees it, if the last result knows one.
Remedy lengthening(Session& session, int tool);

Remedy goingTo(Session& session, const Node& page);

}  // namespace burin::ui

#pragma once
#include "ui/window/session.h"

namespace burin::ui {

/// A program's or an operation's state as a colour. What is proven is green only when the proof is complete.
Tone verdictTone(const Document& document, State state);

/// What stands beside "Proven", such as "2 unchecked · 1 warning". Empty when there is nothing, or no safe proof.
QString reservationsText(const Document& document);

/// Such as "Cut would break the tool (2300 MPa)", in the window's unit and without the place.
QString findingText(const Finding& finding, LengthUnit unit);

/// A finding, a caution or an accepted one, with the tone that says which.
struct MarkedFinding {
    const Finding* finding;
    Tone tone;
};

/// All that have a place in the program, gravest first. They point into `proof`.
std::vector<MarkedFinding> markedFindings(const Proof& proof);

/// The first tool that an omission names, as in "T2 has no holder".
std::optional<int> toolNamedIn(const Omission& omission);

/// The page of the job's tool of that number.
std::optional<Node> toolNode(const Job& job, int number);

struct OperationWarning {
    std::size_t operation = 0;
    std::string text;
    std::optional<Vec3> place;  ///< On the part.
};

/// Those of the operations that are not stale, less the ones that later operations have settled.
std::vector<OperationWarning> standingWarnings(const Session& session);

/// Such as "97% finished"; empty when that is not known.
QString finishedText(const Document& document);

}  // namespace burin::ui

// The things in the job tree, and the edits that concern more than one of them.
#pragma once
#include <QString>
#include <optional>

#include "core/document/job.h"

namespace burin::ui {

struct Node {
    enum Kind {
        Part,
        Setup,
        Stock,
        Tool,
        Operation,
        Output,
        Features,
        Slices,
        Offset,
        Compound,
        Interference,
        Simulation,
        Reach,
        FurtherSetup,
        Machine,
        Plan,
        Fixture,
        Load,  ///< Not in the tree: the material and the load, which are on the stock's page.
        Faces,
        Shading,
    };

    Kind kind = Part;
    std::size_t index = 0;  ///< Among the job's tools, operations, further set-ups or fixtures.

    bool isAnalysis() const { return (kind >= Features && kind <= Reach) || kind >= Faces; }
    /// Whether the tool is shown where the playback bar is.
    bool followsCursor() const { return !isAnalysis() || kind == Simulation; }
    bool operator==(const Node&) const = default;
};

/// Null for an analysis, and for a tool or an operation that the job does not have.
const Parameters* parametersOf(const Job& job, const Node& node);

QString nodeTitle(const Job& job, const Node& node);
QString nodeIcon(const Job& job, const Node& node);
/// What an analysis is for, in a sentence; empty for the other nodes.
QString nodeHelp(const Node& node);
QString operationIcon(const std::string& kind);

/// The label of the choice that `key` holds.
QString chosenLabel(const Parameters& parameters, std::string_view key);

/// Such as "T2 Ø6 mm ball".
QString toolTitle(const Parameters& entry);

/// The job with one parameter changed. Operations follow a tool that is renumbered, and the plan a material that is
/// stated. Throws InputError.
Job withValue(Job job, const Node& node, const std::string& key, const Value& value);

/// `job`, with the settings that suit its post if that is not the one of `before`. Grbl cannot touch off a tool during
/// a pause, so it gets a file for each tool.
Job withPostDefaults(Job job, const Parameters& before);

/// A set-up goes with its operations. Throws InputError for a tool that an operation uses.
Job without(Job job, const Node& node);

/// The job with a copy of a tool or an operation right after it.
Job withCopy(Job job, const Node& node);

/// The job with a new operation at the end. It takes the tool `preferred`, if that is one; else the last tool of a
/// suitable shape; else a new one.
Job withOperation(Job job, std::string_view kind, const Node& preferred);

/// Moves the job's last operation into the set-up that `selected` is or works in, after that set-up's others.
/// Returns its new place.
std::size_t joinSetup(Job& job, const Node& selected);

/// Moves an operation before or after another and into its set-up, or to the start of a further set-up. Returns its
/// place.
std::size_t moveBeside(Job& job, std::size_t operation, const Node& target, bool after);

/// The further set-up that an operation works in, if the job has it.
std::optional<std::size_t> setupIndexOf(const Job& job, std::size_t operation);
std::vector<std::size_t> operationsIn(const Job& job, std::size_t setup);

/// The further set-up that a node is, works in or holds the part in; null for none.
const Parameters* setupOfNode(const Job& job, const Node& node);

/// A tool of `shape` to start from.
Tool starterTool(ToolShape shape);
Tool starterTool(ToolUse use);

}  // namespace burin::ui

// What the commands that write a program share.
#pragma once
#include "app/cli/part_options.h"
#include "core/operations/registry.h"
#include "core/verify/proof.h"

namespace burin::cli {

Option toolOption();

/// Adds the tools of --tool to the job, and returns their numbers in the order given.
std::vector<int> addTools(const Arguments& arguments, Job& job);

/// Adds -o and the flags of the post.
void addOutputOptions(std::vector<Option>& options);

/// Adds the flags of the stock, of safety and of the fixtures.
void addHoldingOptions(std::vector<Option>& options);

/// Sets the job's stock from the flags that were given.
void applyStockOptions(const Arguments& arguments, Job& job);

/// Adds the flags of one kind of operation.
void addKindOptions(std::vector<Option>& options, const OperationKind& kind);

/// The keys of the kinds that have the trait, as "a, b or c".
std::string strategiesWith(bool OperationKind::* trait);

/// The kind that --strategy names, or else "auto". Throws InputError when it lacks the trait.
const OperationKind& strategyIn(const Arguments& arguments, bool OperationKind::* trait);

/// Adds those, --tool, --save-job, and the flags of the stock, of safety and of the operations of these kinds.
void addOperationOptions(std::vector<Option>& options, std::initializer_list<std::string_view> kinds);

/// Adds to the job an operation for each tool given, with the stock and safety that the flags give.
/// Throws InputError for a flag that belongs to another kind of operation.
void addOperations(const Arguments& arguments, std::string_view kind, Job& job);

/// Computes and proves the job, and writes the program if it is safe.
Report writeProvenProgram(const Arguments& arguments, Job job, const Context& context);

}  // namespace burin::cli

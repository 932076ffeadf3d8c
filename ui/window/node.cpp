#include "ui/window/node.h"

#include <QFile>
#include <algorithm>

#include "core/base/error.h"
#include "core/document/job_settings.h"
#include "core/document/setups.h"
#include "core/operations/registry.h"
#include "core/pipeline/imported_program.h"
#include "ui/widgets/quantities.h"

namespace burin::ui {
namespace {

bool hasToolNumber(const Job& job, double number) {
    return std::ranges::any_of(job.tools, [number](const Parameters& tool) { return tool.number("number") == number; });
}

}  // namespace

const Parameters* parametersOf(const Job& job, const Node& node) {
    switch (node.kind) {
        case Node::Part:
            return &job.part;
        case Node::Setup:
            return &job.setup;
        case Node::Stock:
            return &job.stock;
        case Node::Tool:
            return node.index < job.tools.size() ? &job.tools[node.index] : nullptr;
        case Node::Operation:
            return node.index < job.operations.size() ? &job.operations[node.index].parameters : nullptr;
        case Node::Plan:
            return &job.plan;
        case Node::Fixture:
            return node.index < job.fixtures.size() ? &job.fixtures[node.index] : nullptr;
        case Node::FurtherSetup:
            return node.index < job.setups.size() ? &job.setups[node.index] : nullptr;
        case Node::Output:
        case Node::Machine:
        case Node::Load:
            return &job.output;
        default:
            return nullptr;
    }
}

QString chosenLabel(const Parameters& parameters, std::string_view key) {
    for (const Choice& choice : parameters.spec(key).choices)
        if (choice.key == textOf(parameters.get(key))) return qText(choice.label);
    return qText(parameters.spec(key).unset);
}

QString toolTitle(const Parameters& entry) {
    const QString name = qText(textOf(entry.get("name")));
    return "T" + qText(textOf(entry.get("number"))) + "  " + (name.isEmpty() ? chosenLabel(entry, "shape") : name);
}

QString nodeTitle(const Job& job, const Node& node) {
    if (node.kind == Node::Tool) return toolTitle(job.tools[node.index]);
    if (node.kind == Node::Plan) return "Plan";
    if (node.kind == Node::Load) return "Material and load";
    if (node.kind == Node::Fixture) {
        const Parameters& fixture = job.fixtures[node.index];
        return fixture.text("name").empty() ? chosenLabel(fixture, "shape") : qText(fixture.text("name"));
    }
    if (node.kind == Node::Faces) return "Holes and faces";
    if (node.kind == Node::Shading) return "Draft and finish";
    if (node.kind == Node::FurtherSetup) return qText(titleOfSetup(job, &job.setups[node.index]));
    if (node.kind == Node::Setup && !job.setups.empty() && worksUpright(job)) return qText(titleOfSetup(job, nullptr));
    if (node.kind == Node::Operation) {
        const Operation& operation = job.operations[node.index];
        const std::string name = textOf(operation.parameters.get("name"));
        return qText(name.empty() ? operationKind(operation.kind).label : name);
    }
    constexpr std::array kTitles{"Part",         "Set-up",         "Stock",  "",       "",
                                 "Program",      "Peaks and pits", "Slices", "Offset", "Compound surface",
                                 "Interference", "Simulation",     "Reach",  "",       "Machine"};
    return kTitles[node.kind];
}

QString nodeHelp(const Node& node) {
    static const std::map<Node::Kind, const char*> kHelp{
        {Node::Features, "The peaks, pits and saddles of the part, its cavities and its floors"},
        {Node::Faces, "The part's round holes, level floors, upright walls and chamfers"},
        {Node::Shading, "The part, coloured by its draft, its least radius or the scallop that the job leaves"},
        {Node::Slices, "Level contours of the part, one or many"},
        {Node::Offset, "A slice or a pocket's region, shrunk or grown"},
        {Node::Compound, "Edit a die that is made of a base surface and solids"},
        {Node::Interference, "Where a ball would gouge a compound surface, and how its path is repaired"},
        {Node::Simulation, "The stock as the program leaves it, and how far that is from the part"},
        {Node::Reach, "The directions from which a tool reaches a point or an area, and the set-ups that are needed"}};
    return kHelp.contains(node.kind) ? kHelp.at(node.kind) : "";
}

QString operationIcon(const std::string& kind) {
    return QFile::exists(":/icons/" + qText(kind) + ".svg") ? qText(kind) : "toolpath";
}

QString nodeIcon(const Job& job, const Node& node) {
    if (node.kind == Node::Operation) return operationIcon(job.operations[node.index].kind);
    if (node.kind == Node::Plan) return "plan";
    if (node.kind == Node::Load) return "stock";
    if (node.kind == Node::Faces) return "holes";
    if (node.kind == Node::Shading) return "shading";
    if (node.kind == Node::Fixture) return "fixture";
    constexpr std::array kIcons{"part",         "setup",      "stock",  "tool",   "",
                                "program",      "features",   "slices", "offset", "compound",
                                "interference", "simulation", "reach",  "tilted", "machine"};
    return kIcons[node.kind];
}

Job withValue(Job job, const Node& node, const std::string& key, const Value& value) {
    auto& parameters = const_cast<Parameters&>(*parametersOf(job, node));
    if (node.kind == Node::Part && key == "file" && value != parameters.get(key)) parameters.set("compound", {});
    if (node.kind == Node::Tool && key == "number" && value != parameters.get(key)) {
        if (hasToolNumber(job, std::get<double>(value))) throw InputError("Another tool is T" + textOf(value) + ".");
        for (Operation& operation : job.operations)
            if (operation.parameters.get("tool") == parameters.get(key)) operation.parameters.set("tool", value);
    }
    if (node.kind == Node::FurtherSetup && key == "number" && value != parameters.get(key)) {
        for (const Parameters& other : job.setups)
            if (other.get(key) == value) throw InputError("Another set-up has the number " + textOf(value) + ".");
        for (const std::size_t i : operationsIn(job, node.index)) job.operations[i].parameters.set("setup", value);
        for (Parameters& fixture : job.fixtures)
            if (fixture.get("setup") == parameters.get(key)) fixture.set("setup", value);
    }
    if (key == "file" && value != parameters.get(key) && parameters.declares("tools_confirmed"))
        parameters.set("tools_confirmed", false);
    const Parameters outputBefore = job.output;
    parameters.set(key, value);
    if (node.kind == Node::Load && key == "material" && parameters.isSet(key)) job.plan.set(key, value);
    return withPostDefaults(std::move(job), outputBefore);
}

Job withPostDefaults(Job job, const Parameters& before) {
    const std::string &post = job.output.text("post"), &former = before.text("post");
    const bool chosen = job.output.get("tool_files") != before.get("tool_files");
    if (post != former && !chosen && (post == "grbl" || (former == "grbl" && post != "file")))
        job.output.set("tool_files", post == "grbl");
    return job;
}

Job without(Job job, const Node& node) {
    const auto at = std::ptrdiff_t(node.index);
    if (node.kind == Node::Operation) {
        const Job whole = job;
        job.operations.erase(job.operations.begin() + at);
        // A tool that was made up for a program goes with it, or the next program would take it for the user's.
        std::erase_if(job.tools, [&](const Parameters& tool) {
            return isAssumed(whole, tool) && !isAssumed(job, tool) &&
                   std::ranges::count(job.operations, numberOf(tool), toolNumberOf) == 0;
        });
    }
    if (node.kind == Node::FurtherSetup) {
        for (std::size_t i = job.operations.size(); i-- > 0;)
            if (setupIndexOf(job, i) == node.index) job.operations.erase(job.operations.begin() + std::ptrdiff_t(i));
        std::erase_if(job.fixtures,
                      [&](const Parameters& own) { return own.get("setup") == job.setups[node.index].get("number"); });
        job.setups.erase(job.setups.begin() + at);
    }
    if (node.kind == Node::Fixture) job.fixtures.erase(job.fixtures.begin() + at);
    if (node.kind != Node::Tool) return job;
    for (std::size_t i = 0; i < job.operations.size(); ++i) {
        if (job.operations[i].parameters.get("tool") != job.tools[node.index].get("number")) continue;
        const std::string name = nodeTitle(job, {Node::Operation, i}).toStdString();
        throw InputError("“" + name + "” uses this tool. Give it another one first.");
    }
    job.tools.erase(job.tools.begin() + at);
    return job;
}

Job withCopy(Job job, const Node& node) {
    const auto after = std::ptrdiff_t(node.index) + 1;
    if (node.kind == Node::Operation) {
        Operation copy = job.operations[node.index];
        copy.parameters.set("name", nodeTitle(job, node).toStdString() + " (copy)");
        job.operations.insert(job.operations.begin() + after, copy);
    } else if (node.kind == Node::Fixture) {
        job.fixtures.insert(job.fixtures.begin() + after, Parameters(job.fixtures[node.index]));
    } else if (node.kind == Node::Tool) {
        Parameters copy = job.tools[node.index];
        double number = 1;
        while (hasToolNumber(job, number)) ++number;
        copy.set("number", number);
        job.tools.insert(job.tools.begin() + after, copy);
    }
    return job;
}

Job withOperation(Job job, std::string_view kind, const Node& preferred) {
    const OperationKind& declared = operationKind(kind);
    const ToolShape shape = declared.usualTool;
    const Tool usual = declared.usualUse == ToolUse::Mill ? starterTool(shape) : starterTool(declared.usualUse);
    int number = 0;
    for (const Parameters& tool : job.tools) {
        const std::string& has = tool.text("shape");
        const bool suits = has == kindOf(usual) || (shape == ToolShape::Flat && has == nameOf(ToolShape::Bull));
        if (suits) number = int(tool.number("number"));
    }
    if (preferred.kind == Node::Tool) number = int(job.tools[preferred.index].number("number"));
    if (number == 0) number = addTool(job, usual);
    const auto last = std::ranges::find(job.operations.rbegin(), job.operations.rend(), kind, &Operation::kind);
    const bool carries = !declared.carriedOver.empty() && last != job.operations.rend();
    const Value carried = carries ? last->parameters.get(declared.carriedOver) : Value();
    Parameters& added = addOperation(job, kind, number).parameters;
    if (carries) added.set(declared.carriedOver, carried);
    return job;
}

std::optional<std::size_t> setupIndexOf(const Job& job, std::size_t operation) {
    const Parameters& parameters = job.operations[operation].parameters;
    for (std::size_t i = 0; i < job.setups.size() && parameters.declares("setup"); ++i)
        if (job.setups[i].get("number") == parameters.get("setup")) return i;
    return std::nullopt;
}

const Parameters* setupOfNode(const Job& job, const Node& node) {
    if (node.kind == Node::FurtherSetup) return &job.setups[node.index];
    if (node.kind == Node::Operation)
        if (const std::optional<std::size_t> index = setupIndexOf(job, node.index)) return &job.setups[*index];
    for (const Parameters& setup : job.setups)
        if (node.kind == Node::Fixture && setup.get("number") == job.fixtures[node.index].get("setup")) return &setup;
    return nullptr;
}

std::vector<std::size_t> operationsIn(const Job& job, std::size_t setup) {
    std::vector<std::size_t> operations;
    for (std::size_t i = 0; i < job.operations.size(); ++i)
        if (setupIndexOf(job, i) == setup) operations.push_back(i);
    return operations;
}

std::size_t joinSetup(Job& job, const Node& selected) {
    const std::size_t last = job.operations.size() - 1;
    std::optional<std::size_t> setup;
    if (selected.kind == Node::FurtherSetup) setup = selected.index;
    if (selected.kind == Node::Operation) setup = setupIndexOf(job, selected.index);
    if (!setup) return last;
    const std::vector<std::size_t> others = operationsIn(job, *setup);
    const std::size_t place = others.empty() ? last : others.back() + 1;
    job.operations.back().parameters.set("setup", job.setups[*setup].get("number"));
    std::rotate(job.operations.begin() + std::ptrdiff_t(place), job.operations.end() - 1, job.operations.end());
    return place;
}

std::size_t moveBeside(Job& job, std::size_t operation, const Node& target, bool after) {
    Operation moved = job.operations[operation];
    const Parameters* const setup = setupOfNode(job, target);
    if (moved.parameters.declares("setup"))
        moved.parameters.set("setup", setup != nullptr ? setup->get("number") : Value());
    std::size_t place = target.index + (after ? 1 : 0);
    if (target.kind == Node::FurtherSetup) {
        const std::vector<std::size_t> others = operationsIn(job, target.index);
        place = others.empty() ? job.operations.size() : others[0];
    }
    if (place > operation) --place;
    job.operations.erase(job.operations.begin() + std::ptrdiff_t(operation));
    job.operations.insert(job.operations.begin() + std::ptrdiff_t(place), std::move(moved));
    return place;
}

Tool starterTool(ToolUse use) {
    constexpr std::array kSpecs{"flat:6", "drill:5", "reamer:6", "tap:6:1", "threadmill:6:1.25"};
    return parseTool(kSpecs.at(std::size_t(use)));
}

Tool starterTool(ToolShape shape) {
    Tool tool{.shape = shape};
    if (shape == ToolShape::Bull) tool.cornerRadius = 1;
    if (shape == ToolShape::Cone) tool.angle = 90;
    if (shape == ToolShape::Taper) {
        tool.angle = 10;
        tool.tipDiameter = 2;
    }
    return tool;
}

}  // namespace burin::ui

#include "core/document/job_file.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "core/base/error.h"
#include "core/base/file.h"
#include "core/base/number.h"
#include "core/document/job_inputs.h"
#include "core/document/schema.h"
#include "core/io/json_text.h"

namespace burin {
namespace {

using Json = nlohmann::ordered_json;
namespace fs = std::filesystem;
using BlankOperation = std::function<Operation(std::string_view)>;

constexpr std::string_view kJobFormat = "burin-job";

/// Every value is written, defaults too, so that a later change of default cannot alter a saved job.
Json jsonOf(const Parameters& parameters, const fs::path& folder, Json object = Json::object()) {
    for (const ParameterSpec& spec : parameters.specs()) {
        const Value& value = parameters.get(spec.key);
        Json& slot = object[spec.key];
        if (const auto* const flag = std::get_if<bool>(&value)) slot = *flag;
        if (const auto* const list = std::get_if<std::vector<double>>(&value)) slot = *list;
        if (const auto* const number = std::get_if<double>(&value))
            slot = *number == std::round(*number) ? Json(std::int64_t(*number)) : Json(*number);
        if (const auto* const text = std::get_if<std::string>(&value))
            slot = spec.type == ParameterType::Path ? fs::proximate(*text, folder).generic_string() : *text;
    }
    return object;
}

Value valueOf(const Json& json) {
    if (json.is_null()) return {};
    if (json.is_boolean()) return json.get<bool>();
    if (json.is_number()) return json.get<double>();
    if (json.is_string()) return json.get<std::string>();
    if (!json.is_array() || !std::ranges::all_of(json, &Json::is_number))
        throw InputError("expected a number, a text, true, false, null or a list of numbers");
    return json.get<std::vector<double>>();
}

/// Where the job says; or, when it is not there, beside the job, as after both were copied into one folder.
fs::path fileOfJob(const fs::path& folder, const fs::path& stored) {
    const fs::path said = (folder / stored).lexically_normal(), beside = folder / stored.filename();
    std::error_code unreachable;
    return !fs::exists(said, unreachable) && fs::is_regular_file(beside, unreachable) ? beside : said;
}

/// A choice that was typed in another letter case, or with blanks around it, is still that choice.
Value asDeclared(const ParameterSpec& spec, Value value) {
    if (const auto* const text = std::get_if<std::string>(&value))
        for (const Choice& choice : spec.choices)
            if (isKeyword(trim(*text), lowerCase(choice.key))) return choice.key;
    return value;
}

void readParameters(const Json& object, const std::string& place, const fs::path& folder, Parameters& parameters) {
    if (!object.is_object()) throw InputError(fmt::format("{}: expected an object", place));
    for (const auto& [key, json] : object.items()) {
        try {
            parameters.set(key, asDeclared(parameters.spec(key), valueOf(json)));
            if (parameters.spec(key).type == ParameterType::Path && parameters.isSet(key))
                parameters.set(key, fileOfJob(folder, parameters.text(key)).string());
        } catch (const InputError& error) {
            throw InputError(fmt::format("{}.{}: {}", place, key, error.what()));
        }
    }
}

Operation readOperation(Json object, const std::string& place, const fs::path& folder, const BlankOperation& blank) {
    if (!object.is_object() || !object["kind"].is_string()) throw InputError(place + ": \"kind\" is missing");
    Operation operation = blank(lowerCase(trim(object["kind"].get<std::string>())));
    object.erase("kind");
    readParameters(object, place, folder, operation.parameters);
    return operation;
}

void checkFormat(const Json& root) {
    if (!root.is_object() || root.value("format", Json()) != kJobFormat)
        throw InputError(fmt::format(R"(not a Burin job: it lacks "format": "{}")", kJobFormat));
    const Json version = root.value("version", Json());
    if (!version.is_number() || version < 1 || version != std::floor(version.get<double>()))
        throw InputError("\"version\" must be a whole number from 1");
    if (version > kJobFormatVersion)
        throw InputError(fmt::format("saved by a newer Burin, in format version {}; this one reads up to version {}",
                                     version.dump(), kJobFormatVersion));
}

Job readJob(const Json& root, const fs::path& folder, const BlankOperation& blank) {
    checkFormat(root);
    Job job;
    const std::map<std::string, Parameters*> sections{{"part", &job.part},
                                                      {"setup", &job.setup},
                                                      {"stock", &job.stock},
                                                      {"output", &job.output},
                                                      {"plan", &job.plan}};
    for (const auto& [key, json] : root.items()) {
        if (sections.contains(key)) {
            readParameters(json, key, folder, *sections.at(key));
        } else if (key == "tools" || key == "setups" || key == "fixtures" || key == "operations") {
            if (!json.is_array()) throw InputError(key + ": expected a list");
            for (std::size_t i = 0; i < json.size(); ++i) {
                const std::string place = fmt::format("{}[{}]", key, i);
                if (key == "tools")
                    readParameters(json[i], place, folder, job.tools.emplace_back(schema::tool()));
                else if (key == "setups")
                    readParameters(json[i], place, folder, job.setups.emplace_back(schema::furtherSetup()));
                else if (key == "fixtures")
                    readParameters(json[i], place, folder, job.fixtures.emplace_back(schema::fixture()));
                else
                    job.operations.push_back(readOperation(json[i], place, folder, blank));
            }
        } else if (key != "format" && key != "version") {
            throw InputError(fmt::format("there is no section \"{}\"", key));
        }
    }
    return job;
}

/// With links resolved, since ".." in a stored path is relative to where the job really is.
fs::path folderOf(const fs::path& path) { return fs::weakly_canonical(fs::absolute(path)).parent_path(); }

}  // namespace

Job readJobFile(const fs::path& path, const BlankOperation& blankOperation) {
    std::string bytes = readFile(path);
    try {
        return readJob(parseJson<Json>(std::move(bytes)), folderOf(path), blankOperation);
    } catch (const InputError& error) {
        throw InputError(fmt::format("{}: {}", path.string(), error.what()));
    } catch (const Json::exception& error) {
        throw InputError(fmt::format("{}: {}", path.string(), jsonComplaint(error)));
    }
}

void saveJob(const Job& job, const fs::path& path) {
    refuseOverwritingInputs(job, path, "the job");
    const fs::path folder = folderOf(path);
    Json root = {{"format", kJobFormat}, {"version", kJobFormatVersion}};
    root["part"] = jsonOf(job.part, folder);
    root["setup"] = jsonOf(job.setup, folder);
    root["stock"] = jsonOf(job.stock, folder);
    for (const Parameters& fixture : job.fixtures) root["fixtures"].push_back(jsonOf(fixture, folder));
    root["plan"] = jsonOf(job.plan, folder);
    root["tools"] = Json::array();
    for (const Parameters& tool : job.tools) root["tools"].push_back(jsonOf(tool, folder));
    for (const Parameters& setup : job.setups) root["setups"].push_back(jsonOf(setup, folder));
    root["operations"] = Json::array();
    for (const Operation& operation : job.operations)
        root["operations"].push_back(jsonOf(operation.parameters, folder, {{"kind", operation.kind}}));
    root["output"] = jsonOf(job.output, folder);
    try {
        writeFileAtomically(path, root.dump(2) + "\n");
    } catch (const Json::type_error&) {
        throw InputError(fmt::format("{}: cannot write: a name or path in the job is not valid UTF-8", path.string()));
    }
}

}  // namespace burin

// The declarations of a job's parameters, and the shorthand that they are written in.
#pragma once
#include "core/document/parameter.h"

namespace burin::schema {

using Specs = std::vector<ParameterSpec>;

const Specs& part();
const Specs& setup();
const Specs& furtherSetup();
const Specs& stock();
const Specs& fixture();
const Specs& tool();
const Specs& output();
const Specs& plan();

/// Builds a list of declarations. `unset` and `when` qualify the one made last.
class Declare {
public:
    Declare& group(const char* name);
    Declare& add(ParameterType type, const char* key, const char* label, Value initial, const char* help);
    Declare& number(ParameterType type, const char* key, const char* label, double initial, double least, double most,
                    const char* help);
    Declare& length(const char* key, const char* label, double initial, double least, double most, const char* help);
    /// `choices` is "key=Label|key=Label"; the first is the default.
    Declare& choice(const char* key, const char* label, const char* choices, const char* help);
    /// Makes "not set" the default, with the words that say what happens then.
    Declare& unset(const char* words);
    /// `among` is "key|key".
    Declare& when(const char* key, const char* among);

    Specs done() { return std::move(specs_); }

private:
    Specs specs_;
    std::string group_;
};

}  // namespace burin::schema

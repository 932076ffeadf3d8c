// The command line, taken apart. The parsing library is slow to compile, so it stays behind this header.
#pragma once
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace burin::cli {

/// A positional argument ("PART") or a flag ("--grid"; "-o,--output"). It is looked up by its last name.
struct Option {
    enum class Count { Optional, Required, Repeated, Switch };

    std::string names;
    std::string help;
    Count count = Count::Optional;
};

struct Usage {
    std::string name;
    std::string summary;
    std::vector<Option> options;
};

struct Invocation {
    std::size_t usage = 0;
    std::map<std::string, std::vector<std::string>> given;
};

/// Nothing when help or the version was asked for, and has been printed. Throws InputError.
std::optional<Invocation> parseCommandLine(int count, char** words, const std::vector<Usage>& usages);

}  // namespace burin::cli

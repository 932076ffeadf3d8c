#pragma once
#include <cstdio>
#include <exception>
#include <string>
#include <vector>

namespace burin::bench {

/// Calls `run` with the words after the program's name, and makes an exit status of how it ends.
template <class Run>
int runMain(int count, char** words, Run run) {
    try {
        run(std::vector<std::string>(words + 1, words + count));
        return 0;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "%s\n", error.what());
        return 2;
    }
}

}  // namespace burin::bench

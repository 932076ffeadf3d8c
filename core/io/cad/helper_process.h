// A program of Burin's own, run beside this one.
#pragma once
#include <sys/types.h>

#include <span>
#include <string>
#include <vector>

#include "core/base/context.h"

namespace burin {

class HelperProcess {
public:
    /// Starts `name`, which lies beside this program or in ../libexec/burin or ../bin from it, with `input` as a file
    /// on its standard input. Throws InputError when it is not there.
    HelperProcess(const std::string& name, std::vector<std::string> arguments, std::string_view input);
    HelperProcess(const HelperProcess&) = delete;
    HelperProcess& operator=(const HelperProcess&) = delete;
    /// Ends it at once if it still runs.
    ~HelperProcess();

    /// Fills `bytes` from its standard output. False when that ends first. Throws Cancelled within 20 ms.
    bool read(std::span<std::byte> bytes, const Context& context);

    /// Waits for its end, and says how that came: "exit status 127", "Segmentation fault".
    std::string ending();

private:
    pid_t process_ = 0;
    int output_ = -1;
};

}  // namespace burin

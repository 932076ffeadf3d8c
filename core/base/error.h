#pragma once
#include <source_location>
#include <stdexcept>
#include <string_view>

namespace burin {

/// A fault in what the user gave. The message is shown as it is: it names the file, the place and the cause.
class InputError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Thrown out of long work after `Context::cancel`.
class Cancelled : public std::runtime_error {
public:
    Cancelled() : std::runtime_error("cancelled") {}
};

[[noreturn]] void failInvariant(std::string_view what, const std::source_location& where);

/// Throws std::logic_error when an invariant of our own is broken. Stays on in release builds.
inline void ensure(bool holds, std::string_view what,
                   const std::source_location& where = std::source_location::current()) {
    if (!holds) failInvariant(what, where);
}

}  // namespace burin

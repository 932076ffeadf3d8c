// The languages of controls, each as a front to one GcodeMachine. For the readers alone.
#pragma once
#include <memory>

#include "core/nc/read/gcode_machine.h"
#include "core/nc/read/line_walk.h"

namespace burin {

/// Errors are InputErrors with the cause alone.
class Dialect {
public:
    virtual ~Dialect() = default;

    /// `line` comes without its end.
    virtual void read(std::string_view line) = 0;
    /// After the last line.
    virtual void finish() {}
};

/// For LinuxCNC, Grbl, Fanuc and Haas, each held to what it accepts. The arguments must outlive the result.
std::unique_ptr<Dialect> isoDialect(GcodeMachine& machine, const ControlOptions& control);
std::unique_ptr<Dialect> siemensDialect(GcodeMachine& machine, LineWalk& walk);
std::unique_ptr<Dialect> klartextDialect(GcodeMachine& machine, LineWalk& walk);

/// Walks a line of Siemens's or Heidenhain's language. Each call first skips blanks.
class DialectScanner {
public:
    explicit DialectScanner(std::string_view line) : rest_(line), word_(line) {}

    bool done();
    /// The next character as a capital, or 0 at the end.
    char peek();
    /// Takes `token`, which is in capitals, if it comes next in any letter case. A blank in it stands for any number.
    bool take(std::string_view token);
    void expect(std::string_view token) {
        if (!take(token)) fail();
    }
    /// The letters that come next, in capitals. Messages quote the line from here.
    std::string letters();
    /// The same for a name of letters, digits and underscores.
    std::string name();
    /// The text between the quotes that come next.
    std::string quoted();
    std::optional<double> maybeNumber(bool commaIsPoint = false);
    double number(bool commaIsPoint = false);
    std::string_view rest() const { return rest_; }

    [[noreturn]] void fail() const;

private:
    std::string run(bool digitsToo);

    std::string_view rest_, word_;
};

/// Numbers the tools that a program calls by name.
class ToolNames {
public:
    double numberOf(const std::string& name, GcodeMachine& machine);

private:
    std::vector<std::string> names_;
};

/// Adds a word. G and M codes are given as they are written. Throws InputError for another letter given twice.
void put(GcodeWords& words, char letter, double value);

/// Words made of such pairs.
GcodeWords wordsOf(std::initializer_list<std::pair<char, double>> pairs);

}  // namespace burin

#pragma once
#include <array>
#include <cstdint>
#include <optional>

#include "core/post/post.h"

namespace burin {

/// Writes G-code lines, leaving out what the control already has. Positions are kept as whole numbers of the last
/// decimal, so that every decision is made on the numbers as they will be read.
class NcWriter {
public:
    NcWriter(LengthUnit unit, double tolerance);

    /// The section that the following lines belong to.
    void setSection(int section) { section_ = section; }

    void line(std::string_view text);

    /// A fixed `label` comes first, so that no `text` can make an active comment. Of `text`, only letters, digits and
    /// mild punctuation are kept, so that no byte is a command to Grbl.
    void comment(std::string_view label, std::string_view text);

    /// A length in the program's unit, rounded down.
    std::string length(double millimetres) const;

    /// A rapid along Z alone, written even if the tool is there already.
    void riseTo(double height);

    /// Comes in from anywhere: to the height first, then across.
    void approach(const Vec3& start);

    void move(const Vec3& from, const Move& move);

    /// Selects a plane, if it is not selected.
    void selectPlane(Plane plane);

    PostedText take() { return std::move(posted_); }

private:
    using Steps = std::array<std::int64_t, 3>;

    Steps stepsOf(const Vec3& position) const;
    Vec3 positionOf(const Steps& steps) const;
    void word(char letter, std::int64_t steps);
    void straight(const Move& move, const Vec3& to);
    bool arc(const Vec3& from, const Move& move);
    void finishMove(const Move& move);
    void endLine(MoveKind kind);

    PostedText posted_;
    double perUnit_;
    double tolerance_;
    int decimals_ = 3;
    double step_ = 0;  ///< The last decimal, in mm.
    int section_ = 0;
    Steps at_{};
    Plane plane_ = Plane::XY;
    double feed_ = 0;
};

}  // namespace burin

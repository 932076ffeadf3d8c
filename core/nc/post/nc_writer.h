#pragma once
#include <array>
#include <cstdint>
#include <optional>

#include "core/nc/post/post.h"
#include "core/nc/post/precision.h"

namespace burin {

/// Writes a post's lines, leaving out what the control already has. Positions are kept as whole numbers of the last
/// decimal, so that every decision is made on the numbers as they will be read.
class NcWriter {
public:
    /// `post` must outlive this.
    NcWriter(LengthUnit unit, double tolerance, const PostDescription& post = builtInPost("linuxcnc"));

    /// The section that the following lines belong to.
    void setSection(int section) { section_ = section; }

    void line(std::string_view text);

    /// A fixed `label` comes first, so that no `text` can make an active comment. Of `text`, only letters, digits and
    /// mild punctuation are kept, so that no byte is a command to a control.
    void comment(std::string_view label, std::string_view text) { line(commentOf(label, text)); }
    std::string commentOf(std::string_view label, std::string_view text) const;

    /// A length in the program's unit, rounded down.
    std::string length(double millimetres) const;
    /// As the post spells coordinates.
    std::string coordinate(double millimetres) const;
    std::string angle(double value) const;
    const Precision& precision() const { return precision_; }

    /// A field keeps its text until it is set again. That of Notes may have several lines.
    void set(PostField field, std::string text) { fields_[std::size_t(field)] = std::move(text); }
    /// The post's lines for the event, if it has any.
    void write(PostEvent event);

    /// A rapid along Z alone, written even if the tool is there already.
    void riseTo(double height);

    /// Comes in from anywhere: to the height first, then across.
    void approach(const Vec3& start);
    /// Comes in from the top of the travel, as the post says.
    void comeIn(const Vec3& start, PostEvent event = PostEvent::ComeIn);

    void move(const Vec3& from, const Move& move);
    /// A straight move of all axes, with the fields of the angles as they are set. Unless a rapid, it takes `minutes`.
    void turningMove(const Move& move, double minutes);
    /// The same while the control holds the tip, at the move's own feed.
    void tipMove(const Move& move);
    /// Ends inverse time, if it is in force.
    void feedPerMinute();
    /// Throws InputError when the post has no lines for it.
    void dwell(double seconds);

    /// The post's lines for a hole, from the cycle's height and back to it.
    void hole(PostEvent event, const HoleCycle& cycle);
    /// For the next move. Throws InputError when the post has no lines for it.
    void offsetWear(int side);
    /// Selects a plane, if it is not selected.
    void selectPlane(Plane plane);

    PostedText take() { return std::move(posted_); }

    bool writesArcs = true;

private:
    using Steps = std::array<std::int64_t, 3>;

    Steps stepsOf(const Vec3& position) const;
    Vec3 positionOf(const Steps& steps) const;
    std::string spelt(std::int64_t steps, int decimals, bool signs) const;
    void setAxis(PostField first, int axis, std::int64_t steps);
    void straight(const Move& move, const Vec3& to);
    bool arc(const Vec3& from, const Move& move);
    void setFeed(double feed);
    void finishMove(PostEvent event, const Move& move);
    void writeMotion(PostEvent event);
    bool fill(const PostLine& words);

    const PostDescription& post_;
    const PostDescription::Numbers& numbers_;
    PostedText posted_;
    double perUnit_;
    double tolerance_;
    Precision precision_;
    std::array<std::string, std::size_t(PostField::None) + 1> fields_;
    std::string filled_;
    LineNote note_;
    int section_ = 0;
    std::size_t numbered_ = 0;
    bool continued_ = false;  ///< The last line ended in Klartext's tilde.
    Steps at_{};
    Plane plane_ = Plane::XY;
    double feed_ = 0;
    bool inverseTime_ = false;
    PostEvent nextFeed_ = PostEvent::Feed;
};

}  // namespace burin

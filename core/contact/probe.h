#pragma once
#include <array>
#include <span>
#include <vector>

#include "core/contact/assembly.h"
#include "core/contact/height_tree.h"

namespace burin {

/// Which ends of a move are already known to be clear, so that a sweep need not test them.
enum class Known { Neither, Start, BothEnds };

/// Exact contact queries for one upright assembly against one tree. Positions are the tool's tip.
/// A probe remembers its last contact to start the next search there: copy it for each thread.
class Probe {
public:
    /// `tree` must outlive the probe. There must be at least one body.
    Probe(const HeightTree& tree, const Assembly& bodies);

    const HeightTree& tree() const { return *tree_; }
    const Profile& cutter() const { return bodies()[0]; }
    std::span<const Profile> bodies() const { return {count_ > kFew ? many_.data() : few_.data(), count_}; }
    bool hasShankOrHolder() const { return count_ > 1; }
    /// Whether anything but the cutter's contact with its own tree can hold the tool up.
    bool mayBeHeldOff() const { return count_ > 1 || !avoided_.empty(); }
    Probe cutterAlone() const { return {*tree_, {cutter()}}; }
    Probe grown(double layer) const;

    /// A probe whose queries also keep `bodies` off `other`, which must outlive it.
    Probe avoiding(const HeightTree& other, std::span<const Profile> bodies) const;

    /// With its tip no lower than `lowest`, the tool touches nothing outside this area.
    Box2 reach(double lowest) const;

    /// The height at which the tool, lowered over `at`, first touches; `floor` if that is more.
    double drop(const Vec2& at, double floor);

    /// Whether the tool overlaps a triangle.
    bool hits(const Vec3& tip);

    /// Whether the tool overlaps a triangle anywhere on the straight move.
    bool hits(const Vec3& from, const Vec3& to, Known known = Known::Neither);

    /// How far the whole straight move must be raised to be clear; `floor` if that is more.
    double lift(const Vec3& from, const Vec3& to, double floor);

    /// The lowest height at which the tool is clear everywhere over `area`; `floor` if that is more.
    double clearOver(const Box2& area, double floor);

private:
    /// Up to this many bodies are held in place, so that copying a probe allocates nothing for them.
    static constexpr std::size_t kFew = 4;

    struct Avoided {
        const HeightTree* tree;
        Profile body;
        std::int32_t hint = -1;
    };
    struct Question {
        const Vec3 &from, &to;
        double enough;
        Known known;
    };

    static double askBody(const HeightTree& tree, const Profile& body, std::int32_t& hint, const Question& question,
                          double best);
    double ask(const Vec3& from, const Vec3& to, double floor, double enough, Known known);

    const HeightTree* tree_;
    std::size_t count_;
    std::array<Profile, kFew> few_;
    std::vector<Profile> many_;  ///< All the bodies, when they are more than a few.
    std::array<std::int32_t, 8> hints_{-1, -1, -1, -1, -1, -1, -1, -1};  ///< Further bodies share the last.
    std::vector<Avoided> avoided_;
};

/// The drops at the centres of `count` by `count` cells over the part's bounds, X fastest, none below its lowest point.
std::vector<double> dropGrid(const Probe& probe, int count, const Context& context = {});

}  // namespace burin

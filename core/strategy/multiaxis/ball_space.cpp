#include "core/strategy/multiaxis/ball_space.h"

#include "core/base/error.h"

namespace burin {
namespace {

/// What the shank keeps from the part at each place of a pass, so that it can get to the next.
constexpr double kShankRoom = 0.1;

}  // namespace

BallSpace::BallSpace(const Machining& machining, const FiveAxisSetting& setting, const Context& context)
    : machining_(machining),
      setting_(setting),
      ball_(assemblyOf(machining.tool)[0].corner),
      part_(*setting.part, {}, context),
      table_(setting.machine, setting.limits),
      bodies_(planningAssembly(machining.tool, machining.allowance, machining.holderClearance)) {
    if (machining.tool.shape != ToolShape::Ball && machining.tool.shape != ToolShape::Taper)
        throw InputError("five-axis finishing takes a ball or a tapered ball");
    sweeps_.emplace_back(part_,
                         grown(planningAssembly(machining.tool, machining.allowance, machining.holderClearance / 2),
                               -1.5 * machining.pathTolerance()));
    if (setting.fixtures.triangles.empty()) return;
    sweeps_.emplace_back(fixtures_.emplace(setting.fixtures, TriangleMesh(), context),
                         grown(assemblyOf(machining.tool), setting.fixtureClearance));
}

/// In a crease the ball is pushed out of each face in turn, a little too far, so that this ends soon.
std::optional<Vec3> BallSpace::settled(Vec3 centre, bool touching) const {
    constexpr int kMostPushes = 60;
    Vec3 contact;
    if (touching && part_.nearest(centre, 2 * radius(), contact))
        centre = contact + (centre - contact).normalized() * radius();
    for (int push = 0; push < kMostPushes; ++push) {
        if (!part_.nearest(centre, radius() - machining_.pathTolerance() / 10, contact)) return centre;
        const Vec3 out = centre - contact;
        centre += out.normalized() * (radius() - out.norm()) * (push > 1 ? 1.5 : 1);
    }
    return std::nullopt;
}

AxisChoices BallSpace::choicesAt(const Vec3& centre, std::span<const Vec3> directions) const {
    Vec3 contact = centre - Vec3::UnitZ();
    part_.nearest(centre, kInfinity, contact);
    RestingTool resting{.contact = {contact, (centre - contact).normalized()},
                        .radius = radius(),
                        .centre = centre,
                        .core = radius() - machining_.pathTolerance()};
    for (const Profile& body : cylindersAboveCutter(bodies_))
        resting.sleeves.push_back({body.radius, body.base - ball_});
    std::ranges::reverse(resting.sleeves);
    const Profile& cutter = bodies_[0];
    if (cutter.hasFlank())
        for (const double share : {1.0, 0.75, 0.5, 0.25})
            resting.sleeves.push_back(
                {std::lerp(cutter.corner, cutter.radius, share),
                 cutter.base - ball_ + cutter.rise(std::lerp(cutter.corner, cutter.radius, share))});
    resting.sleeves.push_back({radius() + kShankRoom, radius()});
    AxisChoices choices{freeDirections(part_, resting, directions), resting.contact.normal};
    if (fixtures_) {
        resting.core += setting_.fixtureClearance + kShankRoom;
        for (AxialCylinder& sleeve : resting.sleeves)
            sleeve = {sleeve.radius + setting_.fixtureClearance, sleeve.base - setting_.fixtureClearance};
        Vec3 onFixture;
        choices.free &= fixtures_->nearest(centre, resting.core, onFixture)
                            ? BitSet(directions.size())
                            : freeDirections(*fixtures_, resting, directions);
    }
    // The table is at the bottom.
    for (const std::uint32_t i : choices.free.members()) {
        const Vec3& axis = directions[i];
        const auto dips = [&](const Profile& body) {
            return centre.z() + (body.base - ball_) * axis.z() - body.radius * xy(axis).norm() <
                   machining_.bottom - machining_.holderClearance;
        };
        if (axis.z() < 0 || std::ranges::any_of(std::span(bodies_).subspan(1), dips) ||
            (setting_.allows && !setting_.allows(axis)))
            choices.free.set(i, false);
    }
    return choices;
}

AxisPositions BallSpace::axesAt(const BallPose& pose) const {
    const Vec3 rotary = (table_.rotaryOf(pose.angles) * 1000).array().round() / 1000;
    return {Kinematics::toPart(rotary).transpose() * pose.centre - Vec3(0, 0, ball_), rotary};
}

bool BallSpace::isClear(const AxisPositions& from, const AxisPositions& to) const {
    return std::ranges::none_of(sweeps_, [&](const SweptTool& sweep) {
        return sweep.firstContact(from, to, machining_.pathTolerance()).has_value();
    });
}

}  // namespace burin

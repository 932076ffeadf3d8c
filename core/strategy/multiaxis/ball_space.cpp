#include "core/strategy/multiaxis/ball_space.h"

#include "core/base/error.h"

namespace burin {
namespace {

/// What the shank keeps from the part at each place of a pass, so that it can get to the next.
constexpr double kShankRoom = 0.1;

/// Stock that stands further than this off the part is kept off where it is. The rest counts as a skin all over.
constexpr double kSkin = 1;

RotaryLimits limitsFor(const FiveAxisSetting& setting) {
    RotaryLimits limits = setting.limits;
    if (setting.aim.kind != AxisAim::Kind::Rotary) return limits;
    if (setting.aim.tilt < limits.leastTilt || setting.aim.tilt > limits.mostTilt)
        throw InputError("the tilt for four-axis rotary work is beyond the machine's limits");
    limits.leastTilt = limits.mostTilt = setting.aim.tilt;
    return limits;
}

}  // namespace

BallSpace::BallSpace(const Machining& machining, const FiveAxisSetting& setting, const Context& context)
    : machining_(machining),
      setting_(setting),
      ball_(assemblyOf(machining.tool)[0].corner),
      skin_(setting.stock != nullptr ? std::max(0.0, machining.allowance) + std::max(kSkin, setting.stock->skin()) : 0),
      interpolation_(setting.motion.interpolation()),
      part_(*setting.part, {}, context),
      table_(setting.machine, limitsFor(setting)),
      bodies_(planningAssembly(machining.tool, machining.allowance, machining.holderClearance + skin_)) {
    if (machining.tool.shape != ToolShape::Ball && machining.tool.shape != ToolShape::Taper)
        throw InputError("five-axis finishing takes a ball, a tapered ball or a lollipop");
    if (setting.aim.kind == AxisAim::Kind::TowardPoint && !setting.aim.point)
        throw InputError("give the point that the tool's axis is to pass through");
    keepOffPart();
    if (!setting.fixtures.triangles.empty()) keepOffFixtures(context);
    if (setting.stock != nullptr) keepOffStock(context);
}

/// The highest first, since that blocks the most.
std::vector<AxialCylinder> BallSpace::sleevesRound(const Assembly& bodies, double margin) const {
    std::vector<AxialCylinder> sleeves;
    for (const Profile& body : cylindersAboveCutter(bodies))
        sleeves.push_back({body.radius + margin, body.base - ball_ - margin});
    std::ranges::reverse(sleeves);
    return sleeves;
}

/// As `assemblyOf`, with the shank too where it is no wider than the flutes.
Assembly BallSpace::bodiesBesideStock() const {
    const Tool& tool = machining_.tool;
    Assembly bodies = assemblyOf(tool);
    const double radius = (tool.neckDiameter > 0 ? tool.neckDiameter : tool.diameter) / 2;
    if (tool.fluteLength > 0)
        bodies.insert(bodies.begin() + 1, {.radius = radius, .flat = radius, .base = tool.fluteLength});
    return bodies;
}

void BallSpace::keepOffPart() {
    const Tool& tool = machining_.tool;
    const double slack = 1.5 * machining_.pathTolerance(), room = machining_.holderClearance / 2;
    const bool lollipop = tool.neckDiameter > 0;
    const Profile& cutter = bodies_[0];
    RestingTool resting{.radius = radius(),
                        .core = lollipop ? tool.neckDiameter / 2 + machining_.allowance + 2 * kShankRoom
                                         : radius() - machining_.pathTolerance(),
                        .sleeves = sleevesRound(bodies_, 0)};
    if (skin_ > 0 && tool.fluteLength > 0 && !lollipop)
        resting.sleeves.push_back({tool.diameter / 2 + skin_, std::max(tool.fluteLength - ball_, radius())});
    for (const double share : {1.0, 0.75, 0.5, 0.25})
        if (const double wide = std::lerp(cutter.corner, cutter.radius, share); cutter.hasFlank())
            resting.sleeves.push_back({wide, cutter.base - ball_ + cutter.rise(wide)});
    if (!lollipop) resting.sleeves.push_back({radius() + kShankRoom, radius()});
    hindrances_.push_back({&part_, std::move(resting)});

    sweeps_.emplace_back(part_, cutter.grown(-slack), lollipop);
    const Assembly all = grown(planningAssembly(tool, machining_.allowance, room + skin_), -slack);
    Assembly above(all.begin() + 1, all.end());
    if (lollipop) above.insert(above.begin(), bodiesAboveCutter(tool)[0].grown(machining_.allowance + kShankRoom));
    sweeps_.emplace_back(part_, above);
}

void BallSpace::keepOffFixtures(const Context& context) {
    fixtures_.emplace(setting_.fixtures, TriangleMesh(), context);
    RestingTool resting = hindrances_[0].tool;
    resting.core = radius() + setting_.fixtureClearance + kShankRoom;
    for (AxialCylinder& sleeve : resting.sleeves)
        sleeve = {sleeve.radius + setting_.fixtureClearance, sleeve.base - setting_.fixtureClearance};
    hindrances_.push_back({&*fixtures_, std::move(resting)});
    sweeps_.emplace_back(*fixtures_, grown(assemblyOf(machining_.tool), setting_.fixtureClearance));
}

void BallSpace::keepOffStock(const Context& context) {
    const TriangleMesh lumps = setting_.stock->lumpsWhere(
        [&](const Vec3& place) {
            Vec3 found;
            if (part_.nearest(place, skin_, found)) return false;
            const SurfacePoint nearest = part_.onPart(place);
            return (place - nearest.position).dot(nearest.normal) > 0;
        },
        context);
    if (lumps.triangles.empty()) return;
    lumps_.emplace(lumps, TriangleMesh(), context);
    const Assembly bodies = bodiesBesideStock();
    hindrances_.push_back(
        {&*lumps_, {.radius = radius(), .core = -1, .sleeves = sleevesRound(bodies, 2 * kShankRoom)}});
    sweeps_.emplace_back(*lumps_, Assembly(bodies.begin() + 1, bodies.end()));
    cutterInLumps_.emplace(*lumps_, bodies[0], machining_.tool.neckDiameter > 0);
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
    if (!part_.nearest(centre, 1.01 * radius(), contact)) part_.nearest(centre, kInfinity, contact);
    AxisChoices choices{BitSet(directions.size(), true), (centre - contact).normalized()};
    // Each hindrance is asked only about the directions that the others have left.
    std::vector<std::uint32_t> left;
    std::vector<Vec3> ways;
    for (const Hindrance& hindrance : hindrances_) {
        RestingTool resting = hindrance.tool;
        resting.contact = {contact, choices.normal};
        resting.centre = centre;
        if (Vec3 met; hindrance.obstacles != &part_ && resting.core > 0 &&
                      hindrance.obstacles->nearest(centre, resting.core, met))
            return {BitSet(directions.size()), choices.normal};
        left = choices.free.members();
        ways.clear();
        for (const std::uint32_t i : left) ways.push_back(directions[i]);
        const BitSet free = freeDirections(*hindrance.obstacles, resting, ways);
        for (std::size_t i = 0; i < left.size(); ++i) choices.free.set(left[i], free[i]);
    }
    // The table is at the bottom.
    for (const std::uint32_t i : choices.free.members()) {
        const Vec3& axis = directions[i];
        const auto dips = [&](const Profile& body) {
            return centre.z() + (body.base - ball_) * axis.z() - body.radius * xy(axis).norm() <
                   machining_.bottom - machining_.holderClearance;
        };
        if (axis.z() < -1e-9 || std::ranges::any_of(std::span(bodies_).subspan(1), dips) ||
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
    const ToolMotion motion = motionOf(from, to);
    return std::ranges::none_of(sweeps_, [&](const SweptTool& sweep) {
        return sweep.firstContact(motion, machining_.pathTolerance()).has_value();
    });
}

bool BallSpace::isInAir(const AxisPositions& from, const AxisPositions& to) const {
    return !cutterInLumps_ || !cutterInLumps_->firstContact(motionOf(from, to), kShankRoom);
}

}  // namespace burin

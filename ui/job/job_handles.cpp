#include "ui/job/job_handles.h"

#include "core/document/setups.h"
#include "core/pipeline/fixtures.h"

namespace burin::ui {
namespace {

constexpr double kThinnestBox = 0.5;

std::vector<double> cornersOf(const Box3& box) {
    return {box.min().x(), box.min().y(), box.min().z(), box.max().x(), box.max().y(), box.max().z()};
}

std::vector<Vec3> edgesOf(const Box3& box) {
    std::vector<Vec3> ends;
    for (unsigned corner = 0; corner < 8; ++corner)
        for (const unsigned axis : {1U, 2U, 4U})
            if ((corner & axis) == 0)
                ends.insert(ends.end(),
                            {box.corner(Box3::CornerType(corner)), box.corner(Box3::CornerType(corner | axis))});
    return ends;
}

/// One in the middle of each face. `changed` gets the box with that face moved, and the face's axis and side.
std::vector<Handle> faceHandles(const Box3& box, const QString& owner, LengthUnit unit,
                                const std::function<Job(Job, const Box3&, int, bool)>& changed) {
    constexpr std::array kFaces{"left", "right", "front", "back", "bottom", "top"};
    std::vector<Handle> handles;
    for (int face = 0; face < 6; ++face) {
        const int axis = face / 2;
        const bool high = face % 2 == 1;
        Vec3 place = box.center();
        place[axis] = high ? box.max()[axis] : box.min()[axis];
        const auto boxFor = [=](const Vec3& to) {
            Box3 moved = box;
            if (high)
                moved.max()[axis] = std::max(to[axis], box.min()[axis] + kThinnestBox);
            else
                moved.min()[axis] = std::min(to[axis], box.max()[axis] - kThinnestBox);
            return moved;
        };
        handles.push_back(
            {.name = owner + "'s " + kFaces[std::size_t(face)],
             .place = place,
             .axis = Vec3::Unit(axis),
             .moved = [=](Job job, const Vec3& to) { return changed(std::move(job), boxFor(to), axis, high); },
             .figure = [=](const Vec3& to) { return sizeText(boxFor(to).sizes(), unit); }});
    }
    return handles;
}

std::vector<Handle> stockHandles(const Session& session) {
    const Workpiece& workpiece = session.workpiece();
    if (!workpiece.surface || session.job().stock.text("shape") == "roughed") return {};
    const Box3 part = workpiece.surface->bounds();
    const Stock stock =
        stockOf(session.job(), workpiece).value_or(stockAround(session.job(), workpiece.surface->mesh(), part));
    const auto resized = [part, stock](Job job, Box3 box, int axis, bool high) {
        if (!hasStock(job)) job.stock.parse("shape", "box");
        box.extend(part);
        const double growth = (box.sizes() - stock.box.sizes())[axis];
        if (stock.round && axis < 2) {
            const Vec3 all(growth, growth, 0);
            box = Box3(stock.box.min() - all, stock.box.max() + all);
        }
        if (!job.setup.text("origin").starts_with("stock")) {
            job.stock.set("box", cornersOf(box));
        } else if (const char* const key = axis < 2 ? "margin" : "top_margin"; axis < 2 || high) {
            // The origin hangs on the stock, so that can have no corners of its own.
            job.stock.set(key, std::max(0.0, job.stock.number(key) + growth));
        }
        return job;
    };
    std::vector<Handle> handles = faceHandles(stock.box, "Stock", session.unit(), resized);
    if (!hasStock(session.job())) handles[0].guide = edgesOf(stock.box);
    return handles;
}

/// It sets the parameter to `value` of where it is, within the parameter's limits.
Handle numberHandle(const Session& session, const Node& node, const std::string& key, const Vec3& place,
                    const Vec3& axis, const std::function<double(const Vec3&)>& value) {
    const ParameterSpec& spec = parametersOf(session.job(), node)->spec(key);
    const auto limited = [value, &spec](const Vec3& to) {
        return std::clamp(std::round(value(to) * 1e4) / 1e4, spec.least, spec.most);
    };
    return {.name = qText(spec.label),
            .place = place,
            .axis = axis,
            .moved = [=](Job job, const Vec3& to) { return withValue(std::move(job), node, key, limited(to)); },
            .figure =
                [limited, &spec, unit = session.unit()](const Vec3& to) {
                    const QString number = numberText(limited(to), spec.type, unit), name = unitText(spec.type, unit);
                    return name == "°" ? number + name : number + " " + name;
                }};
}

/// From the machine's axes to the part's, in the set-up that the node belongs to.
Eigen::Matrix3d toPartFor(const Job& job, const Node& node) {
    const Parameters* const setup = setupOfNode(job, node);
    if (setup == nullptr || (node.kind == Node::Fixture && machineOf(job) != Machine::ThreeAxis))
        return Eigen::Matrix3d::Identity();
    if (machineOf(job) == Machine::ThreeAxis) return clampingFor(*setup);
    return Kinematics::toPart(Kinematics(machineOf(job)).anglesFor(setup->vector("direction").stableNormalized()));
}

std::vector<Handle> viceHandles(const Session& session, const Node& node) {
    const auto vice = settingsFrom<FixtureSettings>(session.job().fixtures[node.index]);
    const Eigen::Matrix3d toPart = toPartFor(session.job(), node);
    const Box3 blank = blankIn(session.job(), session.workpiece(), toPart);
    const int along = 1 - vice.closingAxis;
    Vec3 edge = withZ(xy(blank.center()), blank.min().z() + vice.grip);
    edge[vice.closingAxis] = blank.min()[vice.closingAxis] - vice.jawThickness / 4;
    const Vec3 end = edge + Vec3::Unit(along) * vice.jawWidth.value_or(blank.sizes()[along]) / 2;
    return {numberHandle(session, node, "grip", toPart * edge, toPart.col(2),
                         [=](const Vec3& to) { return toPart.col(2).dot(to) - blank.min().z(); }),
            numberHandle(session, node, "jaw_width", toPart * end, toPart.col(along),
                         [=](const Vec3& to) { return 2 * (toPart.col(along).dot(to) - edge[along]); })};
}

std::vector<Handle> fixtureHandles(const Session& session, const Node& node) {
    const auto fixture = settingsFrom<FixtureSettings>(session.job().fixtures[node.index]);
    if (fixture.shape == FixtureSettings::Shape::Vice) return viceHandles(session, node);
    if (fixture.shape == FixtureSettings::Shape::File)
        return {{.name = "Body",
                 .place = fixture.shift,
                 .way = Handle::Way::Across,
                 .moved = [node](Job job, const Vec3& to) {
                     return withValue(std::move(job), node, "shift", std::vector<double>(to.begin(), to.end()));
                 }}};
    if (!fixture.box) return {};
    const Box3 box = *fixture.box;
    std::vector<Handle> handles =
        faceHandles(box, "Clamp", session.unit(), [node](Job job, const Box3& moved, int, bool) {
            return withValue(std::move(job), node, "box", cornersOf(moved));
        });
    const Vec3 corner = box.corner(Box3::BottomLeftCeil);
    handles.push_back(
        {.name = "Clamp", .place = corner, .way = Handle::Way::Across, .moved = [=](Job job, const Vec3& to) {
             return withValue(std::move(job), node, "box", cornersOf(box.translated(to - corner)));
         }});
    return handles;
}

std::vector<Handle> operationHandles(const Session& session, const Node& node) {
    const Parameters& own = session.job().operations[node.index].parameters;
    const Eigen::Matrix3d toPart = toPartFor(session.job(), node);
    const auto& surface = session.workpiece().surface;
    const Box3 box = surface ? surface->bounds().transformed(Transform(Eigen::Matrix3d(toPart.transpose())))
                             : session.pockets.bounds();
    if (box.isEmpty()) return {};
    const Vec3 up = toPart.col(2);
    const double aside = 0.06 * xy(box).sizes().maxCoeff();
    std::vector<Handle> handles;
    const auto addHeight = [&](const std::string& key, double sign, double usual) {
        if (!own.declares(key) || !own.applies(own.spec(key))) return;
        const double z = own.isSet(key) ? sign * own.number(key) : usual;
        Handle& handle = handles.emplace_back(
            numberHandle(session, node, key,
                         toPart * Vec3(box.max().x() + aside, key == "top" ? box.max().y() : box.center().y(), z), up,
                         [=](const Vec3& to) { return sign * up.dot(to); }));
        const std::array corners{Box2::BottomLeft, Box2::BottomRight, Box2::TopRight, Box2::TopLeft};
        for (std::size_t i = 0; i < 8 && own.isSet(key); ++i)
            handle.guide.emplace_back(toPart * withZ(xy(box).corner(corners[(i + 1) / 2 % 4]), z));
    };
    addHeight("top", 1, box.max().z());
    addHeight("bottom", 1, box.min().z());
    if (!surface) addHeight("depth", -1, 0);
    if (own.declares("angle") && own.applies(own.spec("angle"))) {
        const Vec3 centre = toPart * withZ(xy(box.center()), box.max().z() + aside);
        const double angle = radians(own.number("angle"));
        const Vec3 reach = toPart * Vec3(std::cos(angle), std::sin(angle), 0) * 0.3 * xy(box).sizes().maxCoeff();
        Handle& handle =
            handles.emplace_back(numberHandle(session, node, "angle", centre + reach, up, [=](const Vec3& to) {
                const Vec3 way = toPart.transpose() * (to - centre);
                return std::round(degrees(std::atan2(way.y(), way.x())));
            }));
        handle.way = Handle::Way::Across;
        handle.guide = {centre - reach, centre + reach};
    }
    return handles;
}

}  // namespace

std::vector<Handle> handlesOfSelection(const Session& session) {
    const Node node = session.selection();
    if (!isCurrent(session.workpiece(), session.job()) && !session.document.inGesture()) return {};
    if (node.kind == Node::Stock) return stockHandles(session);
    if (node.kind == Node::Fixture) return fixtureHandles(session, node);
    if (node.kind == Node::Operation) return operationHandles(session, node);
    if (node.kind != Node::Setup || !session.workpiece().surface) return {};
    return {{.name = "Origin",
             .way = Handle::Way::Snapping,
             .moved = [part = session.document.part()](
                          Job job, const Vec3& to) { return withOriginAt(std::move(job), part->workpiece, to); },
             .figure = [](const Vec3&) { return QString("Drag it to a corner, a centre or a hole"); },
             .waits = true}};
}

}  // namespace burin::ui

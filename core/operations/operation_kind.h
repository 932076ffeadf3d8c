// What a kind of operation declares, and what the pipeline asks of it. docs/architecture.md shows how to add one.
#pragma once
#include <any>
#include <memory>

#include "core/document/job_settings.h"
#include "core/document/workpiece.h"
#include "core/nc/post/post.h"
#include "core/operations/area_settings.h"
#include "core/strategy/multiaxis/axis_aim.h"
#include "core/strategy/strategy.h"

namespace burin {

struct PocketShape {
    Region region;  ///< In work coordinates.
    double floor = 0;
    std::vector<std::string> warnings;
};

/// What an operation cuts, where that is not just the part. It is found once, and serves the path and the proof.
struct OperationShape {
    /// Its floor is the operation's bottom. In a job without a part, it stands for one.
    std::optional<PocketShape> recess;

    /// In place of the part's.
    std::shared_ptr<const TriangleMesh> solid;
    std::shared_ptr<const HeightTree> tree;
    /// The true normal where a ball about the centre touches, to within the slack, if the triangles only approach it.
    std::function<std::optional<Vec3>(const Vec3& centre, double radius, double slack)> normalUnder;

    std::any own;  ///< Whatever else the kind wants back.

    /// Given for a shape that takes material off the part for the set-up's other operations too.
    std::function<TriangleMesh(const TriangleMesh& part, const Context&)> carve;
};

/// An operation in its job, with the part as it lies on the machine.
struct OperationPlace {
    const Job& job;
    std::size_t index;
    const Workpiece& workpiece;
};

struct OperationInputs {
    OperationPlace place;
    const OperationShape& shape;
    bool milled = false;        ///< An earlier operation has milled the stock.
    std::vector<Vec2> drilled;  ///< Where earlier operations have drilled.
    /// The paths of the job's earlier operations, each in its set-up's coordinates; null for one that is not enabled.
    std::span<const Toolpath* const> earlier;
    const TriangleMesh* area = nullptr;  ///< The faces to machine, if not all.
    /// The seconds that a path of this operation would take, with its arcs and its feeds. Any thread may call.
    std::function<double(const Toolpath&, const Context&)> timeOf;

    /// The area, or else the whole part. There must be a part.
    const TriangleMesh& faces() const {
        return area != nullptr ? *area : shape.solid ? *shape.solid : place.workpiece.surface->mesh();
    }
};

/// The base of each kind's typed settings. Its members are those that the pipeline reads; one that a kind does not
/// declare keeps the value given here.
struct OperationSettings {
    std::string name;
    int tool = 1;
    std::optional<int> setup;
    bool enabled = true;
    double allowance = 0;
    std::optional<double> bottom, highest;
    AreaSettings area;
    std::optional<Box2> boundary;
    std::optional<std::string> boundaryFile;
    double holderClearance = 0;
    std::optional<double> restOf;  ///< The diameter of the ball that has finished the rest of the part.
    bool localRapids = true;
    double lead = 0;
    Feeds feeds;
    std::optional<double> speed;
    Coolant coolant = Coolant::Off;
    bool feedByLoad = false;
    AxisAim aim;
    std::optional<double> mostFeed, mostForce, mostDeflection;
    std::optional<double> tolerance, smoothing;  ///< Its own; see `accuracyOf`.

    virtual ~OperationSettings() = default;
    /// Whether its passes close in on stock from several sides, so that a fin too thin for its grid may stay.
    virtual bool leavesFins() const { return false; }

    /// The distance between its passes, if with five axes they may lie anywhere on the surface.
    virtual std::optional<double> spacingAllRound(const Tool& /*cutter*/) const { return std::nullopt; }

    /// Its stepover times its stepdown, if it clears all the stock that it can reach.
    virtual std::optional<double> sectionOfCut(const Tool& /*cutter*/) const { return std::nullopt; }

    virtual void declare(Form& form) = 0;

    /// Calls the strategy. Throws InputError.
    virtual StrategyResult plan(const Machining& machining, const OperationInputs& inputs,
                                const Context& context) const = 0;

    /// `added` is what the job's operations have added to the part. Throws InputError.
    virtual OperationShape shapeIn(const OperationPlace& /*place*/, const TriangleMesh& /*added*/,
                                   const Context&) const {
        return {};
    }

    /// Whether it may add material to the part, which the job's other operations must then leave standing.
    virtual bool addsToPart() const { return false; }
    virtual TriangleMesh addition(const OperationPlace& /*place*/, const Context&) const { return {}; }

protected:
    // The parameters that kinds share, in the order in which an editor shows them.
    void declareHead(Form& form);  ///< Ends by opening the group "Passes".
    void declareAllowance(Form& form, double initial);
    void declareLimits(Form& form, bool withBottom = true);  ///< With its area, its tolerance and its smoothing.
    void declareTop(Form& form);                             ///< For finishing, after the limits. With the tool axis.
    void declareLinking(Form& form);
    void declareLead(Form& form, double initial = 1);
    void declareFeeds(Form& form, bool byLoad = true);
};

struct OperationKind {
    std::string key;  ///< In job files and flags. The window shows resources/icons/KEY.svg, if there is one.
    std::string label;
    std::string help;
    std::vector<ParameterSpec> parameters;

    bool startsFromStock = false;  ///< It clears solid stock, rather than finishing what is already roughed.
    bool finishes = false;         ///< It is a strategy of `burin-cli finish`.
    bool coversSurface = false;    ///< It finishes all that its tool reaches, so set-ups can share the surface out.
    bool drillsEntries = false;    ///< Later operations may go down its holes, and take the stock as not yet milled.
    bool mayAddToPart = false;     ///< See `OperationSettings::addsToPart`.
    bool wholeProgram = false;     ///< It brings its own text and tools, comes from opening a file, and stands alone.
    ToolShape usualTool = ToolShape::Ball;
    std::string carriedOver;  ///< The key of a parameter that a new one takes from the last of its kind.

    bool finishesFaces = false;  ///< With no stock to leave, what its tool touches is finished for later operations.
    ToolUse usualUse = ToolUse::Mill;

    std::unique_ptr<OperationSettings> (*read)(const Parameters&) = nullptr;
};

/// `kind` with the parameters of `Settings`.
template <class Settings>
OperationKind declaredBy(OperationKind kind) {
    kind.parameters = specsOf<Settings>();
    kind.read = [](const Parameters& values) -> std::unique_ptr<OperationSettings> {
        return std::make_unique<Settings>(settingsFrom<Settings>(values));
    };
    return kind;
}

}  // namespace burin

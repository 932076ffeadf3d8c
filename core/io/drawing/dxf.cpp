#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "core/base/error.h"
#include "core/io/drawing/dxf_spline.h"
#include "core/io/text.h"

namespace burin {
namespace {

using DxfRecords = std::span<const DxfRecord>;

struct DxfUnit {
    std::string_view name;
    double millimetres;
};

/// By the value of $INSUNITS.
const std::map<int, DxfUnit> kDxfUnits = {
    {1, {"inches", 25.4}},    {2, {"feet", 304.8}},          {4, {"millimetres", 1}}, {5, {"centimetres", 10}},
    {6, {"metres", 1000}},    {8, {"microinches", 25.4e-6}}, {9, {"mils", 0.0254}},   {10, {"yards", 914.4}},
    {13, {"microns", 0.001}}, {14, {"decimetres", 100}}};

/// From an entity's own coordinates to its owner's, by DXF's arbitrary axis rule.
Transform objectFrame(const DxfRecord& entity) {
    Transform frame = Transform::Identity();
    const Vec3 normal = entity.point(210, Vec3::UnitZ()).normalized();
    if (normal.isZero()) return frame;
    const bool nearPole = std::abs(normal.x()) < 1.0 / 64 && std::abs(normal.y()) < 1.0 / 64;
    const Vec3 x = (nearPole ? Vec3::UnitY() : Vec3::UnitZ()).cross(normal).normalized();
    frame.linear() << x, normal.cross(x), normal;
    return frame;
}

/// From `start` to `end` anticlockwise, where `turn` is the whole circle. Equal angles are a whole circle.
double sweepBetween(double start, double end, double turn) {
    const double sweep = end - start - turn * std::floor((end - start) / turn);
    return (sweep < 1e-7 * turn ? 1 : sweep / turn) * 2 * kPi;
}

class DxfReader {
public:
    DxfReader(const DrawingOptions& options, const Context& context) : options_(options), context_(context) {}

    DrawnCurves read(DxfRecords records) {
        std::vector<DxfRecords> entities;
        for (std::size_t i = 0; i < records.size(); ++i) {
            const DxfRecord& record = records[i];
            if (record.type == "LAYER" && (record.integer(62) < 0 || (record.integer(70) & 1) != 0)) {
                hiddenLayers_.insert(upperCase(record.text(2)));
            } else if (record.type == "BLOCK") {
                const DxfRecords body = until(records, i, "ENDBLK");
                blocks_[upperCase(record.text(2))] = {record.point(10, Vec3::Zero()), body};
            } else if (record.type == "SECTION" && isKeyword(record.text(2), "entities")) {
                entities.push_back(until(records, i, "ENDSEC"));
            } else if (record.type == "SECTION" && isKeyword(record.text(2), "header")) {
                header_ = &record;
            }
        }
        if (entities.empty()) throw InputError("the file has no ENTITIES section");
        const Placement placement{Transform(Eigen::Scaling(millimetresPerUnit())), "0"};
        for (const DxfRecords section : entities) drawAll(section, placement);
        if (tilted_) output_.warnings.emplace_back("curves that do not lie flat are taken as seen from above");
        return std::move(output_);
    }

private:
    struct Block {
        Vec3 base = Vec3::Zero();
        DxfRecords body;
        bool open = false;  ///< While it is being drawn.
    };
    struct Placement {
        Transform transform;
        std::string layer;  ///< Inside a block, layer 0 means the layer of the insert.
        bool hidden = false;
        int depth = 0;
    };

    /// The records after `at` up to the next of type `end`, on to which `at` moves.
    static DxfRecords until(DxfRecords records, std::size_t& at, std::string_view end) {
        const std::size_t first = at++;
        while (at < records.size() && records[at].type != end) ++at;
        if (at == records.size()) records[first].fail(fmt::format("has no {}", end));
        return records.subspan(first + 1, at - first - 1);
    }

    std::optional<double> variable(std::string_view name) const {
        for (std::size_t i = 0; header_ && i + 1 < header_->groups.size(); ++i) {
            if (isKeyword(header_->groups[i].value, name)) return header_->groups[i + 1].number();
        }
        return std::nullopt;
    }

    double millimetresPerUnit() {
        if (options_.unit) return millimetresPer(*options_.unit);
        const int code = static_cast<int>(std::clamp(variable("$insunits").value_or(0), -1.0, 1000.0));
        if (code == 0) {
            output_.warnings.emplace_back("the file names no unit, and is read as millimetres");
            return 1;
        }
        if (!kDxfUnits.contains(code))
            throw InputError(fmt::format("$INSUNITS is {}, which fits no part; give the units", code));
        const DxfUnit unit = kDxfUnits.at(code);
        if (code != 4) {
            const bool metric = code == 1 && variable("$measurement") == 1;
            output_.warnings.push_back(fmt::format("the file says that it is in {}, and is scaled to millimetres{}",
                                                   unit.name,
                                                   metric ? "; its other settings are metric, so check the size" : ""));
        }
        return unit.millimetres;
    }

    void drawAll(DxfRecords records, const Placement& owner) {
        for (std::size_t i = 0; i < records.size(); ++i) {
            context_.checkpoint();
            output_.countObject();
            const DxfRecord& entity = records[i];
            const std::size_t firstVertex = i + 1;
            while (i + 1 < records.size() && records[i + 1].type == "VERTEX") ++i;
            if (entity.integer(67) == 1 || entity.integer(60) == 1) continue;  // On paper, or invisible.
            Placement placement = owner;
            if (!entity.text(8).empty() && entity.text(8) != "0") placement.layer = entity.text(8);
            placement.hidden |= hiddenLayers_.contains(upperCase(placement.layer));
            draw(entity, records.subspan(firstVertex, i + 1 - firstVertex), placement);
        }
    }

    void draw(const DxfRecord& entity, DxfRecords vertices, const Placement& placement) {
        const std::string& type = entity.type;
        if (type == "INSERT") return insert(entity, placement);
        if (type == "CIRCLE" || type == "ARC") return arc(entity, placement);
        if (type == "LWPOLYLINE") return lightPolyline(entity, placement);
        if (type == "POLYLINE" && (entity.integer(70) & (16 | 64)) == 0) return polyline(entity, vertices, placement);
        CurvePen pen = penInWorld(placement);
        if (type == "SPLINE") return drawDxfSpline(entity, placement.transform, pen);
        if (type == "ELLIPSE") return ellipse(entity, placement.transform, pen);
        if (type == "LINE") {
            pen.moveTo(xy(placement.transform * entity.point(10)));
            return pen.lineTo(xy(placement.transform * entity.point(11)));
        }
        if (type != "SEQEND" && type != "VIEWPORT" && type != "ATTDEF" && !placement.hidden) {
            ++output_.skipped[type == "POLYLINE" ? "mesh" : type.substr(0, 40)];
        }
    }

    CurvePen penInWorld(const Placement& placement) {
        return {output_, Eigen::Affine2d::Identity(), options_.tolerance, placement.layer, placement.hidden};
    }

    /// A pen for an entity that is given in a plane of its own.
    CurvePen penInPlane(const DxfRecord& entity, double elevation, const Placement& placement) {
        const Transform frame = placement.transform * objectFrame(entity);
        tilted_ |= frame.linear().row(2).head<2>().norm() > 1e-6 * frame.linear().norm();
        Eigen::Affine2d plan = Eigen::Affine2d::Identity();
        plan.linear() = frame.linear().topLeftCorner<2, 2>();
        plan.translation() = xy(frame * Vec3(0, 0, elevation));
        return {output_, plan, options_.tolerance, placement.layer, placement.hidden};
    }

    void arc(const DxfRecord& entity, const Placement& placement) {
        const Vec3 centre = entity.point(10);
        const double radius = entity.number(40);
        if (radius < 0) entity.fail("has a negative radius");
        CurvePen pen = penInPlane(entity, centre.z(), placement);
        if (entity.type == "CIRCLE") return pen.closedEllipse(xy(centre), {radius, 0}, {0, radius});
        // An arc of no angle is a speck that a trim left behind, not a circle.
        if (std::abs(entity.number(50) - entity.number(51)) < 1e-3) return;
        const double start = radians(entity.number(50));
        pen.moveTo(xy(centre) + radius * Vec2(std::cos(start), std::sin(start)));
        pen.ellipse(xy(centre), {radius, 0}, {0, radius}, start,
                    sweepBetween(entity.number(50), entity.number(51), 360));
    }

    static void ellipse(const DxfRecord& entity, const Transform& transform, CurvePen& pen) {
        const Vec3 major = entity.point(11);
        const Vec3 minor = objectFrame(entity).linear().col(2).cross(major) * entity.number(40);
        const Vec2 centre = xy(transform * entity.point(10));
        const Vec2 u = xy(Vec3(transform.linear() * major));
        const Vec2 v = xy(Vec3(transform.linear() * minor));
        const double start = entity.number(41, 0);
        const double end = entity.number(42, 2 * kPi);
        // Files give the whole turn to few digits, and often a little over.
        if (start == end || std::abs(std::abs(end - start) - 2 * kPi) < 1e-4) return pen.closedEllipse(centre, u, v);
        pen.moveTo(centre + u * std::cos(start) + v * std::sin(start));
        pen.ellipse(centre, u, v, start, sweepBetween(start, end, 2 * kPi));
    }

    static void drawVertices(const Loop& vertices, bool closed, CurvePen pen) {
        if (vertices.empty()) return;
        pen.moveTo(vertices[0].point);
        for (std::size_t i = 1; i < vertices.size() + (closed ? 1 : 0); ++i) {
            pen.arcTo(vertices[i % vertices.size()].point, vertices[i - 1].bulge);
        }
        if (closed) pen.close();
    }

    void lightPolyline(const DxfRecord& entity, const Placement& placement) {
        const std::vector<Vec3> points = entity.points(10);
        Loop vertices;
        for (const DxfGroup& group : entity.groups) {
            if (group.code == 10) vertices.push_back({xy(points[vertices.size()])});
            if (group.code == 42 && !vertices.empty()) vertices.back().bulge = group.number();
        }
        if (entity.integer(90) > std::ssize(vertices)) {
            entity.fail(fmt::format("announces {} vertices but has {}", entity.integer(90), vertices.size()));
        }
        drawVertices(vertices, (entity.integer(70) & 1) != 0, penInPlane(entity, entity.number(38, 0), placement));
    }

    void polyline(const DxfRecord& entity, DxfRecords records, const Placement& placement) {
        const bool spatial = (entity.integer(70) & 8) != 0;
        Loop vertices;
        for (const DxfRecord& vertex : records) {
            if ((vertex.integer(70) & 16) != 0) continue;  // The frame of a smoothed polyline.
            vertices.push_back(spatial ? LoopVertex{xy(placement.transform * vertex.point(10))}
                                       : LoopVertex{xy(vertex.point(10)), vertex.number(42, 0)});
        }
        drawVertices(vertices, (entity.integer(70) & 1) != 0,
                     spatial ? penInWorld(placement) : penInPlane(entity, entity.number(30, 0), placement));
    }

    void insert(const DxfRecord& entity, Placement placement) {
        const auto found = blocks_.find(upperCase(entity.text(2)));
        if (found == blocks_.end())
            entity.fail(fmt::format("names a block {} that the file lacks", excerpt(entity.text(2))));
        Block& block = found->second;
        if (block.open) entity.fail(fmt::format("places the block {} inside itself", excerpt(entity.text(2))));
        if (++placement.depth > 100) entity.fail("nests blocks more than 100 deep");
        const Transform frame = placement.transform * objectFrame(entity) *
                                Eigen::Translation3d(entity.point(10, Vec3::Zero())) *
                                Eigen::AngleAxisd(radians(entity.number(50, 0)), Vec3::UnitZ());
        const Vec3 scale{entity.number(41, 1), entity.number(42, 1), entity.number(43, 1)};
        const int rows = std::max(1, entity.integer(71)), columns = std::max(1, entity.integer(70));
        // All copies are counted first, so that too large an array is refused before any is drawn.
        for (std::int64_t copy = 0; copy < std::int64_t{rows} * columns; ++copy) output_.countObject();
        block.open = true;
        for (int row = 0; row < rows; ++row) {
            for (int column = 0; column < columns; ++column) {
                placement.transform = frame;
                placement.transform.translate(Vec3{column * entity.number(44, 0), row * entity.number(45, 0), 0});
                placement.transform.scale(scale).translate(-block.base);
                drawAll(block.body, placement);
            }
        }
        block.open = false;
    }

    const DrawingOptions& options_;
    const Context& context_;
    const DxfRecord* header_ = nullptr;
    std::map<std::string, Block> blocks_;
    std::set<std::string> hiddenLayers_ = {"DEFPOINTS"};
    bool tilted_ = false;
    DrawnCurves output_;
};

}  // namespace

DrawnCurves readDxfCurves(std::string_view text, const DrawingOptions& options, const Context& context) {
    return DxfReader(options, context).read(parseDxfRecords(text, context));
}

}  // namespace burin

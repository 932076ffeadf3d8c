#include <fmt/format.h>

#include <algorithm>
#include <pugixml.hpp>

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/io/drawing/svg_style.h"
#include "core/io/drawing/svg_syntax.h"
#include "core/io/text.h"

namespace burin {
namespace {

/// Illustrator counts points, and Inkscape counted 90 pixels to the inch until 0.92.
int pixelsPerInchOf(const pugi::xml_node& root, std::string_view text) {
    const std::string_view inkscape = root.attribute("inkscape:version").value();
    if (!inkscape.empty()) return inkscape < "0.92" ? 90 : 96;
    return text.substr(0, 4096).find("Adobe Illustrator") != std::string_view::npos || root.attribute("data-name") ? 72
                                                                                                                   : 96;
}

std::string_view propertyIn(const SvgStyles::Properties& properties, std::string_view name) {
    const auto found = properties.find(name);
    return found == properties.end() ? std::string_view() : found->second;
}

bool isNought(std::string_view amount) { return parseNumber(amount.substr(0, amount.find_first_of("%pm"))) == 0; }

/// In one spelling for black and one for white.
std::string colourOf(std::string_view paint) {
    std::string colour = lowerCase(paint);
    std::erase(colour, ' ');
    if (std::ranges::count(std::array{"", "#000", "#000000", "rgb(0,0,0)", "currentcolor"}, colour) > 0) return "black";
    if (std::ranges::count(std::array{"#fff", "#ffffff", "rgb(255,255,255)", "rgb(100%,100%,100%)"}, colour) > 0)
        return "white";
    return colour == "transparent" ? "none" : colour;
}

double lengthOf(const pugi::xml_node& node, const char* name, double whole, double otherwise = 0) {
    const std::string_view text = trim(node.attribute(name).value());
    return text.empty() || text == "auto" ? otherwise : parseSvgLength(text, whole);
}

Vec2 lengthsOf(const pugi::xml_node& node, const char* x, const char* y, const Vec2& whole,
               const Vec2& otherwise = Vec2::Zero()) {
    return Vec2{lengthOf(node, x, whole.x(), otherwise.x()), lengthOf(node, y, whole.y(), otherwise.y())};
}

/// Where only one is given, it serves for both.
Vec2 radiiOf(const pugi::xml_node& node, const Vec2& whole) {
    return lengthsOf(node, "rx", "ry", whole, lengthsOf(node, "ry", "rx", whole.reverse()));
}

std::optional<Box2> viewBoxOf(const pugi::xml_node& node) {
    const std::vector<double> v = parseSvgNumbers(node.attribute("viewBox").value());
    if (v.empty()) return std::nullopt;
    if (v.size() != 4 || v[2] <= 0 || v[3] <= 0) throw InputError("viewBox needs a corner and a positive size");
    return Box2(Vec2(v[0], v[1]), Vec2(v[0] + v[2], v[1] + v[3]));
}

/// Lays a view box into a viewport of `size`, as preserveAspectRatio asks.
Eigen::Affine2d fitView(const pugi::xml_node& node, const Box2& view, const Vec2& size) {
    const std::string_view rule = node.attribute("preserveAspectRatio").value();
    const auto has = [&](std::string_view word) { return rule.find(word) != std::string_view::npos; };
    Vec2 scale = size.cwiseQuotient(view.sizes());
    if (!has("none")) scale.setConstant(has("slice") ? scale.maxCoeff() : scale.minCoeff());
    const Vec2 share(has("xMin") ? 0 : has("xMax") ? 1 : 0.5, has("YMin") ? 0 : has("YMax") ? 1 : 0.5);
    Eigen::Affine2d fit = Eigen::Affine2d::Identity();
    return fit.translate(share.cwiseProduct(size - scale.cwiseProduct(view.sizes())))
        .scale(scale)
        .translate(-view.min());
}

void drawSvgRectangle(const pugi::xml_node& node, const Vec2& page, CurvePen& pen) {
    const Vec2 half = lengthsOf(node, "width", "height", page) / 2;
    if (half.minCoeff() <= 0) return;
    const Vec2 centre = lengthsOf(node, "x", "y", page) + half;
    const Vec2 radii = radiiOf(node, page).minCoeff() > 0 ? Vec2(radiiOf(node, page).cwiseMin(half)) : Vec2(0, 0);
    Vec2 axis(1, 0);
    for (int corner = 0; corner < 4; ++corner, axis = leftOf(axis)) {
        const Vec2 pivot = centre + (axis + leftOf(axis)).cwiseProduct(half - radii);
        const Vec2 u = axis.cwiseProduct(radii);
        corner == 0 ? pen.moveTo(pivot + u) : pen.lineTo(pivot + u);
        if (radii.x() > 0) pen.ellipse(pivot, u, leftOf(axis).cwiseProduct(radii), 0, kPi / 2);
    }
    pen.close();
}

/// False when the element is no shape.
bool drawSvgShape(const pugi::xml_node& node, const Vec2& page, CurvePen& pen) {
    const std::string_view tag = svgTagOf(node);
    if (tag == "path") {
        drawSvgPath(node.attribute("d").value(), pen);
    } else if (tag == "rect") {
        drawSvgRectangle(node, page, pen);
    } else if (tag == "circle" || tag == "ellipse") {
        const Vec2 radii =
            tag == "ellipse" ? radiiOf(node, page) : Vec2::Constant(lengthOf(node, "r", page.norm() / std::sqrt(2)));
        if (radii.minCoeff() > 0) pen.closedEllipse(lengthsOf(node, "cx", "cy", page), {radii.x(), 0}, {0, radii.y()});
    } else if (tag == "line") {
        pen.moveTo(lengthsOf(node, "x1", "y1", page));
        pen.lineTo(lengthsOf(node, "x2", "y2", page));
    } else if (tag == "polygon" || tag == "polyline") {
        const std::vector<double> v = parseSvgNumbers(node.attribute("points").value());
        if (v.size() % 2 != 0) throw InputError("its points have an odd number of coordinates");
        for (std::size_t i = 0; i < v.size(); i += 2) i == 0 ? pen.moveTo({v[0], v[1]}) : pen.lineTo({v[i], v[i + 1]});
        if (tag == "polygon" && !v.empty()) pen.close();
    } else {
        return false;
    }
    return true;
}

class SvgReader : pugi::xml_tree_walker {
public:
    SvgReader(std::string_view text, const DrawingOptions& options, const Context& context)
        : text_(text), options_(options), context_(context) {}

    DrawnCurves read() {
        pugi::xml_document document;
        const pugi::xml_parse_result parsed =
            document.load_buffer(text_.data(), text_.size(), pugi::parse_default, pugi::encoding_utf8);
        if (!parsed)
            throw InputError(fmt::format("line {}: broken XML: {}", lineAt(parsed.offset), parsed.description()));
        const pugi::xml_node root = document.document_element();
        if (svgTagOf(root) != "svg")
            throw InputError(fmt::format("the document is {}, not \"svg\"", excerpt(root.name())));
        document.traverse(*this);
        current_ = root;
        try {
            drawChildren(root, pageOf(root));
        } catch (const InputError& error) {
            throw InputError(
                fmt::format("line {}: <{}>: {}", lineAt(current_.offset_debug()), svgTagOf(current_), error.what()));
        }
        if (output_.curves.empty() && !unpainted_.empty()) {
            output_.curves = std::move(unpainted_);
            output_.warnings.emplace_back("no shape has a fill or a stroke, so all are read as outlines");
        }
        if (clipped_) output_.warnings.emplace_back("clip paths and masks are ignored: the shapes are read whole");
        return std::move(output_);
    }

private:
    struct Frame {
        Eigen::Affine2d transform = Eigen::Affine2d::Identity();
        Vec2 page = Vec2::Zero();  ///< What percentages are of.
        std::string layer = "0";
        bool hidden = false;
        SvgStyles::Properties inherited;
        int depth = 0;
    };

    bool for_each(pugi::xml_node& node) override {
        if (node.attribute("id")) byId_.emplace(node.attribute("id").value(), node);
        if (svgTagOf(node) == "style")
            for (const pugi::xml_node& piece : node.children()) styles_.addSheet(piece.value());
        return true;
    }

    std::size_t lineAt(std::ptrdiff_t offset) const { return 1 + std::ranges::count(text_.substr(0, offset), '\n'); }

    /// A page that begins at the origin gets it at its lower left corner. Any other keeps its coordinates, Y negated.
    Frame pageOf(const pugi::xml_node& root) {
        const std::optional<Box2> view = viewBoxOf(root);
        const Vec2 given = lengthsOf(root, "width", "height", Vec2::Zero());
        Frame frame{.page = view ? view->sizes() : given};
        Vec2 scale(1, 1);
        if (view && given.minCoeff() > 0) scale = fitView(root, *view, given).linear().diagonal();
        if (view && given.minCoeff() <= 0 && given.maxCoeff() > 0)
            scale.setConstant(given.cwiseQuotient(view->sizes()).maxCoeff());
        const std::string size = std::string(root.attribute("width").value()) + root.attribute("height").value();
        const bool measured = size.find_first_of("cimqt") != std::string::npos;
        const int perInch = view && measured ? 96 : pixelsPerInchOf(root, text_);
        scale = options_.unit ? Vec2::Constant(millimetresPer(*options_.unit)) : Vec2(scale * 25.4 / perInch);
        if (!view && measured) frame.page *= perInch / 96.0;
        if (!options_.unit && !(view && measured))
            output_.warnings.push_back(
                fmt::format("the drawing is in pixels, which are read as {} to the inch", perInch));
        frame.inherited = styles_.of(root);
        frame.transform.scale(Vec2(scale.x(), -scale.y()));
        if (!view || view->min().isZero()) frame.transform.translate(Vec2(0, -frame.page.y()));
        frame.transform = frame.transform * parseSvgTransform(root.attribute("transform").value());
        return frame;
    }

    void drawChildren(const pugi::xml_node& parent, const Frame& frame) {
        for (const pugi::xml_node& child : parent.children()) {
            if (child.type() == pugi::node_element && svgTagOf(child) != "symbol") draw(child, frame, {});
        }
    }

    /// `user` is the <use> that places the element, if one does.
    void draw(const pugi::xml_node& node, Frame frame, const pugi::xml_node& user) {
        context_.checkpoint();
        current_ = node;
        output_.countObject();
        if (++frame.depth > 200) throw InputError("elements are nested more than 200 deep");
        const std::string_view tag = svgTagOf(node);
        const bool markedLayer = std::string_view(node.attribute("inkscape:groupmode").value()) == "layer";
        const std::string_view name =
            node.attribute(node.attribute("inkscape:label") ? "inkscape:label" : "id").value();
        const bool layer = tag == "g" && (markedLayer || frame.depth == 1) && !name.empty();
        if (layer) frame.layer = name;
        const SvgStyles::Properties own = styles_.of(node);
        if (propertyIn(own, "display") == "none" || isNought(propertyIn(own, "opacity"))) {
            if (!layer) return;
            frame.hidden = true;
        }
        for (const auto& [property, value] : own) frame.inherited[property] = value;
        for (const char* clip : {"clip-path", "mask"}) clipped_ |= propertyIn(own, clip).starts_with("url");
        frame.transform = frame.transform * parseSvgTransform(propertyIn(own, "transform"));

        if (tag == "use") return use(node, frame);
        if (tag == "svg" || tag == "symbol") enterViewport(node, user, frame);
        if (tag == "g" || tag == "a" || tag == "switch" || tag == "svg" || tag == "symbol")
            return drawChildren(node, frame);
        if (const std::string_view shown = propertyIn(frame.inherited, "visibility");
            !shown.empty() && shown != "visible")
            return;
        const std::size_t first = output_.curves.size();
        CurvePen pen(output_, frame.transform, options_.tolerance, frame.layer, frame.hidden);
        if (drawSvgShape(node, frame.page, pen)) return paint(first, frame.inherited);
        if (frame.hidden) return;
        if (tag == "text" || tag == "flowRoot" || tag == "image") ++output_.skipped[std::string(tag)];
    }

    /// For the curves from `first` on. Where a stroke shows, nesting decides what is an island, as in a DXF.
    void paint(std::size_t first, const SvgStyles::Properties& style) {
        const std::string fill =
            isNought(propertyIn(style, "fill-opacity")) ? "none" : colourOf(propertyIn(style, "fill"));
        const bool stroked = style.contains("stroke") && colourOf(propertyIn(style, "stroke")) != "none" &&
                             !isNought(propertyIn(style, "stroke-opacity")) &&
                             !isNought(propertyIn(style, "stroke-width"));
        if (fill == "none" && !stroked) {
            unpainted_.insert(unpainted_.end(), output_.curves.begin() + std::ptrdiff_t(first), output_.curves.end());
            return output_.curves.resize(first);
        }
        if (fill == "none") return;
        const bool closes = !stroked || (style.contains("fill") && fill != "white" && !options_.keepsOpenChains);
        for (DrawnCurve& curve : std::span(output_.curves).subspan(first)) {
            if (closes && !curve.closed && curve.vertices.size() > 1) {
                curve.vertices.back().bulge = 0;
                curve.closed = std::abs(signedArea(curve.vertices)) > square(options_.tolerance);
            }
            if (!stroked && curve.closed) curve.fill = output_.fills.size();
        }
        output_.fills.push_back({propertyIn(style, "fill-rule") == "evenodd" ? FillRule::EvenOdd : FillRule::NonZero,
                                 fill, fill == "white", style.contains("fill")});
    }

    static void enterViewport(const pugi::xml_node& node, const pugi::xml_node& user, Frame& frame) {
        const Vec2 size =
            lengthsOf(user, "width", "height", frame.page, lengthsOf(node, "width", "height", frame.page, frame.page));
        frame.transform.translate(lengthsOf(node, "x", "y", frame.page));
        const std::optional<Box2> view = viewBoxOf(node);
        if (view && size.minCoeff() > 0) frame.transform = frame.transform * fitView(node, *view, size);
        frame.page = view ? view->sizes() : size;
    }

    void use(const pugi::xml_node& node, Frame frame) {
        const std::string_view link = trim(node.attribute(node.attribute("href") ? "href" : "xlink:href").value());
        const auto found = link.starts_with('#') ? byId_.find(link.substr(1)) : byId_.end();
        if (found == byId_.end()) throw InputError(fmt::format("{} is not in this file", excerpt(link)));
        if (std::ranges::find(users_, node) != users_.end())
            throw InputError(fmt::format("{} is used inside itself", excerpt(link)));
        frame.transform.translate(lengthsOf(node, "x", "y", frame.page));
        users_.push_back(node);
        draw(found->second, frame, node);
        users_.pop_back();
    }

    std::string_view text_;
    const DrawingOptions& options_;
    const Context& context_;
    std::map<std::string_view, pugi::xml_node> byId_;
    std::vector<pugi::xml_node> users_;
    pugi::xml_node current_;
    bool clipped_ = false;
    SvgStyles styles_;
    std::vector<DrawnCurve> unpainted_;
    DrawnCurves output_;
};

}  // namespace

DrawnCurves readSvgCurves(std::string_view text, const DrawingOptions& options, const Context& context) {
    return SvgReader(text, options, context).read();
}

}  // namespace burin

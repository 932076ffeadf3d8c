#include "core/section/sweep.h"

#include <algorithm>

#include "core/base/error.h"

namespace burin {

Sweep::Sweep(const HeightField& field, std::span<const CharacteristicPoint> points, const Context& context)
    : field_(field),
      ahead_(points),
      context_(context),
      isCrossed_(field.links().n_edges()),
      isDescended_(field.points.size()) {}

std::vector<Trace> Sweep::sinkTo(double z) {
    ensure(field_.threshold(z) <= threshold_, "the plane sinks");
    threshold_ = field_.threshold(z);
    for (; !ahead_.empty() && ahead_.front().height >= threshold_; ahead_ = ahead_.subspan(1)) {
        for (const std::uint32_t vertex : ahead_.front().vertices) {
            isDescended_[vertex] = true;
            field_.eachSpoke(vertex, [&](HalfedgeHandle spoke) {
                if (field_.height(field_.head(spoke)) < field_.height(vertex)) starts_.push_back(spoke);
            });
        }
    }

    std::vector<Trace> traces;
    for (const HalfedgeHandle from : starts_) {
        context_.checkpoint();
        const HalfedgeHandle start = descend(from);
        if (start.is_valid() && !isCrossed_[start.idx() / 2]) traces.push_back(trace(start, z));
    }
    std::ranges::sort(traces, {}, [](const Trace& found) { return found.first.idx(); });

    for (const HalfedgeHandle halfedge : crossed_) isCrossed_[halfedge.idx() / 2] = false;
    crossed_.clear();
    starts_.clear();
    for (const Trace& found : traces) starts_.push_back(found.first);
    return traces;
}

/// The halfedge on which the way down meets the plane. Invalid when it meets a feature or an earlier way first.
HalfedgeHandle Sweep::descend(HalfedgeHandle from) {
    for (std::uint32_t vertex = field_.head(from); isAbove(vertex); vertex = field_.head(from)) {
        if (isDescended_[vertex]) return HalfedgeHandle();
        isDescended_[vertex] = true;
        from = field_.descent[vertex];
    }
    return from;
}

Trace Sweep::trace(HalfedgeHandle start, double z) {
    const OpenMesh::ArrayKernel& links = field_.links();
    const std::size_t begin = crossed_.size();
    bool closed = false;
    for (HalfedgeHandle at = start; !closed; closed = at == start) {  // Into the triangle on the left.
        crossed_.push_back(at);
        if (links.is_boundary(at)) break;
        const HalfedgeHandle next = links.next_halfedge_handle(at);
        at = links.opposite_halfedge_handle(isAbove(field_.head(next)) ? next : links.prev_halfedge_handle(at));
    }
    const std::size_t forward = crossed_.size() - begin;
    for (HalfedgeHandle at = start; !closed;) {
        const HalfedgeHandle behind = links.opposite_halfedge_handle(at);
        if (links.is_boundary(behind)) break;
        const HalfedgeHandle next = links.next_halfedge_handle(behind);
        at = isAbove(field_.head(next)) ? links.prev_halfedge_handle(behind) : next;
        crossed_.push_back(at);
    }
    const std::span path = std::span(crossed_).subspan(begin);
    std::reverse(path.begin() + forward, path.end());
    std::rotate(path.begin(), closed ? std::min_element(path.begin(), path.end()) : path.begin() + forward, path.end());

    Trace found{.contour = {.closed = closed}, .first = path.front(), .last = path.back()};
    std::vector<Vec2>& points = found.contour.points;
    points.reserve(path.size());
    for (const HalfedgeHandle halfedge : path) {
        isCrossed_[halfedge.idx() / 2] = true;
        const Vec2 point = field_.crossing(halfedge, z);
        if (points.empty() || point != points.back()) points.push_back(point);
    }
    if (closed && points.size() > 1 && points.front() == points.back()) points.pop_back();
    return found;
}

}  // namespace burin

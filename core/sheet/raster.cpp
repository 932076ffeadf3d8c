#include "core/sheet/raster.h"

#include <algorithm>
#include <cmath>

namespace burin::sheet {
namespace {

constexpr int kSamplesAcross = 2;  // In each pixel.

Rgb mixed(Rgb from, Rgb to, double share) {
    Rgb result = 0;
    for (const int shift : {0, 8, 16}) {
        const double start = from >> shift & 255;
        result |= Rgb(start + (double(to >> shift & 255) - start) * share) << shift;
    }
    return result;
}

/// A lamp over the viewer's left shoulder, and a weaker one at the eye. `normal` is in the picture's axes.
double lightOn(const Vec3& normal) {
    static const Vec3 lamp = Vec3(-0.42, -0.62, 0.66).normalized();
    return std::min(1.0, 0.42 + 0.5 * std::max(0.0, normal.dot(lamp)) + 0.18 * normal.z());
}

}  // namespace

Raster::Raster(int width, int height, const Vec3& eye, const Box3& room, double margin)
    : width_(width * kSamplesAcross), height_(height * kSamplesAcross), samples_(std::size_t(width_) * height_) {
    const Vec3 toward = eye.normalized();
    const Vec3 right = xy(toward).isZero(0) ? Vec3::UnitX() : Vec3(Vec3::UnitZ().cross(toward).normalized());
    Eigen::Matrix3d axes;
    axes << right.transpose(), right.cross(toward).transpose(), toward.transpose();
    const Vec3 seen = (axes.cwiseAbs() * room.sizes()).cwiseMax(1e-6);
    scale_ = kSamplesAcross * std::min((width - 2 * margin) / seen.x(), (height - 2 * margin) / seen.y());
    view_ = Transform(Eigen::Matrix3d(scale_ * axes));
    view_.translation() = Vec3(width_ / 2.0, height_ / 2.0, 0) - view_.linear() * room.center();
}

Vec2 Raster::pixelOf(const Vec3& point) const { return xy(sampleOf(point)) / kSamplesAcross; }

double Raster::pixelsPerMillimetre() const { return scale_ / kSamplesAcross; }

/// Calls `visit` with each sample that the triangle covers, and the depth there.
template <class Visit>
void Raster::scan(const std::array<Vec3, 3>& corners, const Visit& visit) {
    const Vec2 a = xy(corners[0]), b = xy(corners[1]), c = xy(corners[2]);
    const double area = cross(b - a, c - a);
    if (std::abs(area) < 1e-12) return;
    const Vec3 normal = doubleAreaOf(corners);
    const auto first = [](double from, int size) { return int(std::clamp(std::ceil(from), 0.0, double(size))); };
    const int bottom = first(std::max({a.y(), b.y(), c.y()}), height_);
    for (int y = first(std::min({a.y(), b.y(), c.y()}), height_); y < bottom; ++y) {
        double left = kInfinity, right = -kInfinity;
        for (const auto& [p, q] : {std::pair(&a, &b), {&b, &c}, {&c, &a}}) {
            if ((p->y() <= y) == (q->y() <= y)) continue;
            const double x = p->x() + (y - p->y()) * (q->x() - p->x()) / (q->y() - p->y());
            left = std::min(left, x - 1e-7);
            right = std::max(right, x + 1e-7);
        }
        for (int x = first(left, width_), end = first(right, width_); x < end; ++x)
            visit(std::size_t(y) * width_ + x, float(corners[0].z() - xy(normal).dot(Vec2(x, y) - a) / area));
    }
}

void Raster::solid(const TriangleMesh& mesh, const Eigen::Matrix3d& turn, Rgb colour, const Context& context) {
    const Transform view = view_ * Transform(turn);
    for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
        if (i % 256 == 0) context.checkpoint();
        std::array<Vec3, 3> corners = mesh.corners(i);
        for (Vec3& corner : corners) corner = view * corner;
        Sample painted{.light = 0};
        scan(corners, [&](std::size_t at, float depth) {
            if (depth <= samples_[at].depth) return;
            if (painted.light == 0) {  // Most triangles of a fine mesh cover no sample.
                Vec3 normal = doubleAreaOf(corners).normalized();
                if (normal.z() < 0) normal = -normal;
                for (int axis = 0; axis < 3; ++axis) painted.normal[axis] = std::int8_t(normal[axis] * 127);
                painted.light = std::uint8_t(255 * lightOn(normal));
                painted.colour = mixed(0x10161e, colour, lightOn(normal));
            }
            painted.depth = depth;
            samples_[at] = painted;
        });
    }
}

void Raster::outline() {
    float nearest = -std::numeric_limits<float>::infinity();
    for (const Sample& sample : samples_) nearest = std::max(nearest, sample.depth);
    for (Sample& sample : samples_)
        if (!std::isinf(sample.depth))
            sample.colour =
                mixed(sample.colour, 0x39424e, 0.22 * (1 - std::exp(5.0 * (sample.depth - nearest) / height_)));
    const auto parted = [](const Sample& a, const Sample& b) {
        if (std::isinf(a.depth) || std::isinf(b.depth)) return a.depth != b.depth;
        const int agreement = a.normal[0] * b.normal[0] + a.normal[1] * b.normal[1] + a.normal[2] * b.normal[2];
        const double steepest = 127.0 / std::max({int(std::min(a.normal[2], b.normal[2])), 4});
        return agreement < 0.8 * 127 * 127 || std::abs(a.depth - b.depth) > 3 + 2 * steepest;
    };
    for (std::size_t at = 0; at + width_ + 1 < samples_.size(); ++at) {
        for (const std::size_t other : {at + 1, at + width_}) {
            if (!parted(samples_[at], samples_[other])) continue;
            for (const std::size_t each : {at, other})
                samples_[each].colour = mixed(samples_[each].colour, 0x2b333e, 0.5);
        }
    }
}

void Raster::veil(const TriangleMesh& mesh, const Eigen::Matrix3d& turn, Rgb colour, double share) {
    std::vector<bool> veiled(samples_.size());
    for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
        std::array<Vec3, 3> corners = mesh.corners(i);
        for (Vec3& corner : corners) corner = sampleOf(turn * corner);
        scan(corners, [&](std::size_t at, float depth) {
            if (veiled[at] || depth + 1 < samples_[at].depth) return;
            veiled[at] = true;
            samples_[at].colour = mixed(samples_[at].colour, colour, share);
        });
    }
}

void Raster::line(const Vec3& from, const Vec3& to, Rgb colour, double hiddenShare, bool bold) {
    const Vec3 start = sampleOf(from);
    const Vec3 way = sampleOf(to) - start;
    const int steps = int(std::min(xy(way).cwiseAbs().maxCoeff(), 1e5)) + 1;
    for (int step = 0; step <= steps; ++step) {
        const Vec3 p = start + way * (double(step) / steps);
        if (!(p.x() >= 0 && p.y() >= 0 && p.x() < width_ - 3 && p.y() < height_ - 3)) continue;
        const std::size_t at = std::size_t(std::lround(p.y())) * width_ + std::lround(p.x());
        const bool hidden = p.z() + 6 < samples_[at].depth;
        for (int i = 0; i < (bold ? 4 : 1); ++i) {
            Sample& sample = samples_[at + i % 2 + std::size_t(i / 2) * width_];
            // Passes that lie closer than samples still show the form, by taking its light.
            sample.colour = hidden ? mixed(sample.colour, colour, hiddenShare) : mixed(0, colour, sample.light / 255.0);
        }
    }
}

Image Raster::image() const {
    Image image{width_ / kSamplesAcross, height_ / kSamplesAcross};
    image.pixels.reserve(std::size_t(image.width) * image.height);
    for (int y = 0; y < height_; y += kSamplesAcross) {
        for (int x = 0; x < width_; x += kSamplesAcross) {
            const Sample* const top = &samples_[std::size_t(y) * width_ + x];
            Rgb outer = 0, green = 0;
            for (const Sample* const each : {top, top + 1, top + width_, top + width_ + 1}) {
                outer += each->colour & 0xff00ff;
                green += each->colour & 0x00ff00;
            }
            image.pixels.push_back((outer / 4 & 0xff00ff) | (green / 4 & 0x00ff00));
        }
    }
    return image;
}

}  // namespace burin::sheet

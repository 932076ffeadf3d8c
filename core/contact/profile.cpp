#include "core/contact/profile.h"

#include <algorithm>
#include <cmath>

namespace burin {

double Profile::rise(double distance) const {
    const double round = std::clamp(distance - flat, 0.0, corner * sinFlank);
    return corner - std::sqrt(corner * corner - round * round) + std::max(0.0, distance - cornerEnd()) * tanFlank();
}

Profile Profile::grown(double layer) const {
    layer = std::max(layer, 1e-9 - radius);
    Profile body = *this;
    body.radius += layer;
    body.base -= layer;
    body.corner += layer;
    if (body.corner >= 0) return body;

    // The rounding is used up: a sharp corner retreats inward, a sharp tip upward.
    const double excess = -body.corner;
    body.corner = 0;
    if (!hasFlank()) {
        body.flat = body.radius;
    } else if (flat == 0) {
        body.base += excess * (1 / cosFlank - 1);
    } else {
        const double disc = flat - excess * mitre();
        body.flat = std::clamp(disc, 0.0, body.radius);
        body.base += std::max(0.0, -disc) * tanFlank();
    }
    return body;
}

}  // namespace burin

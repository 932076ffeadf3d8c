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
    if (body.corner < 0) {  // The rounding is used up: a sharp corner retreats inward, a sharp tip upward.
        if (hasFlank())
            body.base -= body.corner * (1 / cosFlank - 1);
        else
            body.flat = body.radius;
        body.corner = 0;
    }
    return body;
}

}  // namespace burin

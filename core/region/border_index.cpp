#include "core/region/border_index.h"

#include "core/region/edge_tree.h"

namespace burin {

struct BorderIndex::Prepared {
    planar::EdgeTree tree;
};

BorderIndex::BorderIndex(const Region& region)
    : prepared_(std::make_shared<Prepared>(Prepared{planar::EdgeTree(planar::edgesOf(region.loops))})) {}

double BorderIndex::distance(const Vec2& point) const { return prepared_->tree.distance(point); }

bool BorderIndex::within(const Vec2& point, double reach) const {
    return prepared_->tree.edgeWithin(point, reach).has_value();
}

bool BorderIndex::contains(const Vec2& point) const { return prepared_->tree.encloses(point); }

}  // namespace burin

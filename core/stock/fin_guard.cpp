#include "core/stock/fin_guard.h"

namespace burin {

void feedThroughFins(Toolpath& path, StockField stock, const Profile& cutter, double feed, double plungeFeed,
                     const Context& context) {
    const Profile inner = cutter.grown(-StockField::kChordDeviation);
    for (std::size_t i = 0; i < path.moves.size(); ++i) {
        context.checkpoint();
        Move& move = path.moves[i];
        const Vec3& from = path.from(i);
        const bool upright = xy(from) == xy(move.to);
        if (move.kind == MoveKind::Rapid) {
            const double lowest = std::min(from.z(), move.to.z());
            if ((upright && move.to.z() > from.z()) ||
                stock.clearOver(inner, Box2(xy(from)).extend(xy(move.to)), lowest) <= lowest)
                continue;
            move.kind = upright ? MoveKind::Plunge : MoveKind::Link;
            move.feed = upright ? plungeFeed : feed;
        }
        stock.cut(cutter, from, move);
    }
}

}  // namespace burin

#include "core/stock/turned_field.h"

namespace burin {
namespace {

/// What the four cells round a place hold between them. The underside is above the top when that is nothing.
Vec2 spanAround(const StockField& field, const Vec2& at) {
    constexpr double kFilm = 1e-3;
    const Eigen::Array2i last = field.counts() - 1;
    const Eigen::Array2i first =
        ((at - field.centreOf(0, 0)).array() / field.cell()).floor().max(-1).min(1e6).cast<int>();
    Vec2 span(kInfinity, -kInfinity);
    if (!xy(field.stock().box).contains(at)) return span;
    for (int i = 0; i < 4; ++i) {
        const Eigen::Array2i cell = (first + Eigen::Array2i(i % 2, i / 2)).max(0).min(last);
        const StockField::Column column = field.column(cell.x(), cell.y());
        if (column.top > column.underside + kFilm)
            span = {std::min<double>(span[0], column.underside), std::max<double>(span[1], column.top)};
    }
    return span;
}

Box3 boundsOfStanding(const StockField& field) {
    Box3 standing;
    const Eigen::Array2i counts = field.counts();
    for (int y = 0; y < counts.y(); ++y) {
        for (int x = 0; x < counts.x(); ++x) {
            const StockField::Column column = field.column(x, y);
            if (column.top <= column.underside) continue;
            const Vec2 centre = field.centreOf(x, y);
            standing.extend(withZ(centre.array() - 1.5 * field.cell(), column.underside));
            standing.extend(withZ(centre.array() + 1.5 * field.cell(), column.top));
        }
    }
    return standing.isEmpty() ? field.stock().box : standing.intersection(field.stock().box);
}

}  // namespace

Stock seenFrom(const std::shared_ptr<const StockField>& field, const Eigen::Matrix3d& toField) {
    const Box3 standing = boundsOfStanding(*field);
    Stock stock;
    for (int corner = 0; corner < 8; ++corner)
        stock.box.extend(toField.transpose() * standing.corner(Box3::CornerType(corner)));
    const auto spanAt = [field, toField](const Vec2& at) -> Vec2 {
        const Vec2 span = spanAround(*field, xy(toField * withZ(at, 0)));
        return toField(2, 2) > 0 ? span : Vec2(-span[1], -span[0]);
    };
    stock.underside = [spanAt](const Vec2& at) { return spanAt(at)[0]; };
    stock.top = [spanAt](const Vec2& at) { return spanAt(at)[1]; };
    return stock;
}

}  // namespace burin

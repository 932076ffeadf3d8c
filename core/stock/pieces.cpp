#include "core/stock/pieces.h"

#include <algorithm>
#include <map>

namespace burin {
namespace {

/// Runs the cutting backward, so that pieces only ever join.
class Rejoiner {
public:
    Rejoiner(const StockField& field, const std::function<unsigned(int, int)>& touchesAt)
        : field_(field), touchesAt_(touchesAt), counts_(field.counts()), pieceOf_(std::size_t(counts_.prod()), kNone) {}

    PieceHistory run(const Context& context) {
        std::vector<std::pair<float, int>> parted;
        std::vector<StockField::Column> row(counts_.x()), lastRow = row;
        for (int y = 0; y < counts_.y(); ++y) {
            context.checkpoint();
            std::swap(row, lastRow);
            for (int x = 0; x < counts_.x(); ++x) {
                const StockField::Column& column = row[x] = field_.column(x, y);
                if (column.partedAt >= 0)
                    parted.emplace_back(column.partedAt, y * counts_.x() + x);
                else if (column.top - column.underside >= StockField::kThinnestWeb)
                    restoreStanding(x, y, row, lastRow[x]);
            }
        }
        std::ranges::stable_sort(parted, std::greater(), &std::pair<float, int>::first);
        PieceHistory history;
        for (auto begin = parted.begin(), end = begin; begin != parted.end(); begin = end) {
            context.checkpoint();
            end = std::find_if(begin, parted.end(), [&](const auto& cell) { return cell.first != begin->first; });
            undo({begin, end}, history.partings);
        }
        std::ranges::reverse(history.partings);
        for (int piece = 0; piece < int(pieces_.size()); ++piece)
            if (parents_[piece] == piece) history.atStart.push_back(pieces_[piece]);
        return history;
    }

private:
    static constexpr int kNone = -1;

    int rootOf(int piece) {
        while (parents_[piece] != piece) piece = parents_[piece] = parents_[parents_[piece]];
        return piece;
    }

    static bool shareAFace(const StockField::Column& a, const StockField::Column& b) {
        return std::min(a.top, b.top) > std::max(a.underside, b.underside);
    }

    static float topOf(const StockField::Column& column) {
        return column.partedAt >= 0 ? column.underside + column.lastThickness : column.top;
    }

    /// Calls `visit(root)` for each restored neighbour of a cell that shares a face with it.
    template <class Visit>
    void visitJoined(int x, int y, const StockField::Column& column, Visit visit) {
        for (const auto& [nextX, nextY] : {std::pair(x - 1, y), {x, y - 1}, {x + 1, y}, {x, y + 1}}) {
            if (nextX < 0 || nextY < 0 || nextX == counts_.x() || nextY == counts_.y()) continue;
            const int piece = pieceOf_[std::size_t(nextY) * counts_.x() + nextX];
            if (piece == kNone) continue;
            const StockField::Column next = field_.column(nextX, nextY);
            // A cell that is cut through later may have stood higher than its last thickness tells.
            const bool standing = column.partedAt < 0 && next.partedAt < 0;
            if (!standing || shareAFace(column, next)) visit(rootOf(piece));
        }
    }

    void restore(int x, int y) {
        const StockField::Column column = field_.column(x, y);
        int own = kNone;
        visitJoined(x, y, column, [&](int root) {
            if (own == kNone) own = root;
            if (root == own) return;
            parents_[root] = own;
            pieces_[own].volume += pieces_[root].volume;
            pieces_[own].touches |= pieces_[root].touches;
        });
        if (own == kNone) {
            own = int(pieces_.size());
            parents_.push_back(own);
            pieces_.emplace_back();
        }
        pieceOf_[std::size_t(y) * counts_.x() + x] = own;
        pieces_[own].volume += (topOf(column) - column.underside) * square(field_.cell());
        pieces_[own].touches |= touchesAt_(x, y);
    }

    /// As `restore`, for the cells that stand to the end, row by row. Nearly all join the one piece that lies behind
    /// them.
    void restoreStanding(int x, int y, std::span<const StockField::Column> row, const StockField::Column& behind) {
        const std::size_t index = std::size_t(y) * counts_.x() + x;
        const int own = x > 0 && y > 0 ? pieceOf_[index - 1] : kNone;
        if (own == kNone || parents_[own] != own || pieceOf_[index - counts_.x()] != own ||
            !(shareAFace(row[x], row[x - 1]) || shareAFace(row[x], behind)))
            return restore(x, y);
        pieceOf_[index] = own;
        pieces_[own].volume += (row[x].top - row[x].underside) * square(field_.cell());
        pieces_[own].touches |= touchesAt_(x, y);
    }

    /// Restores the cells that were cut through at one time.
    void undo(std::span<const std::pair<float, int>> cells, std::vector<Parting>& partings) {
        std::map<int, Piece> left;
        for (const auto& [time, index] : cells) {
            const int x = index % counts_.x(), y = index / counts_.x();
            visitJoined(x, y, field_.column(x, y), [&](int root) { left.try_emplace(root, pieces_[root]); });
        }
        for (const auto& [time, index] : cells) restore(index % counts_.x(), index / counts_.x());
        std::map<int, std::vector<Piece>> byWhole;
        for (const auto& [root, piece] : left) byWhole[rootOf(root)].push_back(piece);
        for (auto& [root, pieces] : byWhole)
            if (pieces.size() > 1 || pieces[0].touches != pieces_[root].touches)
                partings.push_back({std::size_t(cells[0].first), pieces_[root].touches, std::move(pieces)});
    }

    const StockField& field_;
    const std::function<unsigned(int, int)>& touchesAt_;
    Eigen::Array2i counts_;
    std::vector<int> pieceOf_;  ///< For each cell, X fastest.
    std::vector<int> parents_;
    std::vector<Piece> pieces_;
};

}  // namespace

PieceHistory historyOf(const StockField& field, const std::function<unsigned(int, int)>& touchesAt,
                       const Context& context) {
    return Rejoiner(field, touchesAt).run(context);
}

}  // namespace burin

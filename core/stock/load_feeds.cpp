#include "core/stock/load_feeds.h"

#include "core/toolpath/steps.h"

namespace burin {
namespace {

constexpr double kFeedStep = 1.15;

/// A short piece of a feed move.
struct FeedPiece {
    std::size_t move = 0;
    double from = 0;  ///< As a share of the move.
    Bite bite;
    double feed = 0;
};

/// The load is known for one feed, and grows with it by Kienzle's law.
double fastestFor(Bite bite, const LoadedCutter& cutter, const FeedLimits& limits) {
    if (bite.volume <= 0) return limits.inAir;
    const double trial = std::min(limits.inStock, limits.inAir);
    bite.minutes = bite.length / trial;
    const Load load = cutter.model.of(bite, cutter.speed);
    const double share = std::min({limits.meanForce / load.meanForce, limits.power / load.power,
                                   limits.stress / load.stress, limits.deflection / load.deflection});
    return trial * std::min({1.0, limits.chip / load.chip, std::pow(share, 1 / (1 - cutter.forceExponent))});
}

/// Pieces of moves that follow each other without a break.
class FeedRun {
public:
    FeedRun(const LoadedCutter& cutter, const FeedLimits& limits) : cutter_(cutter), limits_(limits) {}

    void add(const FeedPiece& piece) { pieces_.push_back(piece); }

    void finish(bool divisible, std::vector<std::vector<FeedChange>>& feeds) {
        for (FeedPiece& piece : pieces_) piece.feed = limits_.inAir;
        // A stretch as long as the radius has cells enough to tell the force by. A thin chip takes more.
        FeedLimits roughly = limits_;
        roughly.chip *= 1.5;
        judge(0.9 * cutter_.shape.radius, roughly);
        judge((cutter_.shape.flat > 0 ? 1.8 : 5) * cutter_.shape.radius, limits_);
        levelPeaks();
        for (const FeedPiece& piece : pieces_) {
            std::vector<FeedChange>& own = feeds[piece.move];
            if (own.empty() || (divisible && own.back().feed != piece.feed))
                own.push_back({piece.from, piece.feed});
            else
                own.back().feed = std::min(own.back().feed, piece.feed);
        }
        pieces_.clear();
    }

private:
    /// Each piece gets the least feed of the stretches of that length that hold it.
    void judge(double window, const FeedLimits& limits) {
        for (std::size_t first = 0; first < pieces_.size();) {
            Bite whole;
            std::size_t end = first, half = first + 1;
            for (; end < pieces_.size() && whole.length < window; ++end) {
                whole = whole + pieces_[end].bite;
                if (whole.length < window / 2) half = end + 1;
            }
            whole.length = std::max(whole.length, 0.9 * cutter_.shape.radius);
            const double fastest = fastestFor(whole, cutter_, limits);
            const double steps = std::floor(std::log(fastest / limits_.usual) / std::log(kFeedStep) + 1e-6);
            const double feed = std::floor(
                fastest >= limits_.inAir ? limits_.inAir : std::max(1.0, limits_.usual * std::pow(kFeedStep, steps)));
            for (std::size_t i = first; i < end; ++i) pieces_[i].feed = std::min(pieces_[i].feed, feed);
            first = end == pieces_.size() ? end : half;
        }
    }

    /// A faster stretch that is short comes down to the faster of its neighbours.
    void levelPeaks() {
        struct Stretch {
            std::size_t first;
            double feed, length;
        };
        const double shortest = std::max(4 * cutter_.shape.radius, 8.0);
        std::vector<Stretch> stretches;
        const auto mergeAlike = [&] {
            if (stretches.size() < 2 || stretches.back().feed != stretches[stretches.size() - 2].feed) return;
            stretches[stretches.size() - 2].length += stretches.back().length;
            stretches.pop_back();
        };
        for (std::size_t i = 0; i < pieces_.size(); ++i) {
            while (!stretches.empty() && stretches.back().feed > pieces_[i].feed &&
                   stretches.back().length < shortest) {
                const double before = stretches.size() > 1 ? stretches[stretches.size() - 2].feed : 0;
                if (before > stretches.back().feed) break;
                stretches.back().feed = std::max(before, pieces_[i].feed);
                mergeAlike();
            }
            stretches.push_back({i, pieces_[i].feed, pieces_[i].bite.length});
            mergeAlike();
        }
        for (std::size_t k = 0; k < stretches.size(); ++k)
            for (std::size_t i = stretches[k].first;
                 i < (k + 1 < stretches.size() ? stretches[k + 1].first : pieces_.size()); ++i)
                pieces_[i].feed = stretches[k].feed;
    }

    const LoadedCutter& cutter_;
    const FeedLimits& limits_;
    std::vector<FeedPiece> pieces_;
};

Bite biteOf(const Vec3& from, const Move& piece, StockField& stock, const Profile& cutter) {
    constexpr double kRim = 0.02;
    if (piece.curve == Curve::Line) return stock.bite(cutter, {from, piece.to}, kRim, 0);
    Pass chords{from};
    appendChords(from, piece, StockField::kChordDeviation, chords);
    Bite bite;
    for (std::size_t i = 1; i < chords.size(); ++i)
        bite = bite + stock.bite(cutter, {chords[i - 1], chords[i]}, kRim, 0);
    return bite;
}

/// An end mill's centre cuts poorly, which the model does not know. A ball only does on its way down.
bool keepsItsFeed(const Vec3& from, const Move& move, const Profile& cutter, const StockField& stock) {
    if (move.kind == MoveKind::Plunge)
        return stock.touches(cutter.grown(-cutter.radius / 10), move.to - Vec3(0, 0, cutter.radius / 10 - 0.02));
    const double fall = from.z() - move.to.z(), under = stock.heightAt(xy(move.to)) - move.to.z();
    return fall > 0.2 * lengthOf(from, move) && under > (cutter.flat > 0 ? 0.02 : cutter.radius / 3);
}

}  // namespace

std::vector<std::vector<FeedChange>> feedsByLoad(const Toolpath& path, StockField& stock, const LoadedCutter& cutter,
                                                 const FeedLimits& limits, bool divisible, const Context& context) {
    std::vector<std::vector<FeedChange>> feeds(path.moves.size());
    FeedRun run(cutter, limits);
    const double longest = std::max(cutter.shape.radius / 2.2, stock.cell());
    for (std::size_t i = 0; i < path.moves.size(); ++i) {
        if (i % 256 == 0) context.report(double(i) / double(path.moves.size()));
        const Move& move = path.moves[i];
        if (move.kind == MoveKind::Rapid || keepsItsFeed(path.from(i), move, cutter.shape, stock)) {
            run.finish(divisible, feeds);
            stock.cut(cutter.shape, path.from(i), move);
            continue;
        }
        const double length = lengthOf(path.from(i), move);
        const int count = int(length / longest) + 1;
        Vec3 from = path.from(i);
        for (int k = 1; k <= count; ++k) {
            Move piece = move;
            if (k < count) piece.to = pointAlong(path.from(i), move, double(k) / count);
            Bite bite = biteOf(std::exchange(from, piece.to), piece, stock, cutter.shape);
            bite.length = length / count;
            run.add({i, double(k - 1) / count, bite});
        }
    }
    run.finish(divisible, feeds);
    return feeds;
}

Toolpath withFeedsByLoad(const Toolpath& path, StockField& stock, const LoadedCutter& cutter, const FeedLimits& limits,
                         const Context& context) {
    const std::vector<std::vector<FeedChange>> feeds = feedsByLoad(path, stock, cutter, limits, true, context);
    Toolpath fed{.start = path.start, .startAxis = path.startAxis};
    std::size_t index = 0;
    bool offsetting = false;
    visitSteps(path, [&](const Pose& from, const PathStep& step) {
        const auto* const move = std::get_if<Move>(&step);
        if (const auto* const cycle = std::get_if<HoleCycle>(&step)) index += movesOf(*cycle).size();
        const bool whole = std::exchange(offsetting, std::holds_alternative<WearOffset>(step));
        if (move == nullptr) return append(fed, step);
        const std::vector<FeedChange>& changes = feeds[index++];
        if (changes.empty() || whole) return append(fed, step);
        for (std::size_t i = 0; i < changes.size(); ++i) {
            Move piece = *move;
            piece.feed = changes[i].feed;
            if (i + 1 < changes.size()) piece.to = pointAlong(from.tip, *move, changes[i + 1].from);
            fed.moves.push_back(piece);
        }
    });
    return fed;
}

void setFeedsByLoad(Toolpath& path, StockLattice& stock, const LoadedCutter& cutter, double flutes,
                    const FeedLimits& limits, const Context& context) {
    std::vector<std::vector<FeedChange>> feeds(path.moves.size());
    // A skin may lie between the lattice's points, so no pass counts as air.
    FeedLimits onPart = limits;
    onPart.inAir = std::min(limits.inAir, limits.inStock);
    FeedRun run(cutter, onPart);
    for (std::size_t i = 0; i < path.moves.size(); ++i) {
        context.checkpoint();
        const Move& move = path.moves[i];
        const double length = (move.to - path.from(i)).norm();
        const int count = int(2.2 * length / cutter.shape.radius) + 1;
        const ToolMotion motion(path.poseBefore(i), Pose{move.to, move.axis});
        std::vector<FeedPiece> pieces;
        for (int k = 0; k < count && move.kind != MoveKind::Rapid; ++k) {
            pieces.push_back(
                {i, double(k) / count, stock.bite(cutter.shape, flutes, motion, double(k) / count, (k + 1.0) / count)});
            pieces.back().bite.length = length / count;
        }
        const bool cuts = move.kind == MoveKind::Cut ||
                          std::ranges::any_of(pieces, [](const FeedPiece& piece) { return piece.bite.volume > 0; });
        if (!cuts) run.finish(false, feeds);
        for (std::size_t k = 0; cuts && k < pieces.size(); ++k) run.add(pieces[k]);
    }
    run.finish(false, feeds);
    for (std::size_t i = 0; i < feeds.size(); ++i)
        if (!feeds[i].empty()) path.moves[i].feed = feeds[i][0].feed;
}

}  // namespace burin

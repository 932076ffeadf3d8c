// What a program leaves of the stock, at any moment.
#pragma once
#include <map>
#include <mutex>

#include "core/contact/tool.h"
#include "core/stock/dexel_stock.h"
#include "core/toolpath/program.h"

namespace burin {

struct SimulationParameters {
    double cell = 0.2;                          ///< The distance between rays.
    std::size_t checkpointBytes = 300'000'000;  ///< Checkpoints are thinned to stay within this.
};

/// A round cell that gives the stock's surface about `rays` rays.
double cellFor(const Stock& stock, double rays);

/// The cutter removes what it sweeps, in rapids too, with its shank taken as being as wide. A feed move that turns the
/// tool's axis turns it evenly; a rapid that does so is an indexing move, made clear of the stock.
class Simulation {
public:
    /// `blocks` must outlive the simulation. Throws InputError when a block's tool is not among `tools`, which are by
    /// number, or when the cell is too fine.
    Simulation(std::span<const Block> blocks, std::map<int, Tool> tools, const Stock& stock,
               const SimulationParameters& parameters = {});
    /// From stock that need not be a blank. The cell of `parameters` should be the one that it was made with.
    Simulation(std::span<const Block> blocks, std::map<int, Tool> tools, DexelStock start,
               const SimulationParameters& parameters);

    /// The stock after `progress` blocks; a fraction is a share of the next. The answer does not depend on what was
    /// asked before: it is cut from the last checkpoint. Any thread may call.
    DexelStock at(double progress, const Context& context = {});
    DexelStock atEnd(const Context& context = {}) { return at(double(blocks_.size()), context); }

    std::size_t checkpointBytes() const { return checkpointBytes_; }

private:
    void cut(DexelStock& stock, std::size_t first, double end, const Context& context) const;
    void keep(std::size_t stage, const DexelStock& stock);

    std::span<const Block> blocks_;
    std::map<int, Tool> tools_;
    SimulationParameters parameters_;
    std::size_t stageBlocks_;  ///< The program is cut in stages of so many blocks.

    std::atomic<std::size_t> checkpointBytes_ = 0;
    std::mutex mutex_;
    std::map<std::size_t, DexelStock> checkpoints_;  ///< By the number of stages done.
    std::size_t stride_ = 1;                         ///< Only multiples of it are kept.
};

}  // namespace burin

// The base of the kinds that finish all of an area that their tool can touch.
#pragma once
#include "core/operations/operation_kind.h"
#include "core/strategy/scallop/scallop.h"

namespace burin {

struct SurfaceFinishOperation : OperationSettings {
    void declare(Form& form) final;
    StrategyResult plan(const Machining& machining, const OperationInputs& inputs, const Context& context) const final;

protected:
    double spacingFor(const Tool& cutter) const;
    /// Its own parameters, after the scallop.
    virtual void declarePattern(Form& form) = 0;
    virtual StrategyResult finish(const Machining& machining, const OperationInputs& inputs, const TriangleMesh& faces,
                                  const FinishSettings& settings, const Context& context) const = 0;

private:
    double scallop_ = 0;
    std::optional<double> stepover_;
    bool skipFloors_ = false, skipWalls_ = false;
};

}  // namespace burin

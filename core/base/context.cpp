#include "core/base/context.h"

#include "core/base/error.h"

namespace burin {

Context::Context(Listener listener) : shared_(std::make_shared<Shared>()) { shared_->listener = std::move(listener); }

void Context::checkpoint() const {
    if (cancelled()) throw Cancelled();
}

void Context::report(double done) const {
    checkpoint();
    if (shared_->listener) shared_->listener(from_ + span_ * done, name_);
}

Context Context::stage(double from, double to, std::string_view name) const {
    Context part = *this;
    part.from_ = from_ + span_ * from;
    part.span_ = span_ * (to - from);
    if (!name.empty()) part.name_ = name;
    part.report(0);
    return part;
}

}  // namespace burin

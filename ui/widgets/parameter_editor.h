#pragma once
#include <QWidget>

#include "ui/window/session.h"

namespace burin::ui {

/// How an editor reaches its form.
struct EditorLinks {
    std::function<void(const Value&)> commit;
    std::function<void(const QString&)> refuse;  ///< What was entered is no value; the argument says why.
};

struct ParameterEditor {
    QWidget* widget = nullptr;
    std::function<void(const Value&)> display;
    bool wide = false;      ///< Needs a row of its own, under its label.
    bool labelled = false;  ///< Shows its own label.
};

/// The editor that suits the parameter's type. Its main control is named by the parameter's key.
ParameterEditor makeEditor(Session& session, const ParameterSpec& spec, const EditorLinks& links);

}  // namespace burin::ui

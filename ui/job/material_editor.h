#pragma once
#include "ui/widgets/parameter_editor.h"

namespace burin::ui {

/// A list of the user's materials, with a button that opens their table of feeds and speeds. With
/// `unstated`, the list begins with those words, which choose no material.
ParameterEditor materialEditor(const EditorLinks& links, const QString& unstated = {});

/// The material that was last planned for, if the table still has it; else the table's first.
std::string usualMaterial();

}  // namespace burin::ui

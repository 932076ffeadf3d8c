// burin-cad's side of core/io/cad/cad_protocol.h.
#pragma once
#include <initializer_list>
#include <span>
#include <string_view>

#include "core/io/cad/cad_protocol.h"

namespace burin::cad {

/// Keeps standard output for messages alone: what Open CASCADE prints goes nowhere from here on.
void openChannel();

/// Any thread may call. Ends the program when nobody listens.
void send(Message message, std::initializer_list<std::span<const std::byte>> pieces);
void sendText(Message message, std::string_view text);

/// Passes on only what is a step forward.
void sendProgress(double done);

}  // namespace burin::cad

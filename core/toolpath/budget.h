// How a job's tolerance is shared out. The shares add up to less than the whole, so a planned path passes the proof.
#pragma once

namespace burin::budget {

inline constexpr double kPath = 0.3;       ///< Straight moves between exact contact positions.
inline constexpr double kArcs = 0.27;      ///< Arcs fitted to those moves.
inline constexpr double kRounding = 0.1;   ///< The last decimal of the program's numbers.
inline constexpr double kBlending = 0.2;   ///< The control's rounding of corners.
inline constexpr double kProofArcs = 0.1;  ///< The chords by which the proof follows an arc.

static_assert(kPath + kArcs + kRounding + kBlending + kProofArcs < 1);

// Shares of an operation's stock to leave.
inline constexpr double kRoughBlending = 0.2;  ///< The control's rounding of corners in roughing.
inline constexpr double kSpareStock = 0.5;     ///< The most that any rounding of corners may take.

static_assert(kRoughBlending < kSpareStock);

}  // namespace burin::budget

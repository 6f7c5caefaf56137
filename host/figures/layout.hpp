// How the caption, the panels and the key share the height of a figure. Both renderers follow it.
#pragma once

#include "figures/figure.hpp"

namespace eastsim::plot {

struct FigureLayout {
  std::vector<std::string> caption_lines;
  std::optional<std::size_t> key_panel;  ///< The panel whose key stands below the figure.
  std::size_t key_rows = 0;
  std::size_t key_columns = 0;
  double height = 0;  ///< The whole height, in inches.
  /// The lower and the upper edge of the room for the panels, as shares of that height.
  double bottom = 0;
  double top = 1;
};

/// The height of a line of the caption or the key, in inches.
inline constexpr double kLineInches = 0.145;

/// The figure must have been through with_axis_limits().
FigureLayout layout_of(const Figure& figure);

}  // namespace eastsim::plot

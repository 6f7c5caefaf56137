// The parts of figures that are drawings of spins rather than curves.
#pragma once

#include <string>

#include "figures/figure.hpp"

namespace eastsim::plot {

/// A curve of boxes, with no data yet.
Curve boxes(Mark mark, std::string colour, std::string title);

/// Adds those of the curves that have any data.
void add_boxes(Panel& panel, const std::vector<Curve>& curves);

/// An entry of the key that explains a colour of an image.
Curve ink_in_key(Ink ink, std::string meaning);

/// A panel that shows a square of sites, with a text below it.
Panel square_panel(Image image, std::string label);

/// A figure of up to four such panels, side by side.
Figure row_of_squares(std::vector<Panel> panels);

}  // namespace eastsim::plot

// The words in which a figure says what it shows. A caption is a list of parts, separated by
// commas.
#pragma once

#include <string>
#include <vector>
#include "figures/figure.hpp"

namespace eastsim::plot {

/// A text such as "4096 sites", "64^2 sites" or "1000 to 8000 sites", for lattices with these
/// sides.
std::string size_text(const std::vector<double>& sides, unsigned dimension,
                      const std::string& plural = "sites");

/// The parts that all of these captions have.
std::string common_caption(const std::vector<std::string>& captions);

/// Puts a text, which names the model, before the caption that a figure has.
void begin_caption(Figure& figure, const std::string& text);

}  // namespace eastsim::plot

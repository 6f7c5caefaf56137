// The words in which a figure says what it shows. A caption is a list of parts, separated by
// commas.
#pragma once

#include <string>
#include <vector>

namespace eastsim::plot {

/// A text such as "4096 sites", "64^2 sites" or "1000 to 8000 sites", for lattices with these
/// sides.
std::string size_text(const std::vector<double>& sides, unsigned dimension,
                      const std::string& plural = "sites");

/// The parts that all of these captions have.
std::string common_caption(const std::vector<std::string>& captions);

/// Breaks a caption into lines that fit a figure of this width in inches.
std::vector<std::string> caption_lines(const std::string& caption, double width);

/// Roughly how many inches a text takes at the size of a key or a caption.
double text_width(const std::string& markup);

}  // namespace eastsim::plot

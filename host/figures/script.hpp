// A figure as a gnuplot script and the data file that it reads.
#pragma once

#include <optional>
#include <string>

#include "figures/figure.hpp"

namespace eastsim::plot {

/// The comment that stands before each image in a data file.
inline constexpr std::string_view kImageHeading =
    "# image: a digit for each pixel, row by row from the bottom\n";

struct Script {
  std::string commands;  ///< The script, which writes NAME.png and NAME.pdf, or NAME.gif.
  std::string data;      ///< The content of NAME.dat.
};

/// Returns nothing if no panel has anything to show.
std::optional<Script> script_of(const Figure& figure);

}  // namespace eastsim::plot

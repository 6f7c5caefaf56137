// Leaves figures' scripts in a folder, and has gnuplot draw them.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "figures/figure.hpp"

namespace eastsim::plot {

struct Drawing {
  std::vector<std::string> drawn;
  std::vector<std::string> problems;  ///< gnuplot is missing or failed, or a script was edited
};

/// A picture takes its place only once it is whole. An edited script is neither replaced nor run,
/// but its data file is kept up to date.
Drawing draw(const Figures& figures, const std::filesystem::path& folder);

/// Removes the figures that draw() left, since their tables are about to change. The pictures of an
/// edited script are renamed instead, which the lines returned say.
std::vector<std::string> withdraw(const std::filesystem::path& folder);

}  // namespace eastsim::plot

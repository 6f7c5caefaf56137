// Writes the figures' scripts into a folder, and has gnuplot draw them.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "figures/figure.hpp"

namespace eastsim::plot {

struct Drawing {
  std::vector<std::string> drawn;
  /// Warnings that gnuplot is missing or has failed, or that a script was edited.
  std::vector<std::string> problems;
};

/// A picture appears under its name only once it is complete. A script that the user has edited is
/// neither replaced nor run, but its data file is kept up to date.
Drawing draw(const Figures& figures, const std::filesystem::path& folder);

/// Removes the figures that draw() left, because their tables are about to change. The pictures of
/// an edited script are renamed instead. Returns a line for the user about each of those.
std::vector<std::string> withdraw(const std::filesystem::path& folder);

}  // namespace eastsim::plot

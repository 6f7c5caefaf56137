// Leaves figures' scripts in a folder, and has gnuplot draw them.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "report/figure.hpp"

namespace eastsim::plot {

/// Returns what the user should know: that gnuplot is missing or failed, or that a script was
/// edited. An edited script is neither replaced nor run, but its data file is kept up to date.
std::vector<std::string> draw(const std::vector<Figure>& figures,
                              const std::filesystem::path& folder);

}  // namespace eastsim::plot

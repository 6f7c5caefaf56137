// Averages the neighbouring values of a noisy curve, so that it can be read.
#pragma once

#include <functional>

#include "figures/figure.hpp"

namespace eastsim::plot {

/// The error of the mean of the values from `first` up to `end`, if it is known to be less than
/// that of independent values.
using ErrorOfBin = std::function<double(std::size_t first, std::size_t end)>;

/// Joins neighbours until each error is a small share of the curve's height, but keeps several
/// bins. Each datum is the mean over an interval of its `width`. If any are joined, `omissions`
/// says so.
std::vector<Datum> binned(const std::vector<Datum>& data, std::vector<std::string>& omissions,
                          const ErrorOfBin& known_error = {});

/// The same for a table with the columns t_low, t_high and a density per unit of ln t.
std::vector<Datum> binned_distribution(const Table& table, std::vector<std::string>& omissions);

}  // namespace eastsim::plot

// Averages the neighbouring values of a noisy curve, so that it can be read.
#pragma once

#include <functional>

#include "figures/figure.hpp"

namespace eastsim::plot {

struct Binning {
  std::size_t fewest_bins = 8;
  /// On a logarithmic axis an error has to be small beside its own value, and otherwise beside the
  /// highest.
  bool is_logarithmic = false;
  /// The error of the mean of the values from `first` up to `end`, if it is known to be less than
  /// that of independent values.
  std::function<double(std::size_t first, std::size_t end)> known_error = {};
};

/// Joins neighbours until their errors are small. Each datum is the mean over an interval of its
/// `width`. If any are joined, `omissions` says so.
std::vector<Datum> binned(const std::vector<Datum>& data, std::vector<std::string>& omissions,
                          const Binning& how = {});

/// The same for densities per unit of ln x, on intervals whose ends are in two columns of a table.
/// Rows whose interval has no finite width are left out.
std::vector<Datum> binned_in_logarithm(const Table& table, const std::string& low,
                                       const std::string& high, std::vector<Datum> densities,
                                       std::vector<std::string>& omissions,
                                       const Binning& how = {});

/// Draws a table with the columns t_low, t_high and a density per unit of ln t, binned in that way.
Panel distribution_panel(const Table& table, const std::string& label,
                         std::vector<std::string>& omissions);

}  // namespace eastsim::plot

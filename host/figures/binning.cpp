#include "figures/binning.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
#include "figures/panels.hpp"

namespace eastsim::plot {
namespace {

/// An error can be read against a curve whose height is this many times larger.
constexpr double kHeightOverError = 25;
/// On a logarithmic axis, a value has to be this many times its error.
constexpr double kValueOverError = 4;

Datum mean_of_bin(const std::vector<Datum>& data, std::size_t first, std::size_t end) {
  Datum sum{0, 0};
  for (std::size_t i = first; i < end; ++i) {
    const Datum& d = data[i];
    sum = {sum.x + d.width * d.x, sum.y + d.width * d.y, std::hypot(sum.error, d.width * d.error),
           sum.width + d.width};
  }
  return {sum.x / sum.width, sum.y / sum.width, sum.error / sum.width, sum.width};
}

}  // namespace

std::vector<Datum> binned(const std::vector<Datum>& data, std::vector<std::string>& omissions,
                          const Binning& how) {
  // The highest of many noisy values is too high, by about two errors.
  double height = 0;
  for (const Datum& d : data) height = std::fmax(height, std::fmax(d.y - 2 * d.error, d.y / 4));
  const auto bin_of = [&](std::size_t first, std::size_t end) {
    Datum bin = mean_of_bin(data, first, end);
    if (how.known_error) bin.error = std::min(bin.error, how.known_error(first, end));
    return bin;
  };
  const auto should_grow = [&](std::size_t first, std::size_t end) {
    const Datum bin = bin_of(first, end);
    return end - first < data.size() / how.fewest_bins &&
           bin.error > (how.is_logarithmic ? bin.y / kValueOverError : height / kHeightOverError);
  };
  std::vector<Datum> bins;
  for (std::size_t before = 0, first = 0, end = 0; first < data.size();
       before = std::exchange(first, end)) {
    for (end = first + 1; end < data.size() && should_grow(first, end);) ++end;
    // A noisy remainder at the end joins the bin before it, if it is much the shorter.
    if (end == data.size() && 2 * (end - first) <= first - before && should_grow(first, end)) {
      bins.back() = bin_of(before, end);
    } else {
      bins.push_back(bin_of(first, end));
    }
  }
  const std::string note = "shows the means of neighbouring rows where those are noisy";
  if (bins.size() < data.size() && std::ranges::count(omissions, note) == 0)
    omissions.push_back(note);
  return bins;
}

std::vector<Datum> binned_in_logarithm(const Table& table, const std::string& low,
                                       const std::string& high, std::vector<Datum> densities,
                                       std::vector<std::string>& omissions, const Binning& how) {
  for (std::size_t row = 0; row < densities.size(); ++row) {
    densities[row].width = std::log(table.number(row, high) / table.number(row, low));
    densities[row].x = std::log(table.number(row, low)) + densities[row].width / 2;
  }
  std::erase_if(densities, [](const Datum& d) { return !std::isnormal(d.width); });
  densities = binned(densities, omissions, how);
  for (Datum& d : densities) d.x = std::exp(d.x);
  return densities;
}

Panel distribution_panel(const Table& table, const std::string& label,
                         std::vector<std::string>& omissions) {
  Panel panel{{kTime, true}, {label, false, 0}};
  for (const Group& group : sweep_groups(panel, table)) {
    const std::vector<Datum> data = binned_in_logarithm(
        group.table, "t_low", "t_high", data_of(group.table, "t_low", "density"), omissions);
    if (panel.colour_bar) panel.curves.push_back({data, Mark::band, group.colour});
    panel.curves.push_back({data, panel.colour_bar ? Mark::line : Mark::points, group.colour,
                            group.title, group.symbol});
  }
  return panel;
}

}  // namespace eastsim::plot

#include "figures/binning.hpp"

#include <algorithm>
#include <cmath>

namespace eastsim::plot {
namespace {

/// An error can be read against a curve whose height is this many times larger.
constexpr double kHeightOverError = 20;
constexpr std::size_t kFewestBins = 8;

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
                          const ErrorOfBin& known_error) {
  // The highest of many noisy values is too high, by about two errors.
  double height = 0;
  for (const Datum& d : data) height = std::fmax(height, std::fmax(d.y - 2 * d.error, d.y / 4));
  std::vector<Datum> bins;
  for (std::size_t first = 0, end = 0; first < data.size(); first = end) {
    Datum bin{};
    do {
      bin = mean_of_bin(data, first, ++end);
      if (known_error) bin.error = std::min(bin.error, known_error(first, end));
    } while (bin.error > height / kHeightOverError && end < data.size() &&
             end - first < data.size() / kFewestBins);
    bins.push_back(bin);
  }
  const std::string note = "shows the means of neighbouring rows where those are noisy";
  if (bins.size() < data.size() && std::ranges::count(omissions, note) == 0)
    omissions.push_back(note);
  return bins;
}

std::vector<Datum> binned_distribution(const Table& table, std::vector<std::string>& omissions) {
  std::vector<Datum> data = data_of(table, "t_low", "density");
  for (std::size_t row = 0; row < data.size(); ++row) {
    data[row].width = std::log(table.number(row, "t_high") / data[row].x);
    data[row].x = std::log(data[row].x) + data[row].width / 2;
  }
  data = binned(data, omissions);
  for (Datum& d : data) d.x = std::exp(d.x);
  return data;
}

}  // namespace eastsim::plot

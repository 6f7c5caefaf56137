#include "experiment/heterogeneity.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "experiment/chains.hpp"
#include "report/panels.hpp"

namespace eastsim {
namespace {

using stats::Estimate;

constexpr std::size_t kDrawnCorrelations = 5;

/// In units of the longest wave's: every one at first, and then evenly in the logarithm.
std::vector<std::uint32_t> wave_numbers(std::uint32_t last) {
  std::vector<std::uint32_t> all;
  for (std::uint32_t k = 0; k < last; k += 1 + k / 12) all.push_back(k);
  all.push_back(last);
  return all;
}

double length_of(const std::vector<double>& g4) {
  return std::accumulate(g4.begin() + 1, g4.end(), 0.0) / g4[0];
}

}  // namespace

Heterogeneity::Heterogeneity(const Point& point)
    : point_(point),
      job_(point.setup.chain()),
      distances_(job_.get<core::FlippedPairs>().distances),
      values_(std::size_t{job_.schedule.samples} * (distances_ + 1)),
      sums_(values_.size()) {}

void Heterogeneity::add(Tallies tallies) {
  auto value = values_.begin();
  for (std::uint32_t sample = 0; sample < job_.schedule.samples; ++sample) {
    const Tallies pairs = tallies.subspan(job_.get<core::FlippedPairs>().at(sample, 0), distances_);
    value = std::ranges::copy(pairs, value).out;
    *value++ = static_cast<double>(pairs[0] * pairs[0]);
  }
  sums_.add(values_);
}

// Flipped and unflipped sites have the same connected correlation. The square of a mean is too
// large by its variance, which a sum over distances would gather.
std::vector<double> Heterogeneity::correlations(const stats::Sums& sums,
                                                std::uint32_t sample) const {
  const std::size_t first = std::size_t{sample} * (distances_ + 1);
  const double bonds = 1.0 * job_.sites() * job_.lattice.dimension;
  const double excess =
      sums.replicas() > 1 ? stats::variance(sums, first, first + distances_) / sums.replicas() : 0;
  const double square = (sums.mean(first) * sums.mean(first) - excess) / (bonds * bonds);
  std::vector<double> g4(distances_);
  for (std::uint32_t r = 0; r < distances_; ++r) g4[r] = sums.mean(first + r) / bonds - square;
  return g4;
}

Estimate Heterogeneity::length_at(const Estimate& time) const {
  if (std::isnan(time.value)) return {};
  const std::uint32_t after = sample_at(point_, time.value);
  const double width = std::log(job_.schedule.times[after] / job_.schedule.times[after - 1]);
  const auto at_share = [&](const stats::Sums& sums, double share) {
    return std::lerp(length_of(correlations(sums, after - 1)), length_of(correlations(sums, after)),
                     share);
  };
  const double share = std::log(time.value / job_.schedule.times[after - 1]) / width;
  Estimate length = sums_.estimate([&](const stats::Sums& sums) { return at_share(sums, share); });
  length.error = std::hypot(
      length.error, at_share(sums_.sums(), share + time.error / time.value / width) - length.value);
  return length;
}

void Heterogeneity::report(const std::vector<double>& times, Output& out) const {
  Rows& spatial = out.open("spatial", {"eps", "t", "r", "G4", "G4_err"});
  Rows& structure = out.open("structure", {"eps", "t", "q", "S4", "S4_err"});
  Rows& lengths =
      out.open("heterogeneity", {"eps", "t", "S4_zero", "S4_zero_err", "xi4", "xi4_err"});
  const std::uint32_t reach = distances_ - 1;
  const std::uint32_t period = std::min(2 * reach + 1, job_.lattice.side);
  // In more dimensions, the axes alone do not give a Fourier transform.
  const bool has_transform = job_.lattice.dimension == 1;
  const std::vector<std::uint32_t> waves = wave_numbers(reach);
  const auto wave_number = [&](std::size_t i) { return 2 * std::numbers::pi * waves[i] / period; };
  std::vector<std::vector<double>> weights(waves.size(), std::vector<double>(distances_));
  for (std::size_t i = 0; i < waves.size(); ++i) {
    for (std::uint32_t r = 0; r <= reach; ++r)
      weights[i][r] = (r == 0 || 2 * r == period ? 1 : 2) * std::cos(wave_number(i) * r);
  }
  bool cut_short = false;
  for (std::size_t row = 0; row < times.size() && sums_.replicas() != 0; ++row) {
    const double time = times[row];
    // G4 at each distance, then S4 at each wave number, then xi4.
    const std::vector<Estimate> all = sums_.estimates([&](const stats::Sums& sums) {
      const std::vector<double> g4 = correlations(sums, sample_at(point_, time));
      std::vector<double> values = g4;
      for (const std::vector<double>& wave : weights) {
        values.push_back(has_transform ? std::inner_product(g4.begin(), g4.end(), wave.begin(), 0.0)
                                       : kNone);
      }
      values.push_back(length_of(g4));
      return values;
    });
    const bool is_drawn = plot::is_selected(row, times.size(), kDrawnCorrelations);
    for (std::uint32_t r = 0; r <= reach; ++r)
      spatial.add(row_of(point_.value, time, r, all[r]), is_drawn);
    for (std::size_t i = 0; i < waves.size(); ++i)
      structure.add(row_of(point_.value, time, wave_number(i), all[distances_ + i]), is_drawn);
    lengths.add(row_of(point_.value, time, all[distances_], all.back()));
    const Estimate& last = all[reach];
    cut_short = cut_short || (last.value > 0.01 * all[0].value && !(last.value < 4 * last.error));
  }
  if (cut_short) {
    out.warn(
        std::string("G4 has not died away by the last distance at every time, so xi4 and S4 are "
                    "too small there; take a larger ") +
        (2 * reach + 1 < job_.lattice.side ? "--max-distance" : "--sites and --max-distance"));
  }
}

plot::Figures heterogeneity_figures(const std::vector<Table>& tables) {
  using namespace plot;
  const Table* lengths = table_if(tables, "heterogeneity");
  if (lengths == nullptr) return {};
  Figures all{
      {"xi4",
       {sweep_panel(*lengths, "t", "xi4", {kTime, true}, {"dynamic length ξ_4", false, 0})}}};
  const auto at_some_times = [&](const char* table, const char* x, const char* y,
                                 const Axis& across, const Axis& up) {
    add_each(all, table_named(tables, table), "eps", [&](const Group& group) {
      Panel panel{across, up};
      for (const Group& time : groups(group.table, "t", "{/:Italic t}", kDrawnCorrelations)) {
        panel.curves.insert(panel.curves.end(),
                            {time.curve(x, y, Mark::band), time.titled(x, y, Mark::line)});
      }
      return lone(panel);
    });
  };
  at_some_times("spatial", "r", "G4", {"distance {/:Italic r}", false, 0},
                {"{/:Italic G}_4({/:Italic r}, {/:Italic t})"});
  at_some_times("structure", "q", "S4", {"wave number {/:Italic q}", true},
                {"{/:Italic S}_4({/:Italic q}, {/:Italic t})", true});

  const Table& summary = table_named(tables, "summary");
  std::vector<Datum> at_tau = data_of(summary, "eps", "xi4_tau");
  if (at_tau.size() < 2) return all;
  for (Datum& d : at_tau) d.x = 1 / d.x;
  const auto [near, far] = std::ranges::minmax(at_tau, {}, &Datum::x);
  Panel panel{{"1/ε", true}, {"dynamic length ξ_4 at τ", true}, {}, "top left"};
  panel.curves = {
      {at_tau, Mark::points, colour(0, 2), "measured"},
      {{{near.x, far.y * near.x / far.x}, {far.x, far.y}}, Mark::dashes, "#555555", "∝ 1/ε"}};
  all.push_back({"length", {panel}});
  return all;
}

}  // namespace eastsim

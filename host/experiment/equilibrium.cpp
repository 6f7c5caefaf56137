// Relaxation from equilibrium: correlation, persistence, chi4 and the relaxation time.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "experiment/chains.hpp"
#include "report/figures.hpp"
#include "stats/fit.hpp"
#include "theory/scales.hpp"

namespace eastsim {
namespace {

using core::Count;
using stats::Estimate;
using stats::Sums;

void complete(Settings& settings) {
  complete_sweep(settings);
  complete_sample_times(settings);
  if (has(settings, "times")) return;
  complete_for_each_eps(settings, "t-max", [&](double eps, std::size_t) {
    return rounded(10 * nominal_relaxation_time(settings, eps), 1);
  });
}

class Equilibrium final : public Study {
 public:
  explicit Equilibrium(const Settings& settings) : chains_(settings), grid_(settings) {}

  [[nodiscard]] std::vector<Point> points(std::size_t place) const override;
  [[nodiscard]] Analysis analyse(std::size_t place, std::span<const Point> points,
                                 const Reader& read) const override;
  [[nodiscard]] Analysis conclude(const Table& summary) const override;

 private:
  Chains chains_;
  SampleGrid grid_;
};

std::vector<Point> Equilibrium::points(std::size_t place) const {
  const double eps = chains_.sweep[place];
  std::vector<double> times = grid_.times(place);
  times.push_back(0);
  Point point = chains_.ring(eps, times);
  point.setup.start_density = theory::up_density(eps);
  expect_work(point, std::max(1.0, chains_.sites * point.setup.start_density), point.setup.end());
  return {point};
}

/// The tallies, and after them two more values for each sample: the number of spins that never
/// flipped, and its square. It is counted from the first replica's, so that little cancels.
stats::Jackknife sum_with_squares(const Point& point, const Reader& read) {
  const core::ChainJob job = point.setup.chain();
  std::vector<double> values(point.setup.tally_size() + std::size_t{2} * job.schedule.samples);
  std::vector<double> first;
  stats::Jackknife sums(values.size());
  read(point, [&](Tallies tallies) {
    auto extra = std::ranges::copy(tallies, values.begin()).out;
    for (std::uint32_t sample = 0; sample < job.schedule.samples; ++sample) {
      const double unflipped = values[job.count(Count::persistent_up, sample)] +
                               values[job.count(Count::persistent_down, sample)];
      if (sums.replicas() == 0) first.push_back(unflipped);
      *extra++ = unflipped - first[sample];
      *extra++ = (unflipped - first[sample]) * (unflipped - first[sample]);
    }
    sums.add(values);
  });
  return sums;
}

std::vector<double> persistence(const core::ChainJob& job, const Sums& sums) {
  std::vector<double> curve(job.schedule.samples);
  for (std::uint32_t sample = 0; sample < job.schedule.samples; ++sample) {
    curve[sample] = sums[job.count(Count::persistent_up, sample)] / sums[job.count(Count::up, 0)];
  }
  return curve;
}

/// ln tau = a + b / T + c / T^2, beside the paper's c and the one since proved.
Table fit_of(const Table& summary) {
  Table fit{"fit",
            {"a", "a_err", "b", "b_err", "c", "c_err", "c_paper", "c_proved", "chi2", "points"}};
  std::vector<double> x;
  std::vector<Estimate> y;
  for (std::size_t row = 0; row < summary.rows.size(); ++row) {
    const double tau = summary.number(row, "tau");
    if (!std::isfinite(tau)) continue;
    x.push_back(-std::log(summary.number(row, "eps")));
    y.push_back({std::log(tau), summary.number(row, "tau_err") / tau});
  }
  if (x.size() < 4) return fit;
  const stats::Polynomial best = stats::fit_polynomial(x, y, 2);
  fit.rows.push_back(row_of(best.coefficients[0], best.coefficients[1], best.coefficients[2],
                            std::numbers::log2e, std::numbers::log2e / 2, best.chi_squared,
                            x.size()));
  return fit;
}

Analysis Equilibrium::analyse(std::size_t place, std::span<const Point> points,
                              const Reader& read) const {
  Table relaxation{"relaxation",
                   {"eps", "t", "t_scaled", "C", "C_err", "P1", "P1_err", "P0", "P0_err", "density",
                    "density_err", "chi4", "chi4_err"}};
  Table summary{"summary", {"eps", "T", "tau", "tau_err", "stretch", "stretch_err", "replicas"}};
  std::vector<std::string> warnings;
  const Point& point = points.front();
  const double eps = point.value;
  const core::ChainJob job = point.setup.chain();
  const stats::Jackknife sums = sum_with_squares(point, read);
  if (sums.replicas() == 0) return {{relaxation}, summary};
  for (const double time : grid_.times(place)) {
    const std::uint32_t sample = sample_at(point, time);
    const Relaxation now = relaxation_at(point, sums, sample);
    const std::size_t unflipped = point.setup.tally_size() + std::size_t{2} * sample;
    relaxation.rows.push_back(
        row_of(eps, time, theory::scaled_time(eps, time), now.correlation, now.persistent_up,
               now.persistent_down, sums.mean(job.count(Count::up, sample), 1.0 / job.sites()),
               sums.estimate([&](const Sums& s) {
                 return stats::variance(s, unflipped, unflipped + 1) / job.sites();
               })));
  }
  const std::span times(job.schedule.times, job.schedule.samples);
  const std::vector<double> whole = persistence(job, sums.sums());
  const Estimate tau = sums.estimate(
      [&](const Sums& s) { return stats::relaxation_time(times, persistence(job, s)); });
  const Estimate stretch = sums.estimate(
      [&](const Sums& s) { return stats::stretch_exponent(times, persistence(job, s), whole); });
  summary.rows.push_back(row_of(eps, theory::temperature(eps), tau, stretch, sums.replicas()));
  if (!std::isfinite(tau.value))
    warnings.emplace_back("tau is empty: P1 does not cross 1/e between two sample times");
  return {{std::move(relaxation)}, summary, warnings};
}

Analysis Equilibrium::conclude(const Table& summary) const {
  Analysis last{{summary}, {}};
  if (chains_.sweep.size() >= 4) last.tables.push_back(fit_of(summary));
  return last;
}

}  // namespace

Experiment equilibrium_experiment() {
  return {"equilibrium",
          "Relaxation of rings in equilibrium: C, P1, P0, chi4 and tau",
          "eps",
          sweep_parameters(false) + Parameters{sites_parameter()} + sample_time_parameters() +
              ensemble_parameters(64),
          complete,
          parse_as<Equilibrium>,
          plot::equilibrium_figures};
}

}  // namespace eastsim

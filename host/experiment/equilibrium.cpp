// Relaxation from equilibrium: correlation, persistence, chi4 and the relaxation time.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "experiment/chains.hpp"
#include "experiment/equilibrium_figures.hpp"
#include "experiment/heterogeneity.hpp"
#include "experiment/persistence_map.hpp"
#include "stats/decay.hpp"
#include "stats/fit.hpp"
#include "theory/scales.hpp"

namespace eastsim {
namespace {

using core::Count;
using stats::Estimate;
using stats::Sums;

void complete_equilibrium(Settings& settings) {
  complete_sweep(settings);
  complete_lattice(settings);
  complete_sample_times(settings);
  if (2 * number(settings, "max-distance") > number(settings, "sites")) {
    throw BadInput(fmt::format("--max-distance takes at most half of --sites, {}; got {}",
                               count(settings, "sites") / 2, number(settings, "max-distance")));
  }
  if (has(settings, "times")) return;
  complete_for_each_eps(settings, "t-max", [&](double eps, std::size_t) {
    return rounded(10 * nominal_relaxation_time(settings, eps), 1);
  });
}

class Equilibrium final : public Study {
 public:
  explicit Equilibrium(const Settings& settings)
      : chains_(settings), grid_(settings), max_distance_(count(settings, "max-distance")) {}

  [[nodiscard]] std::vector<Point> points(std::size_t place) const override;
  [[nodiscard]] Table analyse(std::size_t place, std::span<const Point> points, const Reader& read,
                              Output& out) const override;
  [[nodiscard]] Analysis conclude(const Table& summary) const override;
  [[nodiscard]] std::vector<std::string> advice(std::size_t place) const override {
    return grid_.advice(place) + chains_.size_advice(theory::up_density(chains_.sweep[place]));
  }

 private:
  Chains chains_;
  SampleGrid grid_;
  std::uint32_t max_distance_;
};

std::vector<Point> Equilibrium::points(std::size_t place) const {
  const double eps = chains_.sweep[place];
  std::vector<double> times = grid_.times(place);
  times.push_back(0);
  Point point = chains_.ring(eps, times);
  if (max_distance_ != 0) measure<core::FlippedPairs>(point).distances = max_distance_ + 1;
  ask_for_map(point);
  point.setup.start_density = theory::up_density(eps);
  chains_.expect_work(point, std::max(1.0, chains_.sites * point.setup.start_density),
                      point.setup.end());
  return {point};
}

/// The tallies, and after them two more values for each sample: the number of spins that never
/// flipped, and its square. It is counted from the first replica's, so that little cancels.
stats::Jackknife sum_with_squares(const Point& point, const Reader& read) {
  const core::ChainJob job = point.setup.chain();
  const std::size_t summed = point.setup.tallies_of(Role::summed);
  std::vector<double> values(summed + std::size_t{2} * job.schedule.samples);
  std::vector<double> first;
  stats::Jackknife sums(values.size());
  read(point, [&](Tallies tallies) {
    auto extra = std::ranges::copy(tallies.first(summed), values.begin()).out;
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

Estimate tau_of(const core::ChainJob& job, const stats::Jackknife& sums, Output& out) {
  const std::span times(job.schedule.times, job.schedule.samples);
  const Estimate tau = sums.estimate(
      [&](const Sums& s) { return stats::relaxation_time(times, persistence(job, s)); });
  if (!std::isfinite(tau.value)) {
    out.warn(persistence(job, sums.sums()).back() > 1 / std::numbers::e
                 ? "tau is empty: P1 has not fallen to 1/e; take a later --t-max or --times"
                 : "tau is empty: P1 is below 1/e at the first sample; take an earlier --t-min or "
                   "--times");
    return {};
  }
  // The default grid is good to half a percent. With no error to compare with, allow 5%.
  const double allowed = std::isfinite(tau.error) ? std::max(0.005, tau.error / tau.value) : 0.05;
  if (stats::interpolation_error(times, persistence(job, sums.sums()), tau.value) > allowed) {
    out.warn(
        "tau is empty: the samples around it are too far apart to interpolate; take a larger "
        "--per-decade, or more --times");
    return {};
  }
  if (sums.replicas() > 1 && !std::isfinite(tau.error)) {
    out.warn(
        "tau_err is empty: P1 crosses 1/e too near an end of the samples; take a wider range of "
        "--t-min to --t-max, or more --replicas");
  }
  return tau;
}

Estimate stretch_of(const core::ChainJob& job, const stats::Jackknife& sums, Output& out) {
  using Lack = stats::Stretch::Lack;
  Lack lack = Lack::nothing;
  const Estimate stretch = sums.estimate([&](const Sums& s) {
    const stats::Stretch fit =
        stats::stretch_of({job.schedule.times, job.schedule.samples}, persistence(job, s));
    if (fit.lack != Lack::nothing) lack = fit.lack;
    return fit.exponent;
  });
  if (lack == Lack::nothing) return stretch;
  out.warn(std::string("stretch is empty: ") +
           (lack == Lack::late_samples
                ? "P1 has not fallen well below 0.2; take a later --t-max or --times"
            : lack == Lack::early_samples
                ? "P1 is below 0.9 at the first sample; take an earlier --t-min or --times"
                : "P1 is sampled too coarsely between 0.9 and 0.1; take a larger --per-decade or "
                  "--replicas, or more --times"));
  return {};
}

Table Equilibrium::analyse(std::size_t place, std::span<const Point> points, const Reader& read,
                           Output& out) const {
  Rows& relaxation =
      out.open("relaxation", {"eps", "t", "t_scaled", "C", "C_err", "P1", "P1_err", "P0", "P0_err",
                              "density", "density_err", "chi4", "chi4_err"});
  Table summary{"summary", {"eps", "T", "tau", "tau_err", "stretch", "stretch_err", "replicas"}};
  const Point& point = points.front();
  const double eps = point.value;
  const core::ChainJob job = point.setup.chain();
  std::optional<Heterogeneity> spatial;
  if (max_distance_ != 0) {
    spatial.emplace(point);
    summary.columns.insert(summary.columns.end(), {"xi4_tau", "xi4_tau_err"});
  }
  PersistenceMap map(point);
  const stats::Jackknife sums = sum_with_squares(point, [&](const Point&, const auto& visit) {
    read(point, [&](Tallies tallies) {
      map.add(tallies);
      if (spatial) spatial->add(tallies);
      visit(tallies);
    });
  });
  const auto finished = [&] {
    if (spatial) spatial->report(grid_.times(place), out);
    map.report(out);
    return summary;
  };
  if (spatial && chains_.lattice.dimension > 1)
    out.warn(
        "S4 is empty: G4 is measured only along the axes, which gives its transform only with "
        "--dimension 1");
  if (sums.replicas() == 0) return finished();
  for (const double time : grid_.times(place)) {
    const std::uint32_t sample = sample_at(point, time);
    const Relaxation now = relaxation_at(point, sums, sample);
    const std::size_t unflipped = point.setup.tallies_of(Role::summed) + std::size_t{2} * sample;
    relaxation.add(row_of(eps, time,
                          chains_.is_east_chain() ? theory::scaled_time(eps, time) : kNone,
                          now.correlation, now.persistent_up, now.persistent_down,
                          sums.mean(job.count(Count::up, sample), 1.0 / job.sites()),
                          sums.estimate([&](const Sums& s) {
                            return stats::variance(s, unflipped, unflipped + 1) / job.sites();
                          })));
  }
  const Estimate tau = tau_of(job, sums, out);
  const Estimate stretch = stretch_of(job, sums, out);
  summary.rows.push_back(row_of(eps, theory::temperature(eps), tau, stretch, sums.replicas()));
  if (spatial)
    std::ranges::copy(row_of(spatial->length_at(tau)), std::back_inserter(summary.rows.back()));
  return finished();
}

/// ln tau = a + b / T + c / T^2, beside the paper's c and the one since proved.
Analysis Equilibrium::conclude(const Table& summary) const {
  // With fewer, an error bar is too uncertain to serve as a weight.
  constexpr double kFewestReplicasToWeigh = 8;
  Analysis last{{summary}, {}};
  if (chains_.sweep.size() < 4) return last;
  Table& fit = last.tables.emplace_back(Table{
      "fit", {"a", "a_err", "b", "b_err", "c", "c_err", "c_paper", "c_proved", "chi2", "points"}});
  std::vector<double> x;
  std::vector<Estimate> y;
  for (std::size_t row = 0; row < summary.rows.size(); ++row) {
    const double eps = summary.number(row, "eps");
    const double tau = summary.number(row, "tau");
    if (!std::isfinite(tau) || !chains_.is_long(theory::up_density(eps))) continue;
    const bool weighs = summary.number(row, "replicas") >= kFewestReplicasToWeigh;
    x.push_back(-std::log(eps));
    y.push_back({std::log(tau), weighs ? summary.number(row, "tau_err") / tau : kNone});
  }
  if (x.size() < 4) {
    last.warnings.emplace_back(
        "fit.csv is empty: it needs tau at four values of --eps, each with enough --sites");
    return last;
  }
  const double of_paper = chains_.is_east_chain() ? std::numbers::log2e : kNone;
  const stats::Polynomial best = stats::fit_polynomial(x, y, 2);
  fit.rows.push_back(row_of(best.coefficients[0], best.coefficients[1], best.coefficients[2],
                            of_paper, of_paper / 2, best.chi_squared, x.size()));
  const auto freedom = static_cast<double>(x.size() - 3);
  if (best.chi_squared > 2 * freedom + 14) {
    last.warnings.push_back(
        fmt::format("ln tau is not quadratic in 1/T over this sweep (chi2 = {:.0f} for {} points), "
                    "so a, b and c in "
                    "fit.csv describe only this range, and their errors are widened; take a "
                    "narrower range of --eps",
                    best.chi_squared, x.size()));
  }
  return last;
}

}  // namespace

Experiment equilibrium_experiment() {
  const Parameters own =
      lattice_parameters() + Parameters{{.name = "max-distance",
                                         .kind = Kind::count,
                                         .help = "Measure G4(r) out to this distance",
                                         .low = 0,
                                         .high = 65536,
                                         .fallback = 0,
                                         .absent = 0},
                                        save_spins_parameter()};
  return {"equilibrium",
          "Relaxation of rings in equilibrium: C, P1, P0, chi4 and tau",
          "eps",
          sweep_parameters(false) + own + sample_time_parameters() + ensemble_parameters(64),
          complete_equilibrium,
          parse_as<Equilibrium>,
          plot::equilibrium_figures};
}

}  // namespace eastsim

// Relaxation from equilibrium: correlation, persistence, chi4 and the relaxation time.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "analysis/blocked.hpp"
#include "analysis/library_scatter.hpp"
#include "analysis/spin_counts.hpp"
#include "experiments/equilibrium/decay_times.hpp"
#include "experiments/equilibrium/figures.hpp"
#include "experiments/equilibrium/heterogeneity.hpp"
#include "experiments/equilibrium/time_fits.hpp"
#include "experiments/persistence_map.hpp"
#include "experiments/spin_sweep.hpp"
#include "model/scales.hpp"

namespace eastsim {
namespace {

using core::Count;
using stats::Estimate;
using stats::Sums;

void complete_up_to(Settings& settings, double (*usual_end)(const Settings&, double)) {
  complete_sweep(settings);
  complete_lattice(settings);
  complete_sample_times(settings);
  const double reach = number(settings, "max-distance");
  complete_swept_lattice(settings, [&](double eps, std::size_t) {
    return std::max(usual_stretch(up_density(eps)), 20 * reach);
  });
  if (const double sites = std::ranges::min(settings.numbers["sites"]); 2 * reach > sites) {
    throw BadInput(fmt::format("--max-distance takes at most half of --sites, {}; got {}",
                               std::floor(sites / 2), reach));
  }
  if (has(settings, "times")) return;
  complete_for_each_eps(settings, "t-max", [&](double eps, std::size_t) {
    return rounded(usual_end(settings, eps), has_libraries(settings) ? 2 : 1);
  });
}

double ten_relaxation_times(const Settings& settings, double eps) {
  return 10 * nominal_relaxation_time(settings, eps);
}

/// Softness alone flips the slower kind of spin at the rate softness min(eps, 1).
double end_of_slowest_curve(const Settings& settings, double eps) {
  if (has_libraries(settings))
    return kRelaxationTimesWithLibraries * nominal_relaxation_time(settings, eps);
  Chains hard = chains_for(settings, eps);
  const double softness = std::exchange(hard.rule.softness, 0);
  if (softness == 0) return ten_relaxation_times(settings, eps);
  return 1 / (1 / (30 * hard.rough_tau(eps)) + softness * std::min(eps, 1.0) / 6);
}

void complete_equilibrium(Settings& settings) {
  // With this much softness, P1 is well on its way down by the usual start of the grid.
  const double softness = number(settings, "softness");
  if (softness >= 0.3 && !has(settings, "times"))
    settings.numbers.try_emplace("t-min", 1, rounded(0.01 / std::max(1.0, softness), 1));
  complete_up_to(settings, end_of_slowest_curve);
}

void complete_former_equilibrium(Settings& settings) {
  complete_up_to(settings, ten_relaxation_times);
}

class Equilibrium final : public Study {
 public:
  explicit Equilibrium(const Settings& settings)
      : chains_(settings), grid_(settings), max_distance_(count(settings, "max-distance")) {}

  [[nodiscard]] std::vector<Point> points(std::size_t sweep_index) const override;
  [[nodiscard]] PointSize least_size(std::size_t sweep_index) const override {
    return grid_.least_size(sweep_index, max_distance_);
  }
  [[nodiscard]] Table analyse(std::size_t sweep_index, std::span<const Point> points,
                              const Reader& read, Output& out) const override;
  [[nodiscard]] Analysis conclude(const Table& summary) const override;
  [[nodiscard]] std::vector<std::string> advice(std::size_t sweep_index) const override {
    return grid_.advice(sweep_index) +
           chains_.at(sweep_index).size_advice(up_density(chains_.sweep[sweep_index]));
  }

 private:
  Chains chains_;
  SampleGrid grid_;
  std::uint32_t max_distance_;
};

std::vector<Point> Equilibrium::points(std::size_t sweep_index) const {
  const double eps = chains_.sweep[sweep_index];
  std::vector<double> times = grid_.times(sweep_index);
  times.push_back(0);
  const Chains chains = chains_.at(sweep_index);
  Point point = chains.ring(eps, times);
  if (max_distance_ != 0 && chains.libraries)
    measure<core::LibraryFacts>(point).halves = static_cast<std::uint32_t>(point.setup.samples());
  if (max_distance_ != 0) measure<core::FlippedPairs>(point).distances = max_distance_ + 1;
  ask_for_map(point);
  point.setup.start_density = up_density(eps);
  chains.expect_work(point, std::max(1.0, chains.sites * point.setup.start_density),
                     point.setup.end());
  return {point};
}

/// The tallies, and after them two more values for each sample: the number of spins that never
/// flipped, and its square. It is counted from the first replica's, so that little cancels.
stats::Jackknife sum_with_squares(const Point& point, const Reader& read) {
  const core::SpinJob job = point.setup.spin_job();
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

Estimate susceptibility_at(const Point& point, const stats::Jackknife& sums, std::uint32_t sample) {
  const core::SpinJob job = point.setup.spin_job();
  // It is a variance over replicas, which their libraries would swell.
  if (job.get<core::LibraryFacts>().libraries != 0) return {};
  const std::size_t unflipped = point.setup.tallies_of(Role::summed) + std::size_t{2} * sample;
  const Estimate chi4 = sums.estimate(
      [&](const Sums& s) { return stats::variance(s, unflipped, unflipped + 1) / job.sites(); });
  if (sample == 0) return chi4;
  const double left = sums.sums().mean(job.count(Count::persistent_up, sample)) +
                      sums.sums().mean(job.count(Count::persistent_down, sample));
  return stats::as_mean_of_exponentials(
      stats::as_sum(chi4, least_susceptibility(point, sums, 2 * left < job.sites())),
      (sums.sums().replicas() - 1) / 2);
}

Table Equilibrium::analyse(std::size_t sweep_index, std::span<const Point> points,
                           const Reader& read, Output& out) const {
  Rows& relaxation =
      out.open("relaxation", {"eps", "t", "t_scaled", "C", "C_err", "P1", "P1_err", "P0", "P0_err",
                              "density", "density_err", "chi4", "chi4_err"});
  Table summary{"summary", {"eps", "T", "tau", "tau_err", "stretch", "stretch_err", "replicas"}};
  const Point& point = points.front();
  const double eps = point.value;
  std::optional<Heterogeneity> spatial;
  summary.columns.insert(summary.columns.end(), {"tau0", "tau0_err"});
  if (max_distance_ != 0) {
    spatial.emplace(point);
    summary.columns.insert(summary.columns.end() - 2, {"xi4_tau", "xi4_tau_err"});
    summary.columns.insert(summary.columns.end(), {"xi4_tau0", "xi4_tau0_err"});
  }
  if (chains_.libraries) summary.columns.emplace_back("library_scatter");
  PersistenceMap map(point);
  LibraryScatter libraries(point);
  const stats::Jackknife sums = sum_with_squares(point, [&](const Point&, const auto& visit) {
    read(point, [&](Tallies tallies) {
      map.add(tallies);
      libraries.add(tallies);
      if (spatial) spatial->add(tallies);
      visit(tallies);
    });
  });
  const auto finished = [&] {
    if (spatial) spatial->report(grid_.times(sweep_index), out);
    map.report(out);
    return with_blocked(summary, point, sums);
  };
  if (spatial && chains_.lattice.dimension > 1)
    out.warn(
        "S4 is empty: G4 is measured only along the axes, which gives its transform only with "
        "--dimension 1");
  if (sums.replicas() == 0) return finished();
  for (const double time : grid_.times(sweep_index)) {
    const std::uint32_t sample = sample_at(point, time);
    const Relaxation now = relaxation_at(point, sums, sample);
    relaxation.add(row_of(eps, time, chains_.is_east_chain() ? scaled_time(eps, time) : kNone,
                          now.correlation, now.persistent_up, now.persistent_down,
                          density_at(point, sums, sample).estimate,
                          susceptibility_at(point, sums, sample)));
  }
  out.warn(blocking_advice(point, sums));
  const Estimate tau = decay_time(point, sums, Count::persistent_up, out);
  const Estimate stretch = stretching_exponent(point, sums, out);
  const Estimate tau0 = decay_time(point, sums, Count::persistent_down, out);
  const double temperature = temperature_of(eps);
  summary.rows.push_back(spatial ? row_of(eps, temperature, tau, stretch, sums.replicas(),
                                          spatial->length_at(tau), tau0, spatial->length_at(tau0))
                                 : row_of(eps, temperature, tau, stretch, sums.replicas(), tau0));
  if (chains_.libraries) summary.rows.back().emplace_back(libraries.scatter());
  libraries.check_bias(tau.error / tau.value, out);
  return finished();
}

/// summary.csv has the same columns for every engine and rule. The terminal is spared empty ones.
Analysis Equilibrium::conclude(const Table& summary) const {
  Table whole = with_blocked_columns(summary);
  if (!chains_.libraries) {
    whole.columns.emplace(whole.columns.end() - 2, "library_scatter");
    for (std::vector<Cell>& row : whole.rows) row.emplace(row.end() - 2, kNone);
  }
  return with_time_fits(whole, chains_);
}

}  // namespace

Experiment equilibrium_experiment() {
  const Parameters own =
      swept_lattice_parameters() + Parameters{{.name = "max-distance",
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
          plot::equilibrium_figures,
          {complete_former_equilibrium, {"t-min", "t-max"}},
          true};
}

}  // namespace eastsim

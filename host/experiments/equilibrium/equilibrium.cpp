// Relaxation from equilibrium: correlation, persistence, chi4 and the relaxation time.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "analysis/blocked.hpp"
#include "analysis/library_scatter.hpp"
#include "analysis/spin_counts.hpp"
#include "engines/registry.hpp"
#include "experiments/equilibrium/decay_times.hpp"
#include "experiments/equilibrium/figures.hpp"
#include "experiments/equilibrium/heterogeneity.hpp"
#include "experiments/equilibrium/pair_distances.hpp"
#include "experiments/equilibrium/spectra.hpp"
#include "experiments/equilibrium/time_fits.hpp"
#include "experiments/persistence_map.hpp"
#include "experiments/sample_times.hpp"
#include "experiments/spin_flags.hpp"
#include "experiments/spin_sweep.hpp"
#include "model/scales.hpp"
#include "plan/experiment.hpp"

namespace eastsim {
namespace {

using core::Count;
using stats::Estimate;
using stats::Sums;

/// Starts the grid where the curves begin to fall, but at least eight decades before a given end.
void complete_late_start(Settings& settings) {
  const std::vector<double> ends = numbers_or_none(settings, "t-max");
  complete_for_each_eps(settings, "t-min", [&](double eps, std::size_t sweep_index) {
    const double end = ends.empty() ? HUGE_VAL : ends[std::min(sweep_index, ends.size() - 1)];
    const double start = std::min(traits_of(settings).defaults.relaxation_start(eps), 1e-8 * end);
    return std::max(0.1, rounded(start, 1));
  });
}

void complete_up_to(Settings& settings, double (*usual_end)(const Settings&, double)) {
  complete_sweep(settings);
  const bool has_size = has(settings, "sites");
  complete_lattice(settings);
  const EngineDefaults& defaults = traits_of(settings).defaults;
  if (defaults.relaxation_start != nullptr && !has(settings, "times"))
    complete_late_start(settings);
  complete_sample_times(settings);
  const double reach = number(settings, "max-distance");
  complete_swept_lattice(settings, [&](double eps, std::size_t) {
    return std::max(defaults.sites(eps, up_density(eps), 0), 20 * reach);
  });
  if (!has_size) {
    grow_default_sites(settings, [&](std::size_t sweep_index) {
      return up_density(settings.numbers.at("eps")[sweep_index]);
    });
  }
  if (reach > 0 && has(settings, "graph"))
    throw BadInput("--max-distance measures G4 along the axes of a lattice, and a graph has none");
  if (const double sites = std::ranges::min(settings.numbers["sites"]); 2 * reach > sites) {
    throw BadInput(fmt::format("--max-distance takes at most half of --sites, {}; got {}",
                               std::floor(sites / 2), reach));
  }
  if (has(settings, "times")) return;
  complete_for_each_eps(settings, "t-max", [&](double eps, std::size_t) {
    require_time_scale(SpinSweep(settings).model(), "--t-max or --times");
    return rounded(usual_end(settings, eps), defaults.relaxation_times ? 2 : 1);
  });
}

double ten_relaxation_times(const Settings& settings, double eps) {
  return 10 * SpinSweep(settings).nominal_relaxation_time(eps);
}

/// Softness alone flips the slower kind of spin at the rate softness min(eps, 1).
double end_of_slowest_curve(const Settings& settings, double eps) {
  const SpinSweep sweep(settings);
  if (const std::optional<double> multiple = sweep.engine().defaults.relaxation_times)
    return *multiple * sweep.nominal_relaxation_time(eps);
  const SpinModel& model = sweep.model_at_eps(eps);
  const double softness = model.rule().unaided_rate();
  if (softness == 0) return ten_relaxation_times(settings, eps);
  return 1 /
         (1 / (30 * model.without_softness().rough_tau(eps)) + softness * std::min(eps, 1.0) / 6);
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

/// The summary's columns that come after `blocked`, since they were added later.
std::vector<std::string> columns_of_all_spins() {
  return {"tau_P", "tau_P_err", "stretch0", "stretch0_err"};
}

class Equilibrium final : public Study {
 public:
  explicit Equilibrium(const Settings& settings)
      : sweep_(settings),
        grid_(settings),
        pair_distances_(pair_distances_up_to(number(settings, "max-distance"))),
        is_for_data_(has(settings, "save-spins") || grid_.given == std::vector{0.0}) {}

  [[nodiscard]] std::vector<Point> points(std::size_t sweep_index) const override;
  [[nodiscard]] PointSize least_size(std::size_t sweep_index) const override {
    return grid_.least_size(sweep_index, std::max<std::size_t>(1, pair_distances_.size()) - 1);
  }
  [[nodiscard]] Table analyse(std::size_t sweep_index, std::span<const Point> points,
                              const Reader& read, Output& out) const override;
  [[nodiscard]] Analysis conclude(const Table& summary) const override;
  [[nodiscard]] std::string why_no_rows(const std::string& table) const override {
    if (table == "spectrum")
      return "it needs at least seven sample times after t = 0, with three or more to a decade";
    return table == "persistence" ? "it needs two sample times after t = 0"
                                  : Study::why_no_rows(table);
  }
  [[nodiscard]] DerivedLists derived_lists() const override {
    if (!has_gaps(pair_distances_)) return {};
    return {{"g4_distances", pair_distances_}};
  }
  [[nodiscard]] std::vector<std::string> advice(std::size_t sweep_index) const override {
    return grid_.advice(sweep_index) +
           size_advice(sweep_.model(sweep_index), up_density(sweep_.eps()[sweep_index]));
  }

 private:
  [[nodiscard]] std::vector<std::string> summary_columns(bool with_scatter) const;

  SpinSweep sweep_;
  SampleGrid grid_;
  std::vector<std::int64_t> pair_distances_;  ///< The distances of G4, if it is measured.
  /// Whether the run is made for its saved spins, or only for what its start shows, such as the
  /// blocked share. The sample times then need not suit the relaxation times.
  bool is_for_data_;
};

std::vector<Point> Equilibrium::points(std::size_t sweep_index) const {
  const double eps = sweep_.eps()[sweep_index];
  std::vector<double> times = grid_.times(sweep_index);
  times.push_back(0);
  const SpinModel& model = sweep_.model(sweep_index);
  Point point = sweep_.counted_point(model, eps, times);
  const auto samples = static_cast<std::uint32_t>(point.setup.samples());
  if (sweep_.engine().counts_legal_rings) measure<core::RungSites>(point).samples = samples;
  if (!pair_distances_.empty()) {
    if (sweep_.engine().has_library) measure<core::FlippedInLeftHalf>(point).samples = samples;
    measure<core::FlippedPairs>(point).distances =
        static_cast<std::uint32_t>(pair_distances_.size());
    if (has_gaps(pair_distances_)) point.setup.pair_distances = pair_distances_;
  }
  ask_for_map(point);
  point.setup.start_density = up_density(eps);
  expect_work(point, model, std::max(1.0, model.sites() * point.setup.start_density),
              point.setup.end());
  return {point};
}

/// Sums the tallies, and after them two more values for each sample: the number of spins that never
/// flipped, and its square. That number is counted from the first replica's, so that little
/// cancels.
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
  // Chi4 is a variance over replicas, which the scatter of their libraries would swell.
  if (job.get<core::LibraryTimeScale>().libraries != 0) return {};
  const std::size_t unflipped = point.setup.tallies_of(Role::summed) + std::size_t{2} * sample;
  const Estimate chi4 = sums.estimate([&](const Sums& s) {
    return stats::variance(s, unflipped, unflipped + 1) / point.setup.sites();
  });
  if (sample == 0) return chi4;
  const double left = sums.sums().mean(job.count(Count::persistent_up, sample)) +
                      sums.sums().mean(job.count(Count::persistent_down, sample));
  return stats::as_mean_of_exponentials(
      stats::as_sum(chi4, least_susceptibility(point, sums, 2 * left < point.setup.sites())),
      (sums.sums().replicas() - 1) / 2);
}

std::vector<std::string> Equilibrium::summary_columns(bool with_scatter) const {
  using Names = std::vector<std::string>;
  const auto only_if = [](bool is_wanted, const Names& names) {
    return is_wanted ? names : Names();
  };
  const bool has_lengths = !pair_distances_.empty();
  return Names{"eps", "T", "tau", "tau_err", "stretch", "stretch_err", "replicas"} +
         only_if(has_lengths, {"xi4_tau", "xi4_tau_err"}) + Names{"tau0", "tau0_err"} +
         only_if(has_lengths, {"xi4_tau0", "xi4_tau0_err"}) +
         only_if(with_scatter, {"library_scatter"});
}

Table Equilibrium::analyse(std::size_t sweep_index, std::span<const Point> points,
                           const Reader& read, Output& out) const {
  Rows& relaxation =
      out.open("relaxation", {"eps", "t", "t_scaled", "C", "C_err", "P1", "P1_err", "P0", "P0_err",
                              "density", "density_err", "chi4", "chi4_err", "T", "P", "P_err"});
  Rows& persistence = out.open("persistence", {"eps", "t_low", "t_high", "density", "density_err"});
  Rows& spectrum = out.open(
      "spectrum", {"eps", "omega", "chi_real", "chi_real_err", "chi_imag", "chi_imag_err"});
  const bool has_library = sweep_.engine().has_library;
  Table summary{"summary", summary_columns(has_library) + columns_of_all_spins()};
  const Point& point = points.front();
  const double eps = point.value;
  std::optional<Heterogeneity> spatial;
  if (!pair_distances_.empty()) spatial.emplace(point);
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
  if (spatial) spatial->set_library_scatter(libraries.known_scatter());
  const auto finished = [&] {
    if (spatial) spatial->report(grid_.times(sweep_index), out);
    map.report(out);
    return with_blocked(summary, point, sums);
  };
  if (spatial && !sweep_.model().lattice().is_chain())
    out.warn(
        "S4 is empty: G4 is measured only along the axes, which gives its transform only with "
        "--dimension 1");
  if (sums.replicas() == 0) return finished();
  std::vector<Estimate> correlations(point.setup.samples());
  for (const double time : grid_.times(sweep_index)) {
    const std::uint32_t sample = sample_at(point, time);
    const Relaxation now = relaxation_at(point, sums, sample);
    correlations[sample] = now.correlation;
    relaxation.add({{"eps", eps},
                    {"t", time},
                    {"t_scaled", sweep_.model().is_east_chain() ? scaled_time(eps, time) : kNone},
                    {"C", now.correlation},
                    {"P1", now.persistent_up},
                    {"P0", now.persistent_down},
                    {"density", density_at(point, sums, sample).estimate},
                    {"chi4", susceptibility_at(point, sums, sample)},
                    {"T", temperature_of(eps)},
                    {"P", now.persistent}});
  }
  add_persistence_rows(point, sums, persistence);
  add_spectrum_rows(point, sums, correlations, spectrum);
  if (point.setup.end() > 0) out.warn(blocking_advice(point, sums));
  const DecayTimes times = decay_times(point, sums, grid_.how_to_change());
  if (!is_for_data_) out.warn(times.warnings);
  Row row{{"eps", eps},
          {"T", temperature_of(eps)},
          {"tau", times.tau},
          {"stretch", times.stretch},
          {"replicas", sums.replicas()},
          {"tau0", times.tau0},
          {"tau_P", times.tau_all},
          {"stretch0", times.stretch0}};
  if (spatial)
    row.insert(row.end(), {{"xi4_tau", spatial->length_at(times.tau)},
                           {"xi4_tau0", spatial->length_at(times.tau0)}});
  if (has_library) row.emplace_back("library_scatter", libraries.scatter());
  add_row(summary, row);
  libraries.check_bias(times.tau.error / times.tau.value, out);
  return finished();
}

/// summary.csv has the same columns for every engine and rule. Empty ones are left out on the
/// terminal.
Analysis Equilibrium::conclude(const Table& summary) const {
  const std::vector<std::string> blocked{"blocked", "blocked_err"};
  Analysis last = with_time_fits(
      with_columns(summary, summary_columns(true) + blocked + columns_of_all_spins()), sweep_);
  if (is_for_data_) {
    std::erase_if(last.warnings,
                  [](const std::string& text) { return text.find(" empty") != std::string::npos; });
    const std::vector<double> times = summary.numbers("tau");
    if (std::ranges::any_of(times, [](double tau) { return std::isnan(tau); }))
      last.notes.emplace_back(
          "summary.csv has no relaxation times where the samples do not give them.");
  }
  // On the East chain the field quotes the time of the up-spins. Under other rules that is only a
  // hop or a soft flip, and it quotes the persistence of all spins.
  std::vector<std::string>& shown = last.summary.columns = summary.columns;
  const bool is_east = sweep_.model().is_east_chain();
  const std::vector<std::string> moved =
      is_east ? columns_of_all_spins()
              : columns_of_all_spins() + std::vector<std::string>{"tau0", "tau0_err"};
  std::erase_if(shown,
                [&](const std::string& column) { return std::ranges::count(moved, column) != 0; });
  if (!is_east) shown.insert(std::ranges::find(shown, "tau"), moved.begin(), moved.end());
  return last;
}

}  // namespace

Experiment equilibrium_experiment() {
  const EngineLimits limits = widest_limits("equilibrium");
  const Parameters own = swept_lattice_parameters(limits) +
                         Parameters{{.name = "max-distance",
                                     .kind = Kind::count,
                                     .help = "Also measure G4(r), the correlation between the "
                                             "persistence of two spins, out to this distance",
                                     .low = 0,
                                     .high = limits.longest_pair,
                                     .fallback = 0,
                                     .absent = 0},
                                    save_spins_parameter()};
  return {"equilibrium",
          "Measure correlations, persistence and relaxation times in equilibrium",
          "eps",
          eps_or_temperature(limits.least_eps, false) + own + sample_time_parameters(limits) +
              ensemble_parameters(64),
          complete_equilibrium,
          parse_as<Equilibrium>,
          plot::equilibrium_figures,
          {{as_for_lists<complete_equilibrium>, as_for_lists<complete_former_equilibrium>},
           {"sites", "t-min", "t-max"}},
          plot::equilibrium_sweep_figures};
}

}  // namespace eastsim

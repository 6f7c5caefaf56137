// Coarsening after a quench: density, domain lengths and two-time correlations.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "analysis/blocked.hpp"
#include "analysis/library_scatter.hpp"
#include "analysis/spin_counts.hpp"
#include "experiments/persistence_map.hpp"
#include "experiments/quench/figures.hpp"
#include "experiments/quench/prediction.hpp"
#include "experiments/quench/two_time.hpp"
#include "experiments/spin_sweep.hpp"
#include "model/scales.hpp"

namespace eastsim {
namespace {

using core::Count;
using stats::Sums;

constexpr std::size_t kMostWaitingTimes = 64;
constexpr double kUsualSites = 32768;
constexpr std::uint32_t kUsualLongest = 32;

double end_time(const Settings& settings, std::size_t sweep_index) {
  if (has(settings, "times")) return settings.numbers.at("times").back();
  if (has(settings, "t-max")) return settings.numbers.at("t-max")[sweep_index];
  const double eps = settings.numbers.at("eps")[sweep_index];
  if (eps == 0 || eps >= 1) {
    throw BadInput(fmt::format("--nu-max needs 0 < eps < 1; give --t-max for eps = {}", eps));
  }
  const double end = rounded(std::pow(eps, -number(settings, "nu-max")), 6);
  if (end > latest_accepted_time()) {
    throw BadInput(fmt::format("--nu-max takes at most {:.4g} at eps = {}, where t = {}; got {}",
                               log_time(eps, latest_accepted_time()), eps,
                               time_text(latest_accepted_time()), number(settings, "nu-max")));
  }
  return end;
}

void complete_start(Settings& settings) {
  if (!has(settings, "initial")) {
    settings.numbers.try_emplace("eps0", 1, 1);
    return;
  }
  const std::string& spins = settings.words.at("initial");
  const auto sites = static_cast<double>(spins.size());
  if (spins.find_first_not_of("01") != std::string::npos || sites < 2 || sites > kLargestRing) {
    throw BadInput(fmt::format("--initial takes from 2 to {} spins, each 0 or 1", kLargestRing));
  }
  if (spins.find('1') == std::string::npos && number(settings, "softness") == 0) {
    throw BadInput("--initial has no up-spin, so without --softness nothing could ever flip");
  }
  const double dimension = number(settings, "dimension");
  settings.numbers.try_emplace("sites", 1, std::round(std::pow(sites, 1 / dimension)));
  for (const double side : settings.numbers["sites"]) {
    if (std::round(std::pow(side, dimension)) == sites) continue;
    throw BadInput(
        fmt::format("--sites {} with --dimension {} is {} sites, but --initial has {} spins", side,
                    dimension, std::round(std::pow(side, dimension)), sites));
  }
}

/// Into the third plateau, or to equilibrium if that comes first or is within reach.
double usual_quench_end(const Settings& settings, double eps) {
  const double softness = number(settings, "softness");
  const Chains chains = chains_for(settings, eps);
  if (eps == 0) return std::max(100 * chains.time_to_stop(), softness > 0 ? 3 / softness : 0);
  // A hot start can go on ageing where equilibrium would be blocked.
  const double tau =
      chains.rule.is_cooperative() ? chains.rough_tau(eps) : nominal_relaxation_time(settings, eps);
  if (has_libraries(settings)) return kRelaxationTimesWithLibraries * tau;
  return std::min(10 * tau, std::max(std::pow(eps, -2.5), 300 / (eps * eps)));
}

void complete_quench(Settings& settings) {
  complete_sweep(settings);
  complete_start(settings);
  complete_lattice(settings, kUsualSites);
  complete_sample_times(settings);
  std::vector<double> waiting;
  if (has(settings, "waiting-times")) {
    sort_and_deduplicate(settings.numbers["waiting-times"]);
    waiting = settings.numbers["waiting-times"];
  }
  if (waiting.size() > kMostWaitingTimes) {
    throw BadInput(fmt::format("--waiting-times takes at most {} values; got {}", kMostWaitingTimes,
                               waiting.size()));
  }
  const double last_wait = waiting.empty() ? 0 : waiting.back();
  if (!has(settings, "times") && !has(settings, "nu-max")) {
    complete_for_each_eps(settings, "t-max", [&](double eps, std::size_t) {
      return std::max(rounded(usual_quench_end(settings, eps), 1), 10 * last_wait);
    });
  }
  double latest = 0;
  for (std::size_t sweep_index = 0; sweep_index < settings.numbers.at("eps").size();
       ++sweep_index) {
    latest = std::max(latest, end_time(settings, sweep_index));
  }
  if (last_wait > latest) {
    throw BadInput(fmt::format("--waiting-times takes times up to the last sample, {}; got {}",
                               number_text(latest), number_text(last_wait)));
  }
  complete_swept_lattice(settings, [&](double eps, std::size_t sweep_index) {
    const double start = up_density(number(settings, "eps0"));
    return usual_stretch(long_chain_density(eps, start, end_time(settings, sweep_index)));
  });
}

class Quench final : public Study {
 public:
  explicit Quench(const Settings& settings)
      : chains_(settings),
        grid_(settings),
        waiting_(numbers_or_none(settings, "waiting-times")),
        max_length_(count(settings, "max-length")) {
    if (has(settings, "eps0")) eps0_ = number(settings, "eps0");
    if (has(settings, "initial")) initial_ = settings.words.at("initial");
    grid_.ends.clear();
    for (std::size_t i = 0; i < chains_.sweep.size(); ++i)
      grid_.ends.push_back(end_time(settings, i));
  }

  [[nodiscard]] std::vector<Point> points(std::size_t sweep_index) const override;
  [[nodiscard]] PointSize least_size(std::size_t sweep_index) const override {
    return grid_.least_size(sweep_index, chains_.is_east_chain() ? max_length_ : 0);
  }
  [[nodiscard]] Table analyse(std::size_t sweep_index, std::span<const Point> points,
                              const Reader& read, Output& out) const override;
  [[nodiscard]] Analysis conclude(const Table& summary) const override {
    return summary_if_blocked(summary);
  }
  [[nodiscard]] std::vector<std::string> advice(std::size_t sweep_index) const override {
    std::vector<std::string> warnings = grid_.advice(sweep_index);
    if (!waiting_.empty() && waiting_.back() > grid_.ends[sweep_index])
      warnings.emplace_back(
          "the --waiting-times after the last sample have no rows; take a later --t-max");
    return warnings;
  }

 private:
  void set_start(Setup& setup) const;

  Chains chains_;
  SampleGrid grid_;
  std::vector<double> waiting_;
  std::uint32_t max_length_;
  std::optional<double> eps0_;
  std::string initial_;
};

void Quench::set_start(Setup& setup) const {
  if (eps0_) {
    setup.start_density = up_density(*eps0_);
    return;
  }
  setup.start_spins.resize(setup.spin_job().words());
  for (std::uint32_t site = 0; site < initial_.size(); ++site) {
    if (initial_[site] == '1') core::set_bit(setup.start_spins.data(), site);
  }
  setup.start_density =
      static_cast<double>(std::ranges::count(initial_, '1')) / setup.spin_job().sites();
}

std::vector<Point> Quench::points(std::size_t sweep_index) const {
  const double eps = chains_.sweep[sweep_index];
  const double end = grid_.ends[sweep_index];
  std::vector<double> waiting = waiting_;
  std::erase_if(waiting, [end](double time) { return time > end; });
  std::vector<double> times = grid_.times(sweep_index);
  times.insert(times.end(), waiting.begin(), waiting.end());
  const Chains chains = chains_.at(sweep_index);
  Point point = chains.ring(eps, times);
  if (chains.is_east_chain()) measure<core::DomainLengths>(point).longest = max_length_;
  ask_for_map(point);
  measure<core::Overlaps>(point).snapshots = static_cast<std::uint32_t>(waiting.size());
  for (const double time : waiting) point.setup.marks.push_back(sample_at(point, time));
  set_start(point.setup);
  const double sites = point.setup.spin_job().sites();
  const double start = point.setup.start_density;
  chains.expect_work(point, sites * chains.rough_density(eps, start, end), end);
  point.setup.workload.events += sites * start;
  point.setup.workload.first_flips += sites * start;
  return {point};
}

/// Figures end at the longest domain that was seen.
void add_domain_rows(const Point& point, const stats::Jackknife& sums, std::uint32_t sample,
                     QuenchTheory& prediction, bool is_drawn, Rows& table) {
  const core::SpinJob job = point.setup.spin_job();
  const auto& lengths = job.get<core::DomainLengths>();
  const double time = job.schedule.times[sample];
  const std::vector<double> shares = prediction.shares(time);
  std::uint32_t seen = lengths.longest;
  while (seen > kUsualLongest && sums.sums()[lengths.at(sample, seen)] == 0) --seen;
  const std::size_t up = job.count(Count::up, sample);
  const std::uint32_t possible = is_given_state(point, sample) ? 0 : job.sites();
  const auto share_of = [&](std::uint32_t d) {
    const stats::Estimate share = sums.ratio(lengths.at(sample, d), up);
    return d <= possible ? stats::as_share(share, sums.sums()[up]) : share;
  };
  stats::Estimate share;
  for (std::uint32_t d = 1; d <= lengths.longest; ++d) {
    // Those beyond are all alike, and may be most of a long table.
    if (d <= seen + 1 || d == possible + 1) share = share_of(d);
    table.add(row_of(point.value, time, d, share, d <= shares.size() ? shares[d - 1] : kNone),
              is_drawn && d <= seen);
  }
}

Table Quench::analyse(std::size_t sweep_index, std::span<const Point> points, const Reader& read,
                      Output& out) const {
  Rows& density = out.open("density", {"eps", "t", "nu", "density", "density_err", "mean_length",
                                       "mean_length_err", "mean_length_theory"});
  Rows& domains = out.open("domains", {"eps", "t", "d", "P", "P_err", "P_theory"});
  Rows& two_time = out.open(
      "twotime", {"eps", "tw", "t", "C", "C_err", "C_theory", "chi", "chi_err", "C_equal",
                  "C_equal_err", "C_scaled", "chi_scaled", "chi_scaled_err", "C_scaled_err"});
  Table summary{"summary", density.columns()};
  summary.columns.emplace_back("replicas");
  const Point& point = points.front();
  const double eps = point.value;
  const core::SpinJob job = point.setup.spin_job();
  const Chains chains = chains_.at(sweep_index);
  PersistenceMap map(point);
  LibraryScatter libraries(point);
  const stats::Jackknife sums = sum_tallies(point, [&](const Point&, const auto& visit) {
    read(point, [&](Tallies tallies) {
      map.add(tallies);
      libraries.add(tallies);
      visit(tallies);
    });
  });
  libraries.report(out);
  if (sums.replicas() == 0) return with_blocked(summary, point, sums);
  const double if_east = chains_.is_east_chain() ? 1 : kNone;
  QuenchTheory prediction(chains_.is_east_chain() ? eps0_ : std::nullopt, point);
  const std::vector<double> times = grid_.times(sweep_index);
  const std::set<double> drawn = plot::drawn_times(times, eps);
  for (const double time : times) {
    const std::uint32_t sample = sample_at(point, time);
    const std::size_t up = job.count(Count::up, sample);
    const auto [now, unseen] = density_at(point, sums, sample);
    const stats::Estimate length = stats::widened(
        sums.estimate([&](const Sums& s) { return if_east * job.sites() / s.mean(up); }),
        unseen / (now.value * now.value));
    summary.rows.assign(1, row_of(eps, time, if_east * log_time(eps, time), now, length,
                                  1 / prediction.density(time)));
    density.add(summary.rows[0]);
    add_domain_rows(point, sums, sample, prediction, drawn.contains(time), domains);
  }
  add_two_time_rows({chains, point, sums, eps0_}, times, prediction, two_time, out);
  summary.rows[0].emplace_back(sums.sums().replicas());
  libraries.check_bias(least_error_in_time(point, sums, libraries.widest_exit() / 100), out);
  out.warn(chains.size_advice(summary.number(0, "density")));
  map.report(out);
  return with_blocked(summary, point, sums);
}

}  // namespace

Experiment quench_experiment() {
  const Parameters own{
      {.name = "initial",
       .kind = Kind::spins,
       .help = "Start every replica from these spins",
       .excludes = {"eps0"}},
      start_eps_parameter(),
      {.name = "nu-max",
       .kind = Kind::number,
       .help = "The end of the grid, as nu = T ln t",
       .low = 0,
       .high = 1000,
       .excludes = {"times", "t-max"}},
      {.name = "waiting-times",
       .kind = Kind::numbers,
       .help = "Times tw from which to measure C(t, tw)",
       .low = kEarliestTime,
       .high = latest_accepted_time(),
       .or_zero = true},
      {"max-length", Kind::count, "The longest domain in domains.csv", 1, 65536, kUsualLongest},
      save_spins_parameter()};
  return {"quench",
          "Coarsening of rings after a quench: density, domain lengths and C(t, tw)",
          "eps",
          sweep_parameters(true) + own + swept_lattice_parameters(kUsualSites) +
              sample_time_parameters() + ensemble_parameters(64),
          complete_quench,
          parse_as<Quench>,
          plot::quench_figures,
          {},
          true};
}

}  // namespace eastsim

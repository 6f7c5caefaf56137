// Coarsening after a quench: density, domain lengths and two-time correlations.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "analysis/blocked.hpp"
#include "analysis/library_scatter.hpp"
#include "analysis/spin_counts.hpp"
#include "analysis/sums.hpp"
#include "engines/registry.hpp"
#include "experiments/persistence_map.hpp"
#include "experiments/quench/figures.hpp"
#include "experiments/quench/prediction.hpp"
#include "experiments/quench/two_time.hpp"
#include "experiments/sample_times.hpp"
#include "experiments/spin_flags.hpp"
#include "experiments/spin_sweep.hpp"
#include "experiments/start.hpp"
#include "model/rule_flags.hpp"
#include "model/scales.hpp"
#include "plan/experiment.hpp"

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
  if (const double latest = widest_limits("quench").latest_time; end > latest) {
    throw BadInput(fmt::format("--nu-max takes at most {:.4g} at eps = {}, where t = {}; got {}",
                               log_time(eps, latest), eps, time_text(latest),
                               number(settings, "nu-max")));
  }
  return end;
}

/// The density of a random start. An engine that asks for it refuses --initial later on.
double start_density(const Settings& settings) {
  return up_density(has(settings, "eps0") ? number(settings, "eps0") : 1);
}

/// A default quench runs into the third plateau, or to equilibrium if that comes first or is within
/// reach.
double usual_quench_end(const Settings& settings, double eps) {
  const SpinSweep sweep(settings);
  const SpinModel& model = sweep.model_at_eps(eps);
  require_time_scale(model, "--t-max or --times");
  const double softness = model.rule().unaided_rate();
  if (eps == 0) return std::max(100 * model.time_to_stop(), softness > 0 ? 3 / softness : 0);
  // A hot start can go on ageing where equilibrium would be blocked.
  const double tau =
      model.rule().is_cooperative() ? model.rough_tau(eps) : sweep.nominal_relaxation_time(eps);
  if (const EngineDefaults& own = sweep.engine().defaults; own.relaxation_times) {
    const double latest = own.latest_quench_end != nullptr
                              ? own.latest_quench_end(eps, start_density(settings))
                              : HUGE_VAL;
    return std::min(*own.relaxation_times * tau, latest);
  }
  return std::min(10 * tau, std::max(std::pow(eps, -2.5), 300 / (eps * eps)));
}

void complete_quench(Settings& settings) {
  complete_sweep(settings);
  if (!has(settings, "initial")) settings.numbers.try_emplace("eps0", 1, 1);
  complete_initial(settings);
  const bool has_size = has(settings, "sites");
  complete_lattice(settings, kUsualSites);
  if (const auto per_decade = traits_of(settings).defaults.quench_per_decade;
      per_decade != nullptr && !has(settings, "times"))
    settings.numbers.try_emplace("per-decade", 1,
                                 per_decade(std::ranges::min(settings.numbers["eps"])));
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
    return traits_of(settings).defaults.sites(eps, start_density(settings),
                                              end_time(settings, sweep_index));
  });
  if (has_size) return;
  const SpinSweep sweep(settings);
  grow_default_sites(settings, [&](std::size_t sweep_index) {
    return sweep.model().final_density(sweep.eps()[sweep_index], start_density(settings),
                                       end_time(settings, sweep_index));
  });
}

class Quench final : public Study {
 public:
  explicit Quench(const Settings& settings)
      : sweep_(settings),
        grid_(settings),
        waiting_(numbers_or_none(settings, "waiting-times")),
        max_length_(count(settings, "max-length")),
        end_flag_(has(settings, "nu-max") ? "--nu-max" : "--t-max"),
        start_(settings) {
    grid_.ends.clear();
    for (std::size_t i = 0; i < sweep_.eps().size(); ++i)
      grid_.ends.push_back(end_time(settings, i));
  }

  [[nodiscard]] std::vector<Point> points(std::size_t sweep_index) const override;
  [[nodiscard]] PointSize least_size(std::size_t sweep_index) const override {
    return grid_.least_size(sweep_index, sweep_.model().is_east_chain() ? max_length_ : 0);
  }
  [[nodiscard]] Table analyse(std::size_t sweep_index, std::span<const Point> points,
                              const Reader& read, Output& out) const override;
  [[nodiscard]] Analysis conclude(const Table& summary) const override {
    return {{with_blocked_columns(summary)}, {}};
  }
  [[nodiscard]] std::vector<std::string> advice(std::size_t sweep_index) const override {
    std::vector<std::string> warnings = grid_.advice(sweep_index);
    if (!waiting_.empty() && waiting_.back() > grid_.ends[sweep_index])
      warnings.push_back("the --waiting-times after the last sample have no rows; take a later " +
                         end_flag_);
    return warnings;
  }
  [[nodiscard]] std::string why_no_rows(const std::string& table) const override {
    if (table == "domains")
      return "only the East chain has domains, and with them mean_length and nu";
    return table == "twotime" && waiting_.empty() ? "it needs --waiting-times"
                                                  : Study::why_no_rows(table);
  }

 private:
  SpinSweep sweep_;
  SampleGrid grid_;
  std::vector<double> waiting_;
  std::uint32_t max_length_;
  std::string end_flag_;
  Start start_;
};

std::vector<Point> Quench::points(std::size_t sweep_index) const {
  const double eps = sweep_.eps()[sweep_index];
  const double end = grid_.ends[sweep_index];
  std::vector<double> waiting = waiting_;
  std::erase_if(waiting, [end](double time) { return time > end; });
  std::vector<double> times = grid_.times(sweep_index);
  times.insert(times.end(), waiting.begin(), waiting.end());
  const SpinModel& model = sweep_.model(sweep_index);
  Point point = sweep_.counted_point(model, eps, times);
  if (model.is_east_chain()) measure<core::DomainLengths>(point).longest = max_length_;
  ask_for_map(point);
  measure<core::Overlaps>(point).snapshots = static_cast<std::uint32_t>(waiting.size());
  for (const double time : waiting) point.setup.marks.push_back(sample_at(point, time));
  start_.apply_to(point.setup);
  const double sites = model.sites();
  const double start = point.setup.start_density;
  expect_work(point, model, sites * model.rough_density(eps, start, end), end);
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
  const std::uint64_t possible = is_given_state(point, sample) ? 0 : point.setup.size();
  const auto share_of = [&](std::uint32_t d) {
    const stats::Estimate share = sums.ratio(lengths.at(sample, d), up);
    return d <= possible ? stats::as_share(share, sums.sums()[up]) : share;
  };
  stats::Estimate share;
  for (std::uint32_t d = 1; d <= lengths.longest; ++d) {
    // The rows beyond the longest domain that was seen are all alike, and may be most of a long
    // table.
    if (d <= seen + 1 || d == possible + 1) share = share_of(d);
    table.add({{"eps", point.value},
               {"t", time},
               {"d", d},
               {"P", share},
               {"P_theory", d <= shares.size() ? shares[d - 1] : kNone}},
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
  const SpinModel& model = sweep_.model(sweep_index);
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
  const double if_east = sweep_.model().is_east_chain() ? 1 : kNone;
  QuenchTheory prediction(sweep_.model().is_east_chain() ? start_.eps0 : std::nullopt, point);
  const std::vector<double> times = grid_.times(sweep_index);
  const std::set<double> drawn = plot::drawn_times(times, eps);
  Row latest;
  for (const double time : times) {
    const std::uint32_t sample = sample_at(point, time);
    const std::size_t up = job.count(Count::up, sample);
    const auto [now, unseen] = density_at(point, sums, sample);
    const stats::Estimate length = stats::widened(
        sums.estimate([&](const Sums& s) { return if_east * model.sites() / s.mean(up); }),
        unseen / (now.value * now.value));
    latest = {{"eps", eps},
              {"t", time},
              {"nu", if_east * log_time(eps, time)},
              {"density", now},
              {"mean_length", length},
              {"mean_length_theory", 1 / prediction.density(time)}};
    density.add(latest);
    add_domain_rows(point, sums, sample, prediction, drawn.contains(time), domains);
  }
  add_two_time_rows({model, point, sums, start_.eps0}, times, prediction, two_time, out);
  latest.emplace_back("replicas", sums.replicas());
  add_row(summary, latest);
  libraries.check_bias(least_error_in_time(point, sums, libraries.widest_exit() / 100), out);
  out.warn(size_advice(model, summary.number(0, "density")));
  map.report(out);
  return with_blocked(summary, point, sums);
}

}  // namespace

Experiment quench_experiment() {
  const EngineLimits limits = widest_limits("quench");
  Parameter start_eps = start_eps_parameter();
  start_eps.low = limits.least_eps;
  const Parameters own{
      initial_parameter(),
      start_eps,
      {.name = "nu-max",
       .kind = Kind::number,
       .help = "The last time at which to measure, given as nu = T ln t. The density falls at each "
               "whole nu",
       .low = 0,
       .high = 1000,
       .excludes = {"times", "t-max"}},
      {.name = "waiting-times",
       .kind = Kind::numbers,
       .help = "Also measure the correlation C(t, tw) and the response, from each of these times "
               "tw after the quench",
       .low = kEarliestTime,
       .high = limits.latest_time,
       .or_zero = true},
      {"max-length", Kind::count,
       "The longest domain to count in domains.csv. A domain runs from one up-spin to the next", 1,
       65536, kUsualLongest},
      save_spins_parameter()};
  return {"quench",
          "Cool suddenly, and follow the density, the domain lengths and the ageing",
          "eps",
          eps_or_temperature(limits.least_eps, true) + own +
              swept_lattice_parameters(limits, kUsualSites) + sample_time_parameters(limits) +
              ensemble_parameters(64),
          complete_quench,
          parse_as<Quench>,
          plot::quench_figures,
          {{as_for_lists<complete_quench>}, {"sites", "t-max"}}};
}

}  // namespace eastsim

// Coarsening after a quench: density, domain lengths and two-time correlations.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "experiment/chains.hpp"
#include "experiment/persistence_map.hpp"
#include "experiment/quench_figures.hpp"
#include "theory/coarsening.hpp"
#include "theory/scales.hpp"

namespace eastsim {
namespace {

using core::Count;
using stats::Sums;

constexpr std::size_t kMostWaitingTimes = 64;
constexpr double kUsualSites = 32768;

double end_time(const Settings& settings, std::size_t place) {
  if (has(settings, "times")) return settings.numbers.at("times").back();
  if (has(settings, "t-max")) return settings.numbers.at("t-max")[place];
  const double eps = settings.numbers.at("eps")[place];
  if (eps == 0 || eps >= 1) {
    throw BadInput(fmt::format("--nu-max needs 0 < eps < 1; give --t-max for eps = {}", eps));
  }
  const double end = rounded(std::pow(eps, -number(settings, "nu-max")), 6);
  if (end > latest_accepted_time()) {
    throw BadInput(fmt::format("--nu-max takes at most {:.4g} at eps = {}, where t = {}; got {}",
                               theory::log_time(eps, latest_accepted_time()), eps,
                               latest_time_text(), number(settings, "nu-max")));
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
  const double side =
      settings.numbers.try_emplace("sites", 1, std::round(std::pow(sites, 1 / dimension)))
          .first->second[0];
  if (std::round(std::pow(side, dimension)) == sites) return;
  throw BadInput(
      fmt::format("--sites {} with --dimension {} is {} sites, but --initial has {} spins", side,
                  dimension, std::round(std::pow(side, dimension)), sites));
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
    // Into the third plateau, or to equilibrium if that comes first.
    complete_for_each_eps(settings, "t-max", [&](double eps, std::size_t) {
      const double plateau = std::max(std::pow(eps, -2.5), 300 / (eps * eps));
      const double softness = number(settings, "softness");
      const double end = eps == 0 ? std::max(100.0, softness > 0 ? 3 / softness : 0)
                                  : std::min(10 * nominal_relaxation_time(settings, eps), plateau);
      return std::max(rounded(end, 1), 10 * last_wait);
    });
  }
  double latest = 0;
  for (std::size_t place = 0; place < settings.numbers.at("eps").size(); ++place) {
    latest = std::max(latest, end_time(settings, place));
  }
  if (last_wait > latest) {
    throw BadInput(fmt::format("--waiting-times takes times up to the last sample, {}; got {}",
                               number_text(latest), number_text(last_wait)));
  }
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

  [[nodiscard]] std::vector<Point> points(std::size_t place) const override;
  [[nodiscard]] Analysis analyse(std::size_t place, std::span<const Point> points,
                                 const Reader& read) const override;
  [[nodiscard]] std::vector<std::string> advice(std::size_t place) const override {
    return grid_.advice(place);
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
    setup.start_density = theory::up_density(*eps0_);
    return;
  }
  setup.start_spins.resize(setup.chain().words());
  for (std::uint32_t site = 0; site < initial_.size(); ++site) {
    if (initial_[site] == '1') core::set_bit(setup.start_spins.data(), site);
  }
  setup.start_density =
      static_cast<double>(std::ranges::count(initial_, '1')) / setup.chain().sites();
}

std::vector<Point> Quench::points(std::size_t place) const {
  const double eps = chains_.sweep[place];
  const double end = grid_.ends[place];
  std::vector<double> waiting = waiting_;
  std::erase_if(waiting, [end](double time) { return time > end; });
  std::vector<double> times = grid_.times(place);
  times.insert(times.end(), waiting.begin(), waiting.end());
  Point point = chains_.ring(eps, times);
  if (chains_.is_east_chain()) measure<core::DomainLengths>(point).longest = max_length_;
  ask_for_map(point);
  measure<core::Overlaps>(point).snapshots = static_cast<std::uint32_t>(waiting.size());
  for (const double time : waiting) point.setup.marks.push_back(sample_at(point, time));
  set_start(point.setup);
  const double sites = point.setup.chain().sites();
  const double start = point.setup.start_density;
  chains_.expect_work(point, sites * chains_.rough_density(eps, start, end), end);
  point.setup.workload.events += sites * start;
  point.setup.workload.first_flips += sites * start;
  return {point};
}

/// The paper's staircase for eps -> 0: stage n = ceil(nu), until equilibrium cuts it off. At
/// eps = 0 it is the exact solution. A fixed start has no theory, and nor has another rule.
class Prediction {
 public:
  Prediction(std::optional<double> eps0, const Point& point)
      : eps_(point.value),
        c0_(eps0 ? point.setup.start_density : kNone),
        longest_(point.setup.chain().get<core::DomainLengths>().longest),
        coarsening_(eps0.value_or(1)) {}

  double density(double time) {
    if (eps_ == 0) return theory::frozen_density(c0_, time);
    const double nu = std::max(theory::log_time(eps_, time), 0.0);
    if (std::isnan(c0_) || !(std::exp2(nu) < 4 / eps_)) return kNone;
    const double value = 1 / coarsening_.mean_length(removed(time));
    return value >= theory::up_density(eps_) ? value : kNone;
  }

  double share(double time, std::uint32_t length) {
    if (eps_ == 0) return theory::frozen_distribution(c0_, time, length);
    if (std::isnan(density(time))) return kNone;
    const auto [stage, is_new] = distributions_.try_emplace(removed(time));
    if (is_new) stage->second = coarsening_.distribution(stage->first, longest_);
    return length <= stage->second.size() ? stage->second[length - 1] : kNone;
  }

 private:
  [[nodiscard]] std::size_t removed(double time) const {
    const double stage = std::max(0.0, std::ceil(theory::log_time(eps_, time) - 1e-9));
    return static_cast<std::size_t>(theory::removed_before(2.0, static_cast<unsigned>(stage)));
  }

  double eps_;
  double c0_;
  std::uint32_t longest_;
  theory::Coarsening coarsening_;
  std::map<std::size_t, std::vector<double>> distributions_;
};

/// The response to a field on one site needs no field: see docs/model.md. It holds on a long ring,
/// and only if a site cannot affect its own facilitation.
void add_two_time_rows(const Chains& chains, const Point& point, const stats::Jackknife& sums,
                       const std::vector<double>& times, Prediction& prediction, Table& table) {
  const core::ChainJob job = point.setup.chain();
  for (std::uint32_t snapshot = 0; snapshot < job.get<core::Overlaps>().snapshots; ++snapshot) {
    const std::uint32_t then = job.schedule.marks[snapshot];
    const double wait = job.schedule.times[then];
    for (std::uint32_t now = then; now < job.schedule.samples; ++now) {
      const double time = job.schedule.times[now];
      if (!std::ranges::binary_search(times, time)) continue;
      const auto connected = [&](const Sums& s) {
        const double product =
            s.mean(job.count(Count::up, now)) * s.mean(job.count(Count::up, then));
        return (s.mean(job.get<core::Overlaps>().at(now, snapshot)) - product / job.sites()) /
               job.sites();
      };
      const auto density = [&](const Sums& s, std::uint32_t sample) {
        return s.mean(job.count(Count::up, sample)) / job.sites();
      };
      const auto equal = [&](const Sums& s) { return density(s, now) * (1 - density(s, now)); };
      const double c = chains.rule.right_weight == 0 && chains.is_long(density(sums.sums(), now))
                           ? theory::up_density(point.value)
                           : kNone;
      const auto response = [&](const Sums& s) {
        const double both = s.mean(job.get<core::Overlaps>().at(now, snapshot)) / job.sites();
        return c * (density(s, then) - both) + (1 - c) * (density(s, now) - both);
      };
      const stats::Estimate scaled =
          sums.estimate([&](const Sums& s) { return connected(s) / equal(s); });
      table.rows.push_back(row_of(
          point.value, wait, time, sums.estimate(connected),
          prediction.density(time) * (1 - prediction.density(wait)), sums.estimate(response),
          sums.estimate(equal), scaled.value,
          sums.estimate([&](const Sums& s) { return response(s) / equal(s); }), scaled.error));
    }
  }
}

Analysis Quench::analyse(std::size_t place, std::span<const Point> points,
                         const Reader& read) const {
  Table density{"density",
                {"eps", "t", "nu", "density", "density_err", "mean_length", "mean_length_err",
                 "mean_length_theory"}};
  Table domains{"domains", {"eps", "t", "d", "P", "P_err", "P_theory"}};
  Table two_time{"twotime",
                 {"eps", "tw", "t", "C", "C_err", "C_theory", "chi", "chi_err", "C_equal",
                  "C_equal_err", "C_scaled", "chi_scaled", "chi_scaled_err", "C_scaled_err"}};
  Table summary{"summary", density.columns};
  summary.columns.emplace_back("replicas");
  const Point& point = points.front();
  const double eps = point.value;
  const core::ChainJob job = point.setup.chain();
  PersistenceMap map(point);
  const stats::Jackknife sums = sum_tallies(point, [&](const Point&, const auto& visit) {
    read(point, [&](Tallies tallies) {
      map.add(tallies);
      visit(tallies);
    });
  });
  if (sums.replicas() == 0) return {{density, domains, two_time}, summary};
  const double if_east = chains_.is_east_chain() ? 1 : kNone;
  Prediction prediction(chains_.is_east_chain() ? eps0_ : std::nullopt, point);
  const std::vector<double> times = grid_.times(place);
  for (const double time : times) {
    const std::uint32_t sample = sample_at(point, time);
    const std::size_t up = job.count(Count::up, sample);
    density.rows.push_back(
        row_of(eps, time, if_east * theory::log_time(eps, time), sums.mean(up, 1.0 / job.sites()),
               sums.estimate([&](const Sums& s) { return if_east * job.sites() / s.mean(up); }),
               1 / prediction.density(time)));
    for (std::uint32_t d = 1; d <= job.get<core::DomainLengths>().longest; ++d) {
      domains.rows.push_back(row_of(eps, time, d,
                                    sums.ratio(job.get<core::DomainLengths>().at(sample, d), up),
                                    prediction.share(time, d)));
    }
  }
  add_two_time_rows(chains_, point, sums, times, prediction, two_time);
  summary.rows.emplace_back(density.rows.back()).emplace_back(sums.sums().replicas());
  std::vector<std::string> warnings = chains_.size_advice(summary.number(0, "density"));
  if (!warnings.empty() && !two_time.rows.empty())
    warnings.emplace_back("chi is empty where a ring is that short; take a larger --sites");
  if (chains_.rule.right_weight > 0 && !two_time.rows.empty())
    warnings.emplace_back("chi is empty: it can be had without a field only at --right-weight 0");
  Analysis analysis{
      {std::move(density), std::move(domains), std::move(two_time)}, summary, warnings};
  map.report(analysis);
  return analysis;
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
      {"max-length", Kind::count, "The longest domain in domains.csv", 1, 65536, 32},
      save_spins_parameter()};
  return {"quench",
          "Coarsening of rings after a quench: density, domain lengths and C(t, tw)",
          "eps",
          sweep_parameters(true) + own + lattice_parameters(kUsualSites) +
              sample_time_parameters() + ensemble_parameters(64),
          complete_quench,
          parse_as<Quench>,
          plot::quench_figures};
}

}  // namespace eastsim

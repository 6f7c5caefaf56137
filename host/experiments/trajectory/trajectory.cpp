// Trajectories in which every flip is performed: their pictures, their numbers of flips, and the
// times before and between the flips of a site.
#include <algorithm>
#include <cmath>
#include <utility>

#include "analysis/blocked.hpp"
#include "analysis/spin_counts.hpp"
#include "engines/registry.hpp"
#include "experiments/sample_times.hpp"
#include "experiments/spin_flags.hpp"
#include "experiments/spin_sweep.hpp"
#include "experiments/start.hpp"
#include "experiments/trajectory/figures.hpp"
#include "experiments/trajectory/frames.hpp"
#include "model/scales.hpp"
#include "plan/experiment.hpp"

namespace eastsim {
namespace {

using stats::Estimate;
using stats::Sums;

constexpr double kUsualTrajectorySites = 1024;
constexpr double kBinsPerDecade = 8;
/// The mean time between flips is the inverse of their count, which has to be clear of zero.
constexpr double kFewestFlipsOverError = 4;

void complete_trajectory(Settings& settings) {
  complete_sweep(settings);
  // A script may pass one engine to every command. Only this one hands over every flip.
  settings.words["engine"] = "lists";
  settings.numbers["no-fold"] = {1};
  if (!has(settings, "eps0") && !has(settings, "initial") &&
      std::ranges::count(settings.numbers["eps"], 0) != 0)
    throw BadInput("--eps 0 has no equilibrium to start from; give --eps0 or --initial");
  complete_initial(settings);
  complete_lattice(settings, kUsualTrajectorySites);
  complete_for_each(settings, "eps", "t-max", {});
  complete_frames(settings);
}

/// The bins begin at a hundredth of the shortest mean wait, or where the clock at the end resolves
/// them.
std::vector<double> bin_edges_for(const SpinModel& model, double eps, double end) {
  const double fastest = model.rule().greatest_rate(model.lattice()) * std::max(1.0, eps);
  std::vector<double> edges =
      logarithmic_times(std::max(0.01 / fastest, 1e-12 * end), end * 1.0001, kBinsPerDecade);
  edges.pop_back();
  return edges;
}

/// Adds up a point's tallies, and after them the number of flips and its square. That number is
/// counted from the first replica's, so that little cancels.
class FlipSums {
 public:
  explicit FlipSums(const Point& point)
      : last_(point.setup.spin_job().get<core::FlipHistograms>().flips(
            static_cast<std::uint32_t>(point.setup.samples()) - 1)),
        values_(point.setup.tallies_of(Role::summed) + 2),
        sums_(values_.size()) {}

  void add(Tallies tallies) {
    if (sums_.replicas() == 0) first_ = tallies[last_];
    const auto extra = std::ranges::copy(tallies.first(values_.size() - 2), values_.begin()).out;
    extra[0] = static_cast<double>(tallies[last_] - first_);
    extra[1] = extra[0] * extra[0];
    sums_.add(values_);
  }

  [[nodiscard]] const stats::Jackknife& sums() const { return sums_; }
  /// The index of a replica's number of flips, among its tallies and among the sums.
  [[nodiscard]] std::size_t flips() const { return last_; }

  [[nodiscard]] Estimate mean() const {
    return stats::as_sum(sums_.mean(last_), 1 / sums_.sums().replicas());
  }

  [[nodiscard]] Estimate variance() const {
    const Estimate plain = sums_.estimate(
        [&](const Sums& s) { return stats::variance(s, values_.size() - 2, values_.size() - 1); });
    const double replicas = sums_.sums().replicas();
    return stats::as_mean_of_exponentials(stats::as_sum(plain, 1 / replicas), (replicas - 1) / 2);
  }

 private:
  std::size_t last_;
  std::int64_t first_ = 0;
  std::vector<double> values_;
  stats::Jackknife sums_;
};

/// In equilibrium it is one over the flips for each unit of time and each site that can flip.
Estimate mean_exchange_time(const Point& point, const FlipSums& all, Output& out) {
  const core::SpinJob job = point.setup.spin_job();
  const auto& blocked = job.get<core::BlockedSites>();
  const Estimate flips = all.mean();
  if (flips.value == 0 || flips.value < kFewestFlipsOverError * flips.error) {
    out.warn(
        "exchange_mean is empty: there are too few flips; take a later --t-max, or more "
        "--replicas");
    return {};
  }
  const std::uint32_t last = job.schedule.samples - 1;
  const Sums totals = all.sums().sums();
  if (!job.rule.is_monotone() && !job.rule.is_soft() &&
      totals[job.count(core::Count::persistent_up, last)] +
              totals[job.count(core::Count::persistent_down, last)] !=
          0) {
    out.warn(
        "exchange_mean is empty: some spins have not flipped, and under this rule eastsim cannot "
        "tell whether they ever will; take a later --t-max");
    return {};
  }
  const Estimate time = all.sums().estimate([&](const Sums& s) {
    const double frozen = blocked.starts != 0 ? s.mean(blocked.up()) + s.mean(blocked.down()) : 0;
    return (point.setup.sites() - frozen) * point.setup.end() / s.mean(all.flips());
  });
  return {time.value, std::isnan(time.error)
                          ? kNone
                          : std::max(time.error, time.value * flips.error / flips.value)};
}

void add_distribution_rows(const Point& point, const stats::Jackknife& sums, Rows& exchange,
                           Rows& persistence) {
  const core::SpinJob job = point.setup.spin_job();
  const auto& histograms = job.get<core::FlipHistograms>();
  const std::vector<double>& edges = point.setup.bin_edges;
  double unflipped = 1;
  for (std::uint32_t bin = 0; bin < histograms.bins; ++bin) {
    const double width = std::log(edges[bin + 1] / edges[bin]);
    const auto add_to = [&](Rows& table, const Estimate& density) {
      table.add({{"eps", point.value},
                 {"t_low", edges[bin]},
                 {"t_high", edges[bin + 1]},
                 {"density", density}});
    };
    const Estimate first = sums.mean(histograms.first_flips(bin), 1 / point.setup.sites());
    add_to(persistence, first_flip_density(point, sums, first, unflipped, width));
    unflipped -= first.value;

    // A later bin would rest on the intervals that begin in a small part of the run.
    if (2 * edges[bin + 1] > point.setup.end()) continue;
    const auto starts = [&](const Sums& s) {
      double count = 0;
      for (std::uint32_t later = bin; later < histograms.bins; ++later)
        count += s[histograms.latest_starts(later)];
      return count;
    };
    const Estimate plain = sums.estimate(
        [&](const Sums& s) { return s[histograms.exchanges(bin)] / starts(s) / width; });
    add_to(exchange, stats::as_sum(plain, 1 / (starts(sums.sums()) * width)));
  }
}

/// A seed is a number, unless a table would not keep all its digits.
NamedValue seed_cell(std::uint64_t seed) {
  return seed < 1'000'000'000'000 ? NamedValue("seed", seed)
                                  : NamedValue("seed", std::to_string(seed));
}

class Trajectory final : public Study {
 public:
  explicit Trajectory(const Settings& settings)
      : sweep_(settings),
        start_(settings),
        ends_(settings.numbers.at("t-max")),
        frames_(count(settings, "frames")),
        saves_flips_(has(settings, "save-flips")) {}

  [[nodiscard]] std::vector<Point> points(std::size_t sweep_index) const override;
  [[nodiscard]] PointSize least_size(std::size_t) const override {
    return {frames_, std::size_t{5} * frames_};
  }
  [[nodiscard]] Table analyse(std::size_t sweep_index, std::span<const Point> points,
                              const Reader& read, Output& out) const override;
  [[nodiscard]] Analysis conclude(const Table& summary) const override {
    Analysis last{{with_blocked_columns(summary)}, {}};
    if (!std::ranges::all_of(sweep_.eps(), [&](double eps) { return is_in_equilibrium(eps); }))
      last.notes.emplace_back(
          "exchange_mean is empty where the start is not equilibrium, because it changes with "
          "time.");
    return last;
  }
  [[nodiscard]] std::string why_no_rows(const std::string& table) const override {
    if (table != "frames") return "--t-max is too early";
    return frames_ == 0 ? "--frames is 0" : "it shows replica 0, which is not finished";
  }

 private:
  [[nodiscard]] bool is_in_equilibrium(double eps) const {
    return start_.spins.empty() && start_.eps0.value_or(eps) == eps;
  }

  SpinSweep sweep_;
  Start start_;
  std::vector<double> ends_;
  std::uint32_t frames_;
  bool saves_flips_;
};

std::vector<Point> Trajectory::points(std::size_t sweep_index) const {
  const double eps = sweep_.eps()[sweep_index];
  const double end = ends_[sweep_index];
  std::vector<double> times{0, end};
  for (std::uint32_t frame = 1; frame + 1 < frames_; ++frame)
    times.push_back(rounded(end * frame / (frames_ - 1), 12));
  const SpinModel& model = sweep_.model();
  Point point = sweep_.counted_point(model, eps, times);
  Setup& setup = point.setup;
  setup.bin_edges = bin_edges_for(model, eps, end);
  const auto edges = static_cast<std::uint32_t>(setup.bin_edges.size());
  measure<core::FlipHistograms>(point) = {
      {}, static_cast<std::uint32_t>(setup.samples()), std::max(edges, 1U) - 1};
  measure<core::FlipLogSeal>(point).logs = saves_flips_ ? 1 : 0;
  if (frames_ != 0) ask_for_frames(point);
  start_.apply_to(setup);
  const double density = model.rough_density(eps, setup.start_density, end);
  expect_work(point, model, model.sites() * density, end);
  setup.workload.events += model.sites() * std::max(0.0, setup.start_density - density);
  return {point};
}

Table Trajectory::analyse(std::size_t, std::span<const Point> points, const Reader& read,
                          Output& out) const {
  Rows& counts = out.open("counts", {"eps", "replica", "flips", "seed"});
  const std::vector<std::string> of_distribution{"eps", "t_low", "t_high", "density",
                                                 "density_err"};
  Rows& exchange = out.open("exchange", of_distribution);
  Rows& persistence = out.open("persistence", of_distribution);
  Rows& frames = out.open("frames", {"eps", "t", "y", "spins", "flipped"});
  Table summary{"summary",
                {"eps", "t", "flips_mean", "flips_mean_err", "flips_variance", "flips_variance_err",
                 "exchange_mean", "exchange_mean_err", "replicas"}};
  const Point& point = points.front();
  FlipSums all(point);
  bool has_frames = false;
  read(point, [&](Tallies tallies) {
    if (tallies.replica == 0 && !std::exchange(has_frames, true))
      add_frame_rows(point, tallies, frames);
    counts.add({{"eps", point.value},
                {"replica", tallies.replica},
                {"flips", tallies[all.flips()]},
                seed_cell(tallies.seed)},
               all.sums().replicas() == 0);
    all.add(tallies);
  });
  if (all.sums().replicas() == 0) return with_blocked(summary, point, all.sums());
  add_distribution_rows(point, all.sums(), exchange, persistence);
  add_row(summary,
          {{"eps", point.value},
           {"t", point.setup.end()},
           {"flips_mean", all.mean()},
           {"flips_variance", all.variance()},
           {"exchange_mean",
            is_in_equilibrium(point.value) ? mean_exchange_time(point, all, out) : Estimate{}},
           {"replicas", all.sums().replicas()}});
  return with_blocked(summary, point, all.sums());
}

}  // namespace

Experiment trajectory_experiment() {
  const EngineLimits limits = widest_limits("trajectory");
  Parameter end = time_for_each_eps("t-max", "How long each trajectory lasts", kLatestFlipTime);
  end.required = true;
  Parameter start_eps = start_eps_parameter();
  start_eps.help = "Start from equilibrium at this eps, and not at the run's own";
  const Parameters own{
      end,
      start_eps,
      initial_parameter(),
      {.name = "frames",
       .kind = Kind::count,
       .help = "The number of evenly spaced times at which the first replica is drawn, by default "
               "500 for a chain "
               "of 64 sites or more, and otherwise 50. It does not change the trajectory",
       .low = 2,
       .high = 1e9,
       .or_zero = true,
       .default_follows = {"sites", "dimension"}},
      {"save-flips", Kind::toggle,
       "Keep the time and the site of every flip, for 'eastsim export' and Python"},
      save_spins_parameter()};
  return {"trajectory",
          "Run every flip, and draw the history in space and time",
          "eps",
          eps_or_temperature(limits.least_eps, true) + own +
              lattice_parameters(limits, kUsualTrajectorySites) + ensemble_parameters(16),
          complete_trajectory,
          parse_as<Trajectory>,
          plot::trajectory_figures};
}

}  // namespace eastsim

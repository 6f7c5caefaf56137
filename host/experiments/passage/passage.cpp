// First passage times on the open chain. One run times the up-flip of every distance on its way;
// each down-flip distance needs runs of its own, because that site starts up.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/library_scatter.hpp"
#include "analysis/statistics/fit.hpp"
#include "analysis/statistics/rare.hpp"
#include "engines/registry.hpp"
#include "experiments/passage/figures.hpp"
#include "experiments/passage/sums.hpp"
#include "experiments/spin_flags.hpp"
#include "experiments/spin_sweep.hpp"
#include "model/scales.hpp"
#include "plan/experiment.hpp"

namespace eastsim {
namespace {

using stats::Estimate;
using stats::Sums;

constexpr double kMostDownPoints = 100'000;

/// No passage takes this many times its usual time, even where the fit of that is poor.
constexpr double kNeverTaken = 1e3;

/// The defaults of --t-max.
constexpr double kUsualEnd = 1e16;
constexpr double kColdEnd = 1e24;

/// The front is steady after this many equilibrium domains. After one, it is still 10 to 25% too
/// fast.
constexpr double kBallisticDomains = 3;

constexpr double kMostPassagesInReplica = 4e6;

/// Unless the engine times many passages in a replica, --samples only multiplies --replicas.
void complete_samples(Settings& settings) {
  if (const EngineTraits& traits = traits_of(settings); traits.times_many_passages) {
    const double most = std::floor(kMostPassagesInReplica /
                                   static_cast<double>(settings.numbers["distances"].size()));
    settings.numbers.try_emplace("samples", 1, std::min(traits.defaults.passages, most));
    if (number(settings, "samples") > most)
      throw BadInput(fmt::format("--samples times the number of --distances must be at most {:.0f}",
                                 kMostPassagesInReplica));
  } else if (const auto samples = settings.numbers.extract("samples")) {
    if ((settings.numbers["replicas"][0] *= samples.mapped()[0]) > kMostReplicas)
      throw BadInput("--samples times --replicas must be at most " + number_text(kMostReplicas));
  }
}

void complete_passage(Settings& settings) {
  complete_sweep(settings);
  sort_and_deduplicate(settings.numbers["distances"]);
  complete_samples(settings);
  complete_for_each_eps(settings, "t-max", [&](double eps, std::size_t) {
    const double longest = settings.numbers["distances"].back();
    if (const auto end = traits_of(settings).defaults.passage_end) return end(eps, longest);
    const double usual = rough_passage_time(eps, longest);
    return kNeverTaken * usual > kUsualEnd ? kColdEnd : kUsualEnd;
  });
  const auto runs =
      static_cast<double>(settings.numbers["distances"].size() * settings.numbers["eps"].size());
  if (settings.words.at("flip") != "up" && runs > kMostDownPoints) {
    throw BadInput(fmt::format(
        "for down-flips, --distances takes at most {} values over all eps; give --flip up",
        kMostDownPoints));
  }
}

class Passage final : public Study {
 public:
  explicit Passage(const Settings& settings)
      : sweep_(settings),
        distances_(settings.numbers.at("distances")),
        ends_(settings.numbers.at("t-max")),
        flips_(flips_of(settings)),
        times_many_(sweep_.engine().times_many_passages),
        samples_(times_many_ ? count(settings, "samples") : 1) {}

  [[nodiscard]] std::vector<Point> points(std::size_t sweep_index) const override;
  [[nodiscard]] PointSize least_size(std::size_t) const override {
    return {1, 2 * distances_.size()};
  }
  [[nodiscard]] Table analyse(std::size_t sweep_index, std::span<const Point> points,
                              const Reader& read, Output& out) const override;

 private:
  [[nodiscard]] Point point_at(std::size_t sweep_index, bool up,
                               const std::vector<double>& distances) const;

  SpinSweep sweep_;
  std::vector<double> distances_, ends_;
  std::vector<std::string> flips_;
  bool times_many_;        ///< Whether one replica times all distances, several times over.
  std::uint32_t samples_;  ///< The passages that a replica times for each distance.
};

Point Passage::point_at(std::size_t sweep_index, bool up,
                        const std::vector<double>& distances) const {
  const double eps = sweep_.eps()[sweep_index];
  const double end = ends_[sweep_index];
  const double sites = distances.back();
  const SpinModel model = sweep_.open_chain(sites);
  Point point = sweep_.bare_point(model, eps, {end});
  auto& job = std::get<core::SpinJob>(point.setup.job);
  job.watch = core::Watch::first_flips;
  job.stop = core::Stop::at_passage;
  const auto targets = static_cast<std::uint32_t>(distances.size());
  if (times_many_) {
    measure<core::PassageSamples>(point) = {{}, samples_, targets};
  } else {
    measure<core::PassageTimes>(point) = {{}, targets, end > core::kLatestInTwoTallies};
  }
  point.setup.passage = {{distances.begin(), distances.end()}, !up};
  if (sweep_.engine().needs_bit_planes) {
    for (const double d : distances) point.setup.marks.push_back(static_cast<std::uint32_t>(d) - 1);
    point.setup.start_spins.resize(job.words());
    if (!up) core::set_bit(point.setup.start_spins.data(), job.sites() - 1);
  }
  point.name += up ? ",up" : times_many_ ? ",down" : fmt::format(",down={}", point.setup.size());
  point.label = up ? 0 : point.setup.size();
  const double usual = rough_passage_time(eps, up ? sites : std::max(sites - 1.0, 0.66));
  const double share = std::min(1.0, end / usual);
  const double up_spins = 1 + share * sites * up_density(eps) / 2;
  expect_work(point, model, up_spins, share * usual);
  point.setup.workload.events += 1;
  point.setup.workload.horizon = std::min(end, kNeverTaken * usual);
  return point;
}

std::vector<Point> Passage::points(std::size_t sweep_index) const {
  std::vector<Point> all;
  for (const std::string& flip : flips_) {
    if (flip == "up" || times_many_) {
      all.push_back(point_at(sweep_index, flip == "up", distances_));
    } else {
      for (const double d : distances_) all.push_back(point_at(sweep_index, false, {d}));
    }
  }
  return all;
}

const char* flip_of(const Point& point) { return point.setup.passage.start_up ? "down" : "up"; }

/// Adds a row for each of the point's distances to both passage.csv and `series`.
void add_rows(const Point& point, const stats::Jackknife& sums, std::uint32_t samples,
              Rows& passage, Table& series, Output& out) {
  const double all_samples = samples * sums.sums().replicas();
  const double eps = point.value;
  const Engine& engine = engine_named(point.setup.method.engine);
  const bool ends_early = point.setup.passage.start_up && engine.traits.flips_down_at_first_ring;
  const double bias = ends_early ? up_density(eps) : 0;
  for (std::uint32_t target = 0; target < point.setup.passage.distances.size(); ++target) {
    const std::size_t at = kValues * target;
    const auto d = static_cast<double>(point.setup.passage.distances[target]);
    const double censored = sums.sums()[at + kCensored];
    const std::string flaw = engine.why_not_timed != nullptr
                                 ? engine.why_not_timed(eps, point.setup.passage.distances[target])
                                 : "";
    if (!flaw.empty()) out.warn(flaw);
    const double if_timed = flaw.empty() ? 1 : kNone;
    const double if_whole = censored == 0 ? if_timed : kNone;
    // A passage is about exponential within a domain, and a sum of many such times beyond.
    const double terms = std::max(1.0, 4 * d * up_density(eps));
    const Estimate plain = stats::as_mean_of_exponentials(
        stats::as_sum(sums.mean(at + kPassed, if_whole)), terms * all_samples);
    const Estimate mean = stats::widened(plain, bias * plain.value);
    const double log_variance = samples > 1
                                    ? sums.sums().mean(at + kLogSquared)
                                    : stats::variance(sums.sums(), at + kLog, at + kLogSquared);
    const Row row{{"eps", eps},
                  {"flip", flip_of(point)},
                  {"d", d},
                  {"d_scaled", eps * d},
                  {"samples", all_samples},
                  {"censored", censored},
                  {"mean", mean},
                  {"mean_log", stats::widened(sums.mean(at + kLog, if_whole), bias)},
                  {"sd_log", if_whole * std::sqrt(log_variance)},
                  {"tau_scaled", scaled_time(eps, mean.value)},
                  {"mean_at_least", if_timed * sums.sums().mean(at + kPassed)}};
    passage.add(row);
    add_row(series, row);
  }
}

/// The rows to which the front's straight line is fitted: beyond kBallisticDomains, and from a
/// quarter of the longest distance on, but at least two.
std::vector<std::size_t> ballistic_rows(const Table& series) {
  const double nearest = kBallisticDomains / up_density(series.number(0, "eps"));
  std::vector<std::size_t> rows;
  for (std::size_t row = 0; row < series.rows.size() && series.number(row, "censored") == 0;
       ++row) {
    if (series.number(row, "d") >= nearest - 1e-9) rows.push_back(row);
  }
  if (rows.size() < 2) return {};
  const double start = series.number(rows.back(), "d") / 4;
  rows.erase(rows.begin(), std::find_if(rows.begin(), rows.end() - 2, [&](std::size_t row) {
               return series.number(row, "d") >= start;
             }));
  return rows;
}

/// The velocity of the front, and the distances between which it was fitted.
struct Front {
  Estimate velocity;
  double from, to;
};

/// `shared` has the sums of the times if they come from the same replicas. If it is null, the times
/// at different distances are independent.
Front front_of(const Table& series, const stats::Jackknife* shared, Output& out) {
  const std::vector<std::size_t> rows = ballistic_rows(series);
  std::vector<double> d;
  d.reserve(rows.size());
  for (const std::size_t row : rows) d.push_back(series.number(row, "d"));
  const auto slope_of = [&](const auto& time_in) {
    std::vector<double> times(rows.size());
    std::ranges::transform(rows, times.begin(), time_in);
    return stats::slope(d, times);
  };
  Estimate slope{slope_of([&](std::size_t row) { return series.number(row, "mean"); })};
  if (shared != nullptr) {
    slope = shared->estimate([&](const Sums& s) {
      return slope_of([&](std::size_t row) { return s.mean(kValues * row + kPassed); });
    });
  } else {
    std::vector<double> errors(rows.size());
    std::ranges::transform(rows, errors.begin(),
                           [&](std::size_t row) { return series.number(row, "mean_err"); });
    slope.error = stats::slope_error(d, errors);
  }
  Estimate velocity;
  if (rows.empty()) {
    out.warn(
        "velocity is empty: it needs two --distances beyond 3 (1 + eps) / eps, with no sample "
        "censored at --t-max");
  } else if (slope.error < slope.value / 4) {
    const double unit = stats::unit_for(slope.value);
    velocity = {1 / slope.value,
                slope.error / unit / (slope.value / unit * (slope.value / unit)) / unit};
  } else {
    out.warn(
        "velocity is empty: the times are too uncertain for a slope; take more --replicas, or "
        "--distances further apart");
  }
  return {velocity, d.empty() ? kNone : d.front(), d.empty() ? kNone : d.back()};
}

Table Passage::analyse(std::size_t, std::span<const Point> all, const Reader& read,
                       Output& out) const {
  Rows& passage = out.open(
      "passage", {"eps", "flip", "d", "d_scaled", "samples", "censored", "mean", "mean_err",
                  "mean_log", "mean_log_err", "sd_log", "tau_scaled", "mean_at_least"});
  Rows& front = out.open("front", {"eps", "flip", "velocity", "velocity_err", "d_from", "d_to"});
  Table summary{"summary",
                {"eps", "flip", "d", "mean", "mean_err", "censored", "velocity", "velocity_err"}};
  double censored = 0;
  Table series{"series", passage.columns()};
  for (std::size_t i = 0; i < all.size(); ++i) {
    LibraryScatter libraries(all[i]);
    const stats::Jackknife sums = sum_times(all[i], read, libraries);
    libraries.report(out);
    if (sums.replicas() != 0) {
      add_rows(all[i], sums, samples_, passage, series, out);
      const std::size_t last = series.rows.size() - 1;
      libraries.check_bias(series.number(last, "mean_err") / series.number(last, "mean"), out);
    }
    const bool up = !all[i].setup.passage.start_up;
    const bool goes_on = !up && i + 1 < all.size() && all[i + 1].value == all[i].value &&
                         all[i + 1].label > all[i].label;
    if (goes_on || series.rows.empty()) continue;
    const Front fit = front_of(series, up || times_many_ ? &sums : nullptr, out);
    const double eps = all[i].value;
    const std::size_t last = series.rows.size() - 1;
    front.add({{"eps", eps},
               {"flip", flip_of(all[i])},
               {"velocity", fit.velocity},
               {"d_from", fit.from},
               {"d_to", fit.to}});
    add_row(summary, {{"eps", eps},
                      {"flip", flip_of(all[i])},
                      {"d", series.number(last, "d")},
                      {"mean", estimate_in(series, last, "mean")},
                      {"censored", series.number(last, "censored")},
                      {"velocity", fit.velocity}});
    for (const double count : series.numbers("censored")) censored += count;

    series.rows.clear();
  }
  if (censored != 0) {
    out.warn(
        fmt::format("{} samples were censored at --t-max; their rows have no mean, only "
                    "mean_at_least, and no part in the velocity",
                    number_text(censored)));
  }
  return summary;
}

}  // namespace

Experiment passage_experiment() {
  const EngineLimits limits = widest_limits("passage");
  std::string other_ends;
  std::string other_samples;
  for (const Engine& engine : engines()) {
    const EngineDefaults& defaults = engine.traits.defaults;
    if (!defaults.passage_end_help.empty())
      other_ends += fmt::format("; with {}, {}", engine.name, defaults.passage_end_help);
    if (engine.traits.times_many_passages)
      other_samples += fmt::format(", or {} with {}", defaults.passages, engine.name);
  }
  const Parameters own{
      distances_parameter(limits.longest_passage),
      flip_parameter(),
      time_for_each_eps("t-max",
                        "Give up on a passage at this time, by default 1e16, or 1e24 if passages "
                        "could take that long" +
                            other_ends,
                        limits.latest_time),
      {"samples", Kind::count,
       "The number of passages that each replica times for each distance, by default 1" +
           other_samples,
       1, 1e6}};
  return {"passage",
          "Time how long an up-spin takes to make a distant spin flip",
          "eps",
          eps_or_temperature(limits.least_eps, false) + own + ensemble_parameters(1000),
          complete_passage,
          parse_as<Passage>,
          plot::passage_figures};
}

}  // namespace eastsim

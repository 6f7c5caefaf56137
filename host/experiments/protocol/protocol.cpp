// The density of a ring that is taken through any sequence of temperatures.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "analysis/blocked.hpp"
#include "analysis/spin_counts.hpp"
#include "analysis/sums.hpp"
#include "engines/registry.hpp"
#include "experiments/sample_times.hpp"
#include "experiments/spin_flags.hpp"
#include "experiments/spin_sweep.hpp"
#include "experiments/stages.hpp"
#include "figures/panels.hpp"
#include "model/scales.hpp"
#include "plan/experiment.hpp"

namespace eastsim {
namespace {

/// A time this close to the end of a stage, as a share of itself, is that end.
constexpr double kSameTime = 1e-12;

void complete_size(Settings& settings) {
  const bool has_size = has(settings, "sites");
  complete_lattice(settings);
  if (has_size) return;
  std::vector<StagePlan> stages;
  for (const double duration : settings.numbers.at("stage-durations"))
    stages.push_back({settings.numbers.at("stage-eps")[stages.size()], {duration}});
  grow_default_sites(settings, [&](std::size_t) {
    return least_density(SpinSweep(settings).model(), number(settings, "eps0"), stages);
  });
}

void complete_protocol(Settings& settings) {
  const std::string flag = has(settings, "stage-temperatures") ? "stage-temperatures" : "stage-eps";
  temperatures_to_eps(settings, "stage-temperatures", "stage-eps");
  if (!has(settings, "stage-eps"))
    throw BadInput("--stage-eps or --stage-temperatures is needed, such as --stage-eps 0.05,0.2");
  const std::vector<double>& durations = settings.numbers.at("stage-durations");
  const std::size_t stages = settings.numbers.at("stage-eps").size();
  if (stages != durations.size() || stages > kMostStages) {
    throw BadInput(fmt::format(
        "--{} and --stage-durations take lists of equal length, up to {}; got {} and {}", flag,
        kMostStages, stages, durations.size()));
  }
  const double end = std::accumulate(durations.begin(), durations.end(), 0.0);
  if (end > kLatestExactTime * (1 + kSameTime))
    throw BadInput("--stage-durations must sum to at most " + time_text(kLatestExactTime));
  settings.numbers.try_emplace("eps0", 1, 1);
  complete_size(settings);
  if (!has(settings, "times")) {
    settings.numbers.try_emplace("t-min", 1, 0.1);
    settings.numbers.try_emplace("per-decade", 1, 8);
    return;
  }
  sort_and_deduplicate(settings.numbers["times"]);
  if (settings.numbers["times"].back() > end * (1 + kSameTime)) {
    throw BadInput(fmt::format("--times takes times up to the end of the last stage, {}; got {}",
                               number_text(end), number_text(settings.numbers["times"].back())));
  }
}

class Protocol final : public Study {
 public:
  explicit Protocol(const Settings& settings) : sweep_(settings), eps0_(number(settings, "eps0")) {
    const std::vector<double> given = numbers_or_none(settings, "times");
    auto next = given.begin();
    double start = 0;
    for (const double duration : settings.numbers.at("stage-durations")) {
      std::vector<double>& times = shown_.emplace_back();
      if (given.empty())
        times =
            logarithmic_times(number(settings, "t-min"), duration, number(settings, "per-decade"));
      const double end = start + duration;
      for (; next != given.end() && *next <= end * (1 + kSameTime); ++next) {
        times.push_back(*next >= end * (1 - kSameTime) ? duration : *next - start);
      }
      StagePlan& stage =
          stages_.emplace_back(StagePlan{settings.numbers.at("stage-eps")[stages_.size()], times});
      stage.times.push_back(duration);
      sort_and_deduplicate(stage.times);
      start = end;
    }
  }

  [[nodiscard]] std::vector<Point> points(std::size_t) const override {
    Point point = staged_ring(sweep_, sweep_.model(), eps0_, stages_);
    point.name = "protocol";
    return {point};
  }

  [[nodiscard]] Table analyse(std::size_t, std::span<const Point> points, const Reader& read,
                              Output& out) const override {
    Rows& table = out.open(
        "protocol", {"stage", "eps", "t", "t_stage", "density", "density_err", "density_eq"});
    Table summary{"summary", table.columns()};
    const Setup& setup = points.front().setup;
    const stats::Jackknife sums = sum_tallies(points.front(), read);
    if (sums.replicas() == 0) return with_blocked(summary, points.front(), sums);
    double least = 1;
    std::uint32_t sample = 0;
    for (std::size_t i = 0; i < stages_.size(); ++i) {
      const double eps = stages_[i].eps;
      for (; sample < setup.stages[i].end_sample; ++sample) {
        const stats::Estimate density = density_at(points.front(), sums, sample).estimate;
        const Row row{{"stage", i + 1},
                      {"eps", eps},
                      {"t", setup.schedule[sample]},
                      {"t_stage", setup.stage_times[sample]},
                      {"density", density},
                      {"density_eq", up_density(eps)}};
        if (std::ranges::binary_search(shown_[i], setup.stage_times[sample])) table.add(row);
        if (sample + 1 == setup.stages[i].end_sample) add_row(summary, row);
        least = std::min(least, density.value);
      }
    }
    out.warn(size_advice(sweep_.model(), least));
    return with_blocked(summary, points.front(), sums);
  }

  [[nodiscard]] Analysis conclude(const Table& summary) const override {
    return {{with_blocked_columns(summary)}, {}};
  }

 private:
  SpinSweep sweep_;
  double eps0_;
  std::vector<StagePlan> stages_;
  /// The times in each stage that get a row of the table.
  std::vector<std::vector<double>> shown_;
};

plot::Figures protocol_figures(const std::vector<Table>& tables) {
  using namespace plot;
  const Table& table = table_named(tables, "protocol");
  Figures all;
  const auto add = [&](const char* name, const char* column, const char* label) {
    Panel panel = sweep_panel(table, column, "density", {label, true}, {"density of up-spins"},
                              "stage", "stage");
    for (const Group& group : sweep_groups(panel, table, "stage", "stage")) {
      panel.curves.push_back(group.curve(column, "density_eq", Mark::dashes));
    }
    panel.explain(Mark::dashes, "equilibrium");
    all.push_back({name, {panel}});
  };
  add("protocol", "t", kTime);
  add("stages", "t_stage", "time since the stage began");
  return all;
}

}  // namespace

Experiment protocol_experiment() {
  const EngineLimits limits = widest_limits("protocol");
  Parameters stages = eps_or_temperature(limits.least_eps, true);
  stages[0].name = "stage-eps";
  stages[0].help = "The up-flip rate of each stage, in order";
  stages[1].name = "stage-temperatures";
  stages[1].excludes = {"stage-eps"};
  const Parameters own{
      {.name = "stage-durations",
       .kind = Kind::numbers,
       .help = "How long each stage lasts",
       .low = kEarliestTime,
       .high = kLatestExactTime,
       .required = true},
      start_eps_parameter(),

      {.name = "times",
       .kind = Kind::numbers,
       .help = "The times at which to measure, from the start of the run. Without this flag they "
               "are evenly spaced in the logarithm within each stage",
       .low = kEarliestTime,
       .high = kLatestExactTime,
       .or_zero = true,
       .excludes = {"t-min", "per-decade"}},
      {"t-min", Kind::number, "The first time at which to measure in each stage, by default 0.1",
       kEarliestTime, kLatestExactTime},
      sample_time_parameters(limits).back(),
      save_spins_parameter()};
  return {"protocol",
          "Follow the density through any sequence of temperatures",
          "",
          stages + own + growing_lattice_parameters(limits) + ensemble_parameters(64),
          complete_protocol,
          parse_as<Protocol>,
          protocol_figures,
          {{as_for_lists<complete_protocol>}, {"sites"}}};
}

}  // namespace eastsim

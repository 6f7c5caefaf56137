// The paper's superdomain model: persistence, response and the distribution of lengths.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/statistics/rare.hpp"
#include "analysis/sums.hpp"
#include "eastsim/core/jobs/superdomain_job.hpp"
#include "experiments/superdomain/figures.hpp"
#include "plan/experiment.hpp"
#include "theory/coarsening.hpp"

namespace eastsim {
namespace {

using core::kSuperdomainUnit;
using core::SuperdomainCount;
using stats::Estimate;

constexpr std::uint32_t kBins = 64;
constexpr double kLongestReach = 100;
constexpr double kFewestLeft = 4;

std::vector<double> reaches(const Settings& settings) {
  if (has(settings, "dr")) return settings.numbers.at("dr");
  std::vector<double> grid;
  const std::uint32_t steps = count(settings, "steps");
  for (std::uint32_t k = 0; k <= steps; ++k) {
    grid.push_back(rounded(number(settings, "dr-max") * k / steps, 12));
  }
  return grid;
}

class Superdomains final : public Study {
 public:
  explicit Superdomains(const Settings& settings)
      : ratios_(settings.numbers.at("ratio")),
        reaches_(reaches(settings)),
        size_(count(settings, "size")),
        regenerates_(!has(settings, "no-regeneration")) {}

  [[nodiscard]] std::vector<Point> points(std::size_t sweep_index) const override;
  [[nodiscard]] PointSize least_size(std::size_t) const override {
    return {reaches_.size(), reaches_.size() * kBins};
  }
  [[nodiscard]] Table analyse(std::size_t sweep_index, std::span<const Point> points,
                              const Reader& read, Output& out) const override;

  [[nodiscard]] double rough_survivors(double ratio) const {
    return size_ / ratio / (reaches_.back() + rough_slack(ratio, reaches_.back()));
  }

 private:
  /// Roughly the mean length beyond d_r. Without regeneration it grows as in the paste-all model.
  [[nodiscard]] double rough_slack(double ratio, double reach) const {
    const double pasted = 1 / ratio + 0.78 * reach;
    return regenerates_ ? std::min(pasted, std::max(1.0, 1 / ratio)) : pasted;
  }

  std::vector<double> ratios_, reaches_;
  std::uint32_t size_;
  bool regenerates_;
};

void complete_superdomain(Settings& settings) {
  // A script may pass --engine lanes to every command, and here it gets the tree.
  std::string& engine = settings.words["engine"];
  if (engine == "auto" || engine == "lanes") engine = "tree";
  settings.numbers.erase("no-fold");
  if (has(settings, "dr")) {
    sort_and_deduplicate(settings.numbers["dr"]);
  } else {
    settings.numbers.try_emplace("dr-max", 1, 4);
    settings.numbers.try_emplace("steps", 1, 16);
  }
  const Superdomains study(settings);
  for (const double ratio : settings.numbers.at("ratio")) {
    if (study.rough_survivors(ratio) >= kFewestLeft) continue;
    throw BadInput(
        fmt::format("--{0} {1} leaves about {2:.1f} of the {3} superdomains at ratio {4}, which is "
                    "too few; take a "
                    "smaller --{0} or a larger --size",
                    has(settings, "dr") ? "dr" : "dr-max", reaches(settings).back(),
                    study.rough_survivors(ratio), number(settings, "size"), ratio));
  }
}

std::vector<Point> Superdomains::points(std::size_t sweep_index) const {
  const double ratio = ratios_[sweep_index];
  const double end = reaches_.back();
  core::SuperdomainJob job{};
  job.size = size_;
  job.samples = static_cast<std::uint32_t>(reaches_.size());
  job.bins = kBins;
  job.regenerate = regenerates_ ? 1 : 0;
  job.initial_mean = 1 / ratio;
  job.example_reach = static_cast<std::uint64_t>(std::min(1.0, end / 2) * kSuperdomainUnit);
  Setup setup{.job = job, .schedule = reaches_};
  for (const double reach : reaches_)
    setup.schedule.push_back(rounded(rough_slack(ratio, reach) / 10, 1));
  setup.workload.samples = job.samples;
  setup.workload.events = job.size * (1 + job.regenerate * end / ratio);
  return {{"ratio=" + number_text(ratio), ratio, std::move(setup)}};
}

/// The mean density over a bin, where the paper gives one.
double predicted_density(const Point& point, double reach, double beyond, double width) {
  const double ratio = point.value;
  const bool regenerates = point.setup.superdomain_job().regenerate != 0;
  if (reach == 0 || (ratio == 1 && regenerates)) {
    return -std::exp(-ratio * beyond) * std::expm1(-ratio * width) / width;
  }
  if (ratio * reach < 10 || (regenerates && reach > 0.1)) return kNone;
  constexpr int kSteps = 16;
  double sum = 0;
  for (int k = 0; k < kSteps; ++k) {
    sum += theory::scaling_function(1 + (beyond + width * (k + 0.5) / kSteps) / reach);
  }
  return sum / kSteps / reach;
}

/// The three lengths before the example cascade, after its first step, and after its second.
void add_cascade(const Point& point, Tallies example, Rows& table) {
  const auto at = [&](std::size_t i) { return static_cast<double>(example[i]) / kSuperdomainUnit; };
  const double pair = at(1) + at(2);
  table.add({{"ratio", point.value},
             {"dr", at(0)},
             {"step", 0},
             {"length1", at(1)},
             {"length2", at(2)},
             {"length3", at(3)}});
  table.add({{"ratio", point.value},
             {"dr", at(0)},
             {"step", 1},
             {"length1", at(4)},
             {"length2", pair - at(4)},
             {"length3", at(3)}});
  table.add({{"ratio", point.value},
             {"dr", at(0)},
             {"step", 2},
             {"length1", at(4)},
             {"length2", at(5)},
             {"length3", pair + at(3) - at(4) - at(5)}});
}

Table Superdomains::analyse(std::size_t, std::span<const Point> points, const Reader& read,
                            Output& out) const {
  Rows& curves =
      out.open("superdomain", {"ratio", "dr", "P1", "P1_err", "P0", "P0_err", "mean_length",
                               "mean_length_err", "response", "response_err"});
  Rows& lengths = out.open("lengths", {"ratio", "dr", "length", "P", "P_err", "P_theory", "width"});
  Rows& cascade = out.open("cascade", {"ratio", "dr", "step", "length1", "length2", "length3"});
  Table summary{"summary", curves.columns()};
  const Point& point = points.front();
  const double ratio = point.value;
  const core::SuperdomainJob job = point.setup.superdomain_job();
  std::uint32_t whole_samples = job.samples;
  bool has_example = false;
  const stats::Jackknife sums = sum_tallies(point, [&](const Point&, const auto& visit) {
    read(point, [&](Tallies tallies) {
      while (whole_samples != 0 &&
             tallies[job.count(SuperdomainCount::superspins, whole_samples - 1)] < 2) {
        --whole_samples;
      }
      if (!has_example && tallies[job.cascade()] != 0) {
        add_cascade(point, tallies.subspan(job.cascade()), cascade);
        has_example = true;
      }
      visit(tallies);
    });
  });
  if (sums.replicas() == 0) return summary;
  for (std::uint32_t sample = 0; sample < job.samples; ++sample) {
    const double reach = job.schedule[sample];
    const double width = job.schedule[job.samples + sample];
    const double if_whole = sample < whole_samples ? 1 : kNone;
    const std::size_t superspins = job.count(SuperdomainCount::superspins, sample);
    const std::size_t total = job.count(SuperdomainCount::total_length, sample);
    const Estimate response = sums.estimate([&](const stats::Sums& s) {
      return if_whole * ((1 + reach) * kSuperdomainUnit * s[superspins] / s[total] - 1) /
             (ratio - 1);
    });
    // Nothing has happened at d_r = 0, and soon after it each zone has swept only a little.
    const double at_start = reach > 0 ? job.size * sums.sums().replicas() : HUGE_VAL;
    const stats::Clusters sweeps{2 * std::max(1.0, ratio), std::min(1.0, ratio * reach)};
    const Row row{
        {"ratio", ratio},
        {"dr", reach},
        {"P1", stats::as_share(
                   sums.mean(job.count(SuperdomainCount::persistent, sample), if_whole / job.size),
                   at_start)},
        {"P0",
         stats::as_share(sums.ratio(job.count(SuperdomainCount::unswept, sample), total, if_whole),
                         at_start, sweeps)},
        {"mean_length", sums.ratio(total, superspins, if_whole / kSuperdomainUnit)},
        {"response", response}};
    curves.add(row);
    if (sample + 1 == job.samples) add_row(summary, row);
    for (std::uint32_t bin = 0; bin < job.bins; ++bin) {
      lengths.add(
          {{"ratio", ratio},
           {"dr", reach},
           {"length", reach + width * (bin + 0.5)},
           {"P", stats::as_sum(sums.ratio(job.lengths(sample) + bin, superspins, if_whole / width),
                               1 / (width * sums.sums()[superspins]))},
           {"P_theory", predicted_density(point, reach, width * bin, width)},
           {"width", width}},
          plot::is_selected(sample, job.samples, plot::kDrawnReaches));
    }
  }
  // A cascade crosses up to about d_r^2 superdomains.
  const double end = job.schedule[job.samples - 1];
  if (whole_samples < job.samples) {
    out.warn(
        fmt::format("a ring had too few superdomains left by d_r = {}, and the rows from there "
                    "on are empty; take a larger --size",
                    job.schedule[whole_samples]));
  } else if (rough_survivors(ratio) < 100 + 10 * job.regenerate * end * end) {
    out.warn(
        fmt::format("only about {:.0f} superdomains are left by d_r = {}, too few to rule out "
                    "finite-size effects; take a larger --size",
                    rough_survivors(ratio), end));
  }
  return summary;
}

}  // namespace

Experiment superdomain_experiment() {
  const Parameters own{
      {"ratio", Kind::numbers, "The densities at the start, as multiples of that in equilibrium",
       0.05, 1e6, 1},
      {"size", Kind::count,
       "The number of superdomains at the start. A superdomain runs from one long-lived up-spin to "
       "the next",
       8, core::kMostSuperdomains, 100'000},
      {.name = "dr",
       .kind = Kind::numbers,
       .help = "The values of d_r at which to measure. This is the distance that has relaxed, in "
               "units of 1/eps, and it serves as the time",
       .low = 1e-7,
       .high = kLongestReach,
       .or_zero = true,
       .excludes = {"dr-max", "steps"}},
      {"dr-max", Kind::number, "The last value of d_r at which to measure, by default 4", 1e-7,
       kLongestReach},
      {"steps", Kind::count, "The number of equal steps up to --dr-max, by default 16", 1, 10'000},
      {"no-regeneration", Kind::toggle,
       "Never create a long-lived up-spin, so that superdomains only merge"}};
  return {"superdomain",
          "Simulate Sollich and Evans's coarse-grained model of the cold East chain",
          "ratio",
          own + ensemble_parameters(64),
          complete_superdomain,
          parse_as<Superdomains>,
          plot::superdomain_figures};
}

}  // namespace eastsim

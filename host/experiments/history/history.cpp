// Time averages in equilibrium: the paper's space-time picture, and its distribution P(m; t).
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "analysis/blocked.hpp"
#include "analysis/spin_counts.hpp"
#include "analysis/sums.hpp"
#include "engines/registry.hpp"
#include "experiments/history/figures.hpp"
#include "experiments/history/mobility.hpp"
#include "experiments/spin_flags.hpp"
#include "experiments/spin_sweep.hpp"
#include "model/rule_flags.hpp"
#include "model/scales.hpp"
#include "plan/experiment.hpp"

namespace eastsim {
namespace {

using stats::Estimate;

void complete_history(Settings& settings) {
  complete_sweep(settings);
  if (dimension_of(settings) > 1)
    throw BadInput("history draws a line of sites, and takes only --dimension 1");
  complete_lattice(settings);
  if (settings.words["engine"] == "auto" && SpinSweep(settings).model().is_east_chain())
    settings.words["engine"] = "tree";
  // A folded site has no flip times to average over.
  settings.numbers["no-fold"] = {1};
  const double sites = number(settings, "sites");
  if (settings.numbers.try_emplace("window", 1, std::min(180.0, sites)).first->second[0] > sites) {
    throw BadInput(fmt::format("--window takes at most the {} sites; got {}", sites,
                               number(settings, "window")));
  }
  const double given_start =
      has(settings, "t-min") ? std::ranges::max(settings.numbers["t-min"]) : 0;
  complete_for_each_eps(settings, "t-max", [&](double eps, std::size_t) {
    const SpinSweep sweep(settings);
    require_time_scale(sweep.model(), "--t-max");
    return std::max(rounded(3 * sweep.nominal_relaxation_time(eps), 1), 16 * given_start);
  });
  const std::vector<double> ends = settings.numbers["t-max"];
  complete_for_each_eps(settings, "t-min", [&](double, std::size_t i) { return ends[i] / 16; });
  for (std::size_t i = 0; i < ends.size(); ++i) {
    const double start = settings.numbers["t-min"][i];
    if (start > 0.9 * ends[i] || start < ends[i] * 1e-12) {
      throw BadInput(fmt::format("--t-min takes from 1e-12 to 0.9 of --t-max, which is {}; got {}",
                                 number_text(ends[i]), number_text(start)));
    }
  }
}

class History final : public Study {
 public:
  explicit History(const Settings& settings)
      : sweep_(settings),
        starts_(settings.numbers.at("t-min")),
        ends_(settings.numbers.at("t-max")),
        intervals_(count(settings, "intervals")),
        window_(count(settings, "window")) {}

  [[nodiscard]] std::vector<Point> points(std::size_t sweep_index) const override;
  [[nodiscard]] PointSize least_size(std::size_t) const override {
    return {intervals_, std::size_t{intervals_} * window_};
  }
  [[nodiscard]] Table analyse(std::size_t sweep_index, std::span<const Point> points,
                              const Reader& read, Output& out) const override;
  [[nodiscard]] Analysis conclude(const Table& summary) const override {
    return {{with_blocked_columns(summary)}, {}};
  }
  [[nodiscard]] std::vector<std::string> advice(std::size_t sweep_index) const override {
    return size_advice(sweep_.model(), up_density(sweep_.eps()[sweep_index]));
  }

 private:
  SpinSweep sweep_;
  std::vector<double> starts_, ends_;
  std::uint32_t intervals_, window_;
};

std::vector<Point> History::points(std::size_t sweep_index) const {
  const double eps = sweep_.eps()[sweep_index];
  const double start = starts_[sweep_index];
  const double end = ends_[sweep_index];
  std::vector<double> times{0, start, end};
  for (std::uint32_t k = 1; k < intervals_; ++k) {
    times.push_back(rounded(start * std::pow(end / start, 1.0 * k / intervals_), 6));
  }
  Point point = sweep_.counted_point(sweep_.model(), eps, times);
  std::get<core::SpinJob>(point.setup.job).watch = core::Watch::every_flip;
  auto& uptimes = measure<core::Uptimes>(point);
  uptimes.kept_sites = window_;
  uptimes.ticks_per_time = std::ldexp(1.0, 58 - std::ilogb(end));
  // The bins go down to where (1 + eps) m t is about 1e-3. A smaller m has no effect on any
  // relaxation.
  uptimes.bins = core::kFirstMobilityBin +
                 4 * static_cast<std::uint32_t>(std::max(0, std::ilogb(end * (1 + eps))) + 11);
  point.setup.start_density = up_density(eps);
  expect_work(point, sweep_.model(),
              std::max(1.0, sweep_.model().sites() * point.setup.start_density), end);
  return {point};
}

void add_picture(const Point& point, Tallies tallies, Rows& table) {
  const core::SpinJob job = point.setup.spin_job();
  const auto& uptimes = job.get<core::Uptimes>();
  for (std::uint32_t sample = 2; sample < job.schedule.samples; ++sample) {
    const double start = job.schedule.times[sample - 1];
    const double end = job.schedule.times[sample];
    const auto span = static_cast<std::int64_t>(uptimes.ticks_at(end) - uptimes.ticks_at(start));
    for (std::uint32_t site = 0; site < uptimes.kept_sites; ++site) {
      // Rounding of a flip time can put it a tick outside its interval.
      const std::int64_t up = std::clamp<std::int64_t>(
          tallies[uptimes.kept(sample) + site] - tallies[uptimes.kept(sample - 1) + site], 0, span);
      table.add({{"eps", point.value},
                 {"t_start", start},
                 {"t_end", end},
                 {"site", site},
                 {"magnetization", static_cast<double>(up) / static_cast<double>(span)},
                 {"persistent", up == span}},
                plot::is_selected(sample - 2, job.schedule.samples - 2, plot::kDrawnIntervals));
    }
  }
}

Table History::analyse(std::size_t, std::span<const Point> points, const Reader& read,
                       Output& out) const {
  Rows& history =
      out.open("history", {"eps", "t_start", "t_end", "site", "magnetization", "persistent"});
  Rows& mobility = out.open("mobility", {"eps", "t", "m", "P", "P_err", "m_low", "m_high"});
  Rows& integrals = out.open("integrals", {"eps", "t", "C", "C_err", "C_integral", "C_integral_err",
                                           "P1", "P1_err", "P1_integral", "P1_integral_err", "P0",
                                           "P0_err", "P0_integral", "P0_integral_err"});
  Table summary{"summary", {"eps", "t", "P1", "P1_err", "P1_integral", "P1_integral_err"}};
  const Point& point = points.front();
  const double eps = point.value;
  const core::SpinJob job = point.setup.spin_job();
  bool pictured = false;
  const stats::Jackknife sums = sum_tallies(point, [&](const Point&, const auto& visit) {
    read(point, [&](Tallies tallies) {
      if (!std::exchange(pictured, true)) add_picture(point, tallies, history);
      visit(tallies);
    });
  });
  if (sums.replicas() == 0) return with_blocked(summary, point, sums);
  const double sites = sites_in_all(point, sums);
  const double cluster = unflipped_cluster(point);
  for (std::uint32_t sample = 1; sample < job.schedule.samples; ++sample) {
    const double time = job.schedule.times[sample];
    const Mobility shares(job, sample);
    for (const Mobility::Bin& bin : shares.bins()) {
      mobility.add({{"eps", eps},
                    {"t", time},
                    {"m", bin.middle()},
                    {"P", stats::as_share(sums.mean(bin.tally, 1.0 / job.sites()), sites,
                                          {bin.high == 0 ? cluster : 1})},
                    {"m_low", bin.low},
                    {"m_high", bin.high}});
    }
    // These integrals hold only if a spin is facilitated by its left neighbour alone, which it
    // cannot affect.
    const auto integral = [&](double rate) {
      if (!job.is_east_chain()) return Estimate{};
      Estimate result = stats::as_share(
          sums.estimate([&](const stats::Sums& s) { return shares.integral(s, rate); }), sites,
          {cluster, -std::expm1(-rate * time)});
      result.error = std::hypot(result.error, shares.binning_error(sums.sums(), rate));
      return result;
    };
    const Relaxation direct = relaxation_at(point, sums, sample);
    const Estimate persistent_up = integral(1);
    integrals.add({{"eps", eps},
                   {"t", time},
                   {"C", direct.correlation},
                   {"C_integral", integral(1 + eps)},
                   {"P1", direct.persistent_up},
                   {"P1_integral", persistent_up},
                   {"P0", direct.persistent_down},
                   {"P0_integral", integral(eps)}});
    if (sample + 1 == job.schedule.samples) {
      add_row(summary, {{"eps", eps},
                        {"t", time},
                        {"P1", direct.persistent_up},
                        {"P1_integral", persistent_up}});
    }
  }
  return with_blocked(summary, point, sums);
}

}  // namespace

Experiment history_experiment() {
  const EngineLimits limits = widest_limits("history");
  const Parameters own =
      lattice_parameters(limits) +
      Parameters{
          save_spins_parameter(),
          {.name = "window",
           .kind = Kind::count,
           .help = "The number of sites that are drawn and kept in history.csv, by default 180",
           .low = 1,
           .high = 65536,
           .default_follows = {"sites"}},
          time_for_each_eps("t-max",
                            "The end of the last interval over which spins are averaged, by "
                            "default about three relaxation times",
                            kLatestFlipTime),
          time_for_each_eps("t-min", "The start of the first interval, by default t-max / 16",
                            kLatestFlipTime),
          {"intervals", Kind::count,
           "The number of intervals, which are evenly spaced in the logarithm of time", 1, 1000,
           7}};
  return {"history",
          "Average each spin over intervals of time, in equilibrium",
          "eps",
          eps_or_temperature(limits.least_eps, false) + own + ensemble_parameters(16),
          complete_history,
          parse_as<History>,
          plot::history_figures};
}

}  // namespace eastsim

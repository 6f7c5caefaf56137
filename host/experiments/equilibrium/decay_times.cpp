#include "experiments/equilibrium/decay_times.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "analysis/blocked.hpp"
#include "analysis/spin_counts.hpp"
#include "analysis/statistics/decay.hpp"
#include "experiments/spin_flags.hpp"
#include "experiments/spin_sweep.hpp"

namespace eastsim {
namespace {

using core::Count;
using stats::Estimate;
using stats::Sums;

constexpr double kFewestSpins = 12;
constexpr double kOneOverE = 1 / std::numbers::e;

/// A persistence function: the spins that it follows, and the names of its columns.
struct PersistenceKind {
  bool of_up_spins, of_down_spins;
  stats::Estimate Relaxation::*estimate;
  const char *curve, *time, *stretch;
};
constexpr PersistenceKind kUpSpins{true, false, &Relaxation::persistent_up, "P1", "tau", "stretch"};
constexpr PersistenceKind kDownSpins{false, true,   &Relaxation::persistent_down,
                                     "P0",  "tau0", "stretch0"};
constexpr PersistenceKind kAllSpins{true, true, &Relaxation::persistent, "P", "tau_P", ""};

class Persistence {
 public:
  Persistence(const Point& point, const stats::Jackknife& sums, const PersistenceKind& kind)
      : point_(point), job_(point.setup.spin_job()), sums_(sums), kind_(kind) {}

  [[nodiscard]] std::span<const double> times() const {
    return {job_.schedule.times, job_.schedule.samples};
  }

  [[nodiscard]] std::vector<double> curve(const Sums& sums) const {
    std::vector<double> shares(job_.schedule.samples);
    for (std::uint32_t sample = 0; sample < shares.size(); ++sample)
      shares[sample] = unflipped(sums, sample) / unflipped(sums, 0);
    return shares;
  }

  /// The number of independent spins, or clusters of them, that have not yet flipped.
  [[nodiscard]] double events_left(std::uint32_t sample) const {
    return unflipped(sums_.sums(), sample, unflipped_cluster(point_) / 2);
  }

  /// Widens the error of a decay time. If few spins flip between the two samples around the
  /// crossing, the slope there is noise, and so is the jackknife's error. This uses the times at
  /// which the curve is two errors above and below the level, which need no slope.
  [[nodiscard]] Estimate with_wider_view(Estimate time) const {
    const std::uint32_t after = sample_at(point_, time.value);
    const bool is_smooth = events_left(after - 1) - events_left(after) >= stats::kManyEvents;
    if (is_smooth || std::isnan(time.error)) return time;
    const double error = (relaxation_at(point_, sums_, after).*kind_.estimate).error;
    const std::vector<double> shares = curve(sums_.sums());
    const auto shift = [&](double errors) {
      const double level = std::clamp(kOneOverE + errors * error, 0.01, 0.99);
      return std::abs((stats::crossing_time(times(), shares, level) - time.value) / errors);
    };
    const double wider = std::fmax(shift(-2), shift(2));
    return {time.value, std::isnan(wider) ? kNone : std::max(time.error, wider)};
  }

  /// Says why it can never fall to a level, or returns nothing if it can.
  [[nodiscard]] std::string blocking_reason(double level, const char* level_text) const {
    const double floor = lowest_value();
    if (!(floor >= level)) return {};
    const bool is_of_all = kind_.of_up_spins && kind_.of_down_spins;
    const double blocked = is_of_all ? floor : blocked_share(point_, sums_).value;
    return fmt::format("{} can never fall to {}, since {:.3g}% of the sites are blocked{}",
                       kind_.curve, level_text, 100 * blocked,
                       is_of_all ? ""
                                 : fmt::format(", and {:.3g}% of the {}-spins", 100 * floor,
                                               kind_.of_up_spins ? "up" : "down"));
  }

  /// Estimates when the curve would fall to a level, as the end of a sentence. The East and FA
  /// family gets no estimate, since its default times serve.
  [[nodiscard]] std::string forecast(double level) const {
    // Further than this, the estimate is mostly noise.
    constexpr double kLongestLeap = 1000;
    if (!job_.rule.is_tabulated_on(job_.lattice)) return {};
    const double floor = std::fmax(0, lowest_value());
    const auto of_free_sites = [&](double share) { return (share - floor) / (1 - floor); };
    std::vector<double> shares = curve(sums_.sums());
    std::ranges::transform(shares, shares.begin(), of_free_sites);
    const double end = times().back();
    const double time = stats::extrapolated_crossing(times(), shares, of_free_sites(level));
    if (!(time < kLongestLeap * end)) {
      return times().size() < 3 ? ""
                                : ", and it falls so slowly that it may need a run over 1000 times "
                                  "as long, or never get there";
    }
    const double factor = std::max(2.0, rounded(time / end, 1));
    return fmt::format(", and at its present pace it needs a run about {} times as long, to t = {}",
                       factor, time_text(rounded(factor * end, 2)));
  }

 private:
  /// The share of its spins that are blocked.
  [[nodiscard]] double lowest_value() const {
    if (kind_.of_up_spins && kind_.of_down_spins) return blocked_share(point_, sums_).value;
    return persistence_floor(point_, sums_,
                             kind_.of_up_spins ? Count::persistent_up : Count::persistent_down);
  }

  /// The number of its spins that have never flipped. Down-spins are counted in groups of this
  /// size.
  [[nodiscard]] double unflipped(const Sums& sums, std::uint32_t sample, double group = 1) const {
    return (kind_.of_up_spins ? sums[job_.count(Count::persistent_up, sample)] : 0) +
           (kind_.of_down_spins ? sums[job_.count(Count::persistent_down, sample)] / group : 0);
  }

  const Point& point_;
  core::SpinJob job_;
  const stats::Jackknife& sums_;
  const PersistenceKind& kind_;
};

constexpr const char* kTooFewSpins =
    "it would rest on too few spins; take more --replicas or --sites";

Estimate decay_time(const Point& point, const stats::Jackknife& sums, const PersistenceKind& kind,
                    const SamplingAdvice& advice, std::vector<std::string>& warnings) {
  const Persistence persistence(point, sums, kind);
  const std::string name = kind.curve;
  const auto empty = [&](const char* suffix, const std::string& reason) {
    warnings.push_back(fmt::format("{}{} is empty: {}", kind.time, suffix, reason));
    return Estimate{};
  };
  if (const std::string reason = persistence.blocking_reason(kOneOverE, "1/e"); !reason.empty())
    return empty("", reason);
  if (persistence.events_left(0) < kFewestSpins) return empty("", kTooFewSpins);
  const std::vector<double> curve = persistence.curve(sums.sums());
  Estimate time = sums.estimate([&](const Sums& s) {
    return stats::relaxation_time(persistence.times(), persistence.curve(s));
  });
  if (!std::isfinite(time.value)) {
    return empty("", curve.back() > kOneOverE
                         ? name + " has not fallen to 1/e" + persistence.forecast(kOneOverE) +
                               "; " + advice.later
                         : name + " is already below 1/e at the first sample after t = 0; " +
                               advice.earlier);
  }
  time = persistence.with_wider_view(time);
  // The default grid is good to half a percent. With no error to compare with, allow 5%.
  const double allowed =
      std::isfinite(time.error) ? std::max(0.005, time.error / time.value) : 0.05;
  if (stats::interpolation_error(persistence.times(), curve, time.value) > allowed) {
    return empty("", "the samples around it are too far apart to interpolate; " + advice.denser);
  }
  if (sums.replicas() > 1 && !std::isfinite(time.error)) {
    const std::span<const double> times = persistence.times();
    const bool is_late = time.value / times[1] > times.back() / time.value;
    empty("_err", name + " crosses 1/e too near an end of the samples; " +
                      (is_late ? advice.later : advice.earlier));
  }
  return time;
}

Estimate stretching_exponent(const Point& point, const stats::Jackknife& sums,
                             const PersistenceKind& kind, const SamplingAdvice& advice,
                             std::vector<std::string>& warnings) {
  using MissingSamples = stats::StretchingFit::MissingSamples;
  const Persistence persistence(point, sums, kind);
  const auto empty = [&](const std::string& reason) {
    warnings.push_back(fmt::format("{} is empty: {}", kind.stretch, reason));
    return Estimate{};
  };
  if (const std::string reason = persistence.blocking_reason(0.1, "0.1"); !reason.empty())
    return empty(reason);
  // A tenth of the spins decide each end of the fit.
  if (persistence.events_left(0) < 4 * kFewestSpins) return empty(kTooFewSpins);
  MissingSamples missing = MissingSamples::nothing;
  const Estimate stretch = sums.estimate([&](const Sums& s) {
    const stats::StretchingFit fit =
        stats::fit_stretching(persistence.times(), persistence.curve(s));
    if (fit.missing != MissingSamples::nothing) missing = fit.missing;
    return fit.exponent;
  });
  if (missing == MissingSamples::nothing) return stretch;
  return empty(
      kind.curve +
      (missing == MissingSamples::late_samples
           ? " has not fallen well below 0.2" +
                 (persistence.curve(sums.sums()).back() < kOneOverE ? persistence.forecast(0.1)
                                                                    : "") +
                 "; " + advice.later
       : missing == MissingSamples::early_samples
           ? " is already below 0.9 at the first sample after t = 0; " + advice.earlier
           : " is sampled too coarsely between 0.9 and 0.1; " + advice.denser +
                 ", or take more --replicas"));
}

}  // namespace

DecayTimes decay_times(const Point& point, const stats::Jackknife& sums,
                       const SamplingAdvice& advice) {
  DecayTimes all;
  all.tau = decay_time(point, sums, kUpSpins, advice, all.warnings);
  all.stretch = stretching_exponent(point, sums, kUpSpins, advice, all.warnings);
  all.tau0 = decay_time(point, sums, kDownSpins, advice, all.warnings);
  std::vector<std::string> further;
  all.tau_all = decay_time(point, sums, kAllSpins, advice, further);
  all.stretch0 = stretching_exponent(point, sums, kDownSpins, advice, further);
  if (std::isnan(all.tau0.value) && std::isnan(all.tau_all.value) && std::isnan(all.stretch0.value))
    further = {"tau_P is empty too, and so is stretch0, for the same reason as tau0"};
  all.warnings = all.warnings + further;
  return all;
}

}  // namespace eastsim

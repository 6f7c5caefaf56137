#include "experiments/equilibrium/decay_times.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "analysis/blocked.hpp"
#include "analysis/spin_counts.hpp"
#include "analysis/statistics/decay.hpp"
#include "experiments/spin_sweep.hpp"

namespace eastsim {
namespace {

using core::Count;
using stats::Estimate;
using stats::Sums;

constexpr double kFewestSpins = 12;
constexpr double kOneOverE = 1 / std::numbers::e;

/// One persistence function, P1 or P0.
class Persistence {
 public:
  Persistence(const Point& point, const stats::Jackknife& sums, Count which)
      : point_(point), job_(point.setup.spin_job()), sums_(sums), which_(which) {}

  [[nodiscard]] std::span<const double> times() const {
    return {job_.schedule.times, job_.schedule.samples};
  }

  [[nodiscard]] std::vector<double> curve(const Sums& sums) const {
    std::vector<double> shares(job_.schedule.samples);
    for (std::uint32_t sample = 0; sample < shares.size(); ++sample)
      shares[sample] = sums[job_.count(which_, sample)] / sums[job_.count(which_, 0)];
    return shares;
  }

  /// The number of independent spins, or clusters of them, that have not yet flipped.
  [[nodiscard]] double events_left(std::uint32_t sample) const {
    return sums_.sums()[job_.count(which_, sample)] /
           (which_ == Count::persistent_up ? 1 : unflipped_cluster(point_) / 2);
  }

  /// Widens the error of a decay time. If few spins flip between the two samples around the
  /// crossing, the slope there is noise, and so is the jackknife's error. This uses the times at
  /// which the curve is two errors above and below the level, which need no slope.
  [[nodiscard]] Estimate with_wider_view(Estimate time) const {
    const std::uint32_t after = sample_at(point_, time.value);
    const bool is_smooth = events_left(after - 1) - events_left(after) >= stats::kManyEvents;
    if (is_smooth || std::isnan(time.error)) return time;
    const Relaxation then = relaxation_at(point_, sums_, after);
    const double error =
        (which_ == Count::persistent_up ? then.persistent_up : then.persistent_down).error;
    const std::vector<double> shares = curve(sums_.sums());
    const auto shift = [&](double errors) {
      const double level = std::clamp(kOneOverE + errors * error, 0.01, 0.99);
      return std::abs((stats::crossing_time(times(), shares, level) - time.value) / errors);
    };
    const double wider = std::fmax(shift(-2), shift(2));
    return {time.value, std::isnan(wider) ? kNone : std::max(time.error, wider)};
  }

 private:
  const Point& point_;
  core::SpinJob job_;
  const stats::Jackknife& sums_;
  Count which_;
};

constexpr const char* kTooFewSpins =
    "it would rest on too few spins; take more --replicas or --sites";

/// Says why a persistence can never fall to a level, or returns nothing if it can. The text has {}
/// in place of the name, P1 or P0.
std::string blocking_reason(const Point& point, const stats::Jackknife& sums, Count which,
                            double level, const char* level_text) {
  const double floor = persistence_floor(point, sums, which);
  if (!(floor >= level)) return {};
  return fmt::format(
      "{{}} can never fall to {}, since {:.3g}% of the sites are blocked, and {:.3g}% of the "
      "{}-spins",
      level_text, 100 * blocked_share(point, sums).value, 100 * floor,
      which == Count::persistent_up ? "up" : "down");
}

}  // namespace

Estimate decay_time(const Point& point, const stats::Jackknife& sums, Count which,
                    const SamplingAdvice& advice, Output& out) {
  const Persistence persistence(point, sums, which);
  const auto empty = [&](const char* suffix, const std::string& reason) {
    const bool up = which == Count::persistent_up;
    out.warn(fmt::format("{}{} is empty: {}", up ? "tau" : "tau0", suffix,
                         fmt::format(fmt::runtime(reason), up ? "P1" : "P0")));
    return Estimate{};
  };
  if (const std::string reason = blocking_reason(point, sums, which, kOneOverE, "1/e");
      !reason.empty())
    return empty("", reason);
  if (persistence.events_left(0) < kFewestSpins) return empty("", kTooFewSpins);
  const std::vector<double> curve = persistence.curve(sums.sums());
  Estimate time = sums.estimate([&](const Sums& s) {
    return stats::relaxation_time(persistence.times(), persistence.curve(s));
  });
  if (!std::isfinite(time.value)) {
    return empty(
        "", curve.back() > kOneOverE
                ? "{} has not fallen to 1/e; " + advice.later
                : "{} is already below 1/e at the first sample after t = 0; " + advice.earlier);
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
    empty("_err", "{} crosses 1/e too near an end of the samples; " +
                      (is_late ? advice.later : advice.earlier));
  }
  return time;
}

Estimate stretching_exponent(const Point& point, const stats::Jackknife& sums,
                             const SamplingAdvice& advice, Output& out) {
  using MissingSamples = stats::StretchingFit::MissingSamples;
  const Persistence persistence(point, sums, Count::persistent_up);
  if (const std::string reason = blocking_reason(point, sums, Count::persistent_up, 0.1, "0.1");
      !reason.empty()) {
    out.warn("stretch is empty: " + fmt::format(fmt::runtime(reason), "P1"));
    return {};
  }
  // A tenth of the spins decide each end of the fit.
  if (persistence.events_left(0) < 4 * kFewestSpins) {
    out.warn(std::string("stretch is empty: ") + kTooFewSpins);
    return {};
  }
  MissingSamples missing = MissingSamples::nothing;
  const Estimate stretch = sums.estimate([&](const Sums& s) {
    const stats::StretchingFit fit =
        stats::fit_stretching(persistence.times(), persistence.curve(s));
    if (fit.missing != MissingSamples::nothing) missing = fit.missing;
    return fit.exponent;
  });
  if (missing == MissingSamples::nothing) return stretch;
  out.warn(std::string("stretch is empty: ") +
           (missing == MissingSamples::late_samples
                ? "P1 has not fallen well below 0.2; " + advice.later
            : missing == MissingSamples::early_samples
                ? "P1 is already below 0.9 at the first sample after t = 0; " + advice.earlier
                : "P1 is sampled too coarsely between 0.9 and 0.1; " + advice.denser +
                      ", or take more --replicas"));
  return {};
}

}  // namespace eastsim

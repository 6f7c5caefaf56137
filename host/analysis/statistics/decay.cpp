#include "analysis/statistics/decay.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

namespace eastsim::stats {
namespace {

/// The widest gap in ln t between two samples, which is that of two samples to a decade.
constexpr double kWidestGap = 1.16;

/// Coordinates in which a stretched exponential is a straight line.
struct Straightened {
  double x, y;
};

double straightened(double p) { return std::log(-std::log(p)); }

Straightened crossing(const Straightened& a, const Straightened& b, double y) {
  return {a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y), y};
}

/// The mean slope of the broken line through the points. Each piece counts by its length in x.
double mean_slope(const std::vector<Straightened>& line) {
  const double width = line.back().x - line.front().x;
  const double middle = line.front().x + width / 2;
  double moment = 0;
  for (std::size_t i = 1; i < line.size(); ++i) {
    const double from = line[i - 1].x - middle;
    const double to = line[i].x - middle;
    moment += (to - from) * (line[i - 1].y * (2 * from + to) + line[i].y * (from + 2 * to)) / 6;
  }
  return 12 * moment / (width * width * width);
}

std::size_t first_below(std::span<const double> decay, double level) {
  return static_cast<std::size_t>(
      std::ranges::find_if(decay, [level](double value) { return value <= level; }) -
      decay.begin());
}

}  // namespace

double relaxation_time(std::span<const double> times, std::span<const double> decay) {
  return crossing_time(times, decay, std::exp(-1.0));
}

double extrapolated_crossing(std::span<const double> times, std::span<const double> decay,
                             double level) {
  const std::size_t last = times.size() - 1;
  std::size_t earlier = last;
  while (earlier > 0 && times[earlier - 1] > 0 && times[earlier] > times[last] / 10) --earlier;
  if (!(decay[earlier] < 1 && decay[last] < decay[earlier])) return kNone;
  const auto at = [&](std::size_t i) {
    return Straightened{std::log(times[i]), straightened(decay[i])};
  };
  return std::exp(crossing(at(earlier), at(last), straightened(level)).x);
}

double crossing_time(std::span<const double> times, std::span<const double> decay, double level) {
  const std::size_t i = first_below(decay, level);
  if (i == 0 || i == decay.size() || times[i - 1] == 0) return kNone;
  const bool inside = decay[i - 1] < 1 && decay[i] > 0;
  const auto height = [inside](double p) { return inside ? straightened(p) : p; };
  const double before = height(decay[i - 1]);
  const double share = (height(level) - before) / (height(decay[i]) - before);
  return times[i - 1] * std::pow(times[i] / times[i - 1], share);
}

// ln(-ln P1) bends by less than 0.1 per (ln t)^2, and its slope is at least a quarter.
double interpolation_error(std::span<const double> times, std::span<const double> decay,
                           double relaxation_time) {
  const std::size_t i = first_below(decay, std::exp(-1.0));
  const double before = std::log(relaxation_time / times[i - 1]);
  const double after = std::log(times[i] / relaxation_time);
  const double slope = (straightened(decay[i]) - straightened(decay[i - 1])) / (before + after);
  return 0.05 * before * after / (std::isfinite(slope) ? std::max(slope, 0.25) : 0.25);
}

StretchingFit fit_stretching(std::span<const double> times, std::span<const double> decay) {
  using MissingSamples = StretchingFit::MissingSamples;
  if (!(decay.back() <= 0.2)) return {kNone, MissingSamples::late_samples};
  const std::size_t first = first_below(decay, 0.9);
  if (first == 0 || times[first - 1] == 0) return {kNone, MissingSamples::early_samples};
  const std::size_t last = std::min(first_below(decay, 0.1), decay.size() - 1);
  std::vector<Straightened> line;
  for (std::size_t i = first - 1; i <= last; ++i) {
    line.push_back({std::log(times[i]), straightened(decay[i])});
    const bool near = line.size() == 1 || line.back().x - line[line.size() - 2].x < kWidestGap;
    if (!near || !std::isfinite(line.back().y)) return {kNone, MissingSamples::dense_samples};
  }
  if (decay[last] > 0.1) {
    const auto earlier = std::find_if(
        line.rbegin(), line.rend() - 1,
        [&](const Straightened& point) { return point.x < line.back().x - kWidestGap; });
    if (earlier->y >= line.back().y) return {kNone, MissingSamples::late_samples};
    line.push_back(crossing(*earlier, line.back(), straightened(0.1)));
  }
  const Straightened end = crossing(line[line.size() - 2], line.back(), straightened(0.1));
  line.front() = crossing(line[0], line[1], straightened(0.9));
  line.back() = end;
  return {mean_slope(line)};
}

}  // namespace eastsim::stats

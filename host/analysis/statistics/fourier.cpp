#include "analysis/statistics/fourier.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "eastsim/core/base/contracts.hpp"

namespace eastsim::stats {
namespace {

/// Outside this range of omega t, the factor exp(i omega t) is 1 or averages to 0.
constexpr double kLeastPhase = 1e-6;
constexpr double kGreatestPhase = 1e7;
/// A cubic is integrated as this many parabolas in t.
constexpr int kPiecesOfInterval = 8;

/// Whether a cubic through these four times can be trusted between them.
bool are_evenly_spread(std::span<const double, 4> times) {
  constexpr double kWidestLogGap = 1.2;
  const auto [least, most] =
      std::minmax({std::log(times[1] / times[0]), std::log(times[2] / times[1]),
                   std::log(times[3] / times[2])});
  return most < kWidestLogGap && most < 4 * least;
}

/// A polynomial's value and slope at one place.
struct Tangent {
  double value = 1;
  double slope = 0;
};

/// The Lagrange polynomials of four nodes, at x.
std::array<Tangent, 4> lagrange_basis(const std::array<double, 4>& nodes, double x) {
  std::array<Tangent, 4> basis;
  for (std::size_t i = 0; i < 4; ++i) {
    for (std::size_t j = 0; j < 4; ++j) {
      if (i == j) continue;
      const double gap = nodes[i] - nodes[j];
      basis[i] = {basis[i].value * (x - nodes[j]) / gap,
                  (basis[i].slope * (x - nodes[j]) + basis[i].value) / gap};
    }
  }
  return basis;
}

/// The means of exp(i omega t) and of u exp(i omega t) over an interval, along which u runs from -1
/// to 1.
std::array<std::complex<double>, 2> phase_moments(double omega, double from, double to) {
  const double half = omega * (to - from) / 2;
  const std::complex<double> middle = std::polar(1.0, omega * from + half);
  const double even = std::sin(half) / half;
  const double odd = half < 1e-3 ? half / 3 : (even - std::cos(half)) / half;
  return {middle * even, middle * std::complex(0.0, odd)};
}

/// The first two, the last and every other one between them.
std::vector<double> every_other(std::span<const double> all) {
  std::vector<double> kept{all[0], all[1]};
  for (std::size_t i = 3; i + 2 < all.size(); i += 2) kept.push_back(all[i]);
  kept.push_back(all.back());
  return kept;
}

}  // namespace

FourierWeights::FourierWeights(std::span<const double> times, double omega)
    : times_(times),
      omega_(omega),
      halfway_(static_cast<std::size_t>(std::ranges::upper_bound(times, 0.51 * times.back()) -
                                        times.begin()) -
               1) {
  EASTSIM_EXPECT(times.size() >= 5 && times[0] == 0);
  const auto interval_of = [&](double phase) {
    const auto after = std::upper_bound(times.begin(), times.end() - 1, phase / omega);
    return static_cast<std::size_t>(after - times.begin()) - 1;
  };
  const auto first_node_of = [&](std::size_t interval) {
    return std::clamp<std::size_t>(interval, 2, times.size() - 3) - 1;
  };
  const std::size_t begin = interval_of(kLeastPhase);
  const std::size_t last = interval_of(kGreatestPhase);
  first_ = std::min(begin, first_node_of(begin));
  weights_.resize(first_node_of(last) + 4 - first_);
  weights_[begin - first_] = -1;
  for (std::size_t interval = begin; interval <= last; ++interval) {
    const std::size_t node = first_node_of(interval);
    if (interval != 0 && are_evenly_spread(times.subspan(node).first<4>())) {
      add_cubic(interval, node);
      continue;
    }
    const std::complex<double> mean = phase_moments(omega, times[interval], times[interval + 1])[0];
    weights_[interval - first_] += mean;
    weights_[interval + 1 - first_] -= mean;
    straight_.push_back(interval);
  }
}

void FourierWeights::add_cubic(std::size_t interval, std::size_t first_node) {
  const double start = times_[interval];
  std::array<double, 4> nodes{};
  for (std::size_t i = 0; i < 4; ++i) nodes[i] = std::log(times_[first_node + i] / start);
  const double width = nodes[interval + 1 - first_node] / kPiecesOfInterval;
  std::array<Tangent, 4> before = lagrange_basis(nodes, 0);
  double from = start;
  for (int piece = 1; piece <= kPiecesOfInterval; ++piece) {
    const std::array<Tangent, 4> after = lagrange_basis(nodes, piece * width);
    const double to = start * std::exp(piece * width);
    const auto [even, odd] = phase_moments(omega_, from, to);
    for (std::size_t i = 0; i < 4; ++i) {
      // The change of dC/dt along the piece, times half its length.
      const double bend =
          (before[i].slope * ((to - from) / from) - after[i].slope * ((to - from) / to)) / 2;
      weights_[first_node + i - first_] += (before[i].value - after[i].value) * even + bend * odd;
    }
    before = after;
    from = to;
  }
}

std::complex<double> FourierWeights::operator()(std::span<const double> values) const {
  std::complex<double> sum = values[0] + tail(values);
  for (std::size_t i = 0; i < weights_.size(); ++i) sum += weights_[i] * values[first_ + i];
  return sum;
}

std::complex<double> FourierWeights::tail(std::span<const double> values) const {
  const double left = values[times_.size() - 1];
  const double before = values[halfway_];
  const double end = times_.back();
  if (!(left > 0 && before > left) || halfway_ == 0 || omega_ * end > kGreatestPhase) return 0;
  // The first estimate of -t dC/dt suits an exponential, and the second a logarithm. Both are too
  // high for a stretched exponential.
  const double fall = std::min(left * std::log(before / left) / (1 - times_[halfway_] / end),
                               (before - left) / std::log(end / times_[halfway_]));
  return std::polar(left, omega_ * end) * fall / std::complex(fall, -omega_ * end * left);
}

double FourierWeights::sampling_error(std::span<const double> values) const {
  EASTSIM_EXPECT(times_.size() >= kFewestFourierSamples);
  // Halving the samples multiplies a cubic's error by 16 in the limit, but by as little as 4 at the
  // usual
  // spacing. That error oscillates with omega, and so may happen to vanish at any one frequency.
  const std::vector<double> coarse_times = every_other(times_);
  const std::vector<double> coarse_values = every_other(values);
  double change = 0;
  for (const double omega : {omega_ / 1.5, omega_, 1.5 * omega_}) {
    change = std::max(change, std::abs(FourierWeights(coarse_times, omega)(coarse_values) -
                                       FourierWeights(times_, omega)(values)));
  }
  return std::hypot(change / 4, unsampled_error(values));
}

double FourierWeights::unsampled_error(std::span<const double> values) const {
  const std::size_t last = times_.size() - 1;
  const auto fall_rate = [&](std::size_t from, std::size_t to) {
    return (values[from] - values[to]) / (times_[to] - times_[from]);
  };
  // C falls ever more slowly, so an earlier slope bounds all later ones. That bound is all that is
  // known of the tail if the slope has to be taken from far back.
  constexpr double kShareOfTailUnknown = 0.35;
  double error =
      4 * times_[halfway_] >= times_[last]
          ? kShareOfTailUnknown * std::abs(tail(values))
          : std::min(std::abs(values[last]), std::abs(fall_rate(halfway_, last)) / omega_);
  for (const std::size_t interval : straight_) {
    // The part of the fall that exceeds the next interval's rate may lie anywhere early in this
    // one.
    const double length = times_[interval + 1] - times_[interval];
    const double next_rate = interval + 1 < last ? fall_rate(interval + 1, interval + 2) : 0;
    const double excess =
        std::abs(fall_rate(interval, interval + 1) - std::max(0.0, next_rate)) * length;
    error += excess * std::min({1.0, omega_ * length / 4, 1 / (omega_ * times_[interval])});
  }
  return error;
}

}  // namespace eastsim::stats

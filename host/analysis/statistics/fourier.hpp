// The susceptibility chi(omega), which is minus the integral of exp(i omega t) dC(t), from samples
// of a correlation function C.
#pragma once

#include <complex>
#include <span>
#include <vector>

namespace eastsim::stats {

inline constexpr std::size_t kFewestFourierSamples = 8;

/// The transform at one frequency, for any values at some sample times.
///
/// Where the samples are evenly spread, C is taken to be a cubic in ln t through the nearest four.
/// Elsewhere, and before the first sample after t = 0, it is taken to be a straight line. After the
/// last sample it is taken to go on as an exponential.
class FourierWeights {
 public:
  /// The times rise from 0, and there are at least five. They must outlive this object.
  FourierWeights(std::span<const double> times, double omega);

  [[nodiscard]] std::complex<double> operator()(std::span<const double> values) const;

  /// The error that comes from knowing C only at the samples, of which it needs
  /// kFewestFourierSamples.
  [[nodiscard]] double sampling_error(std::span<const double> values) const;

 private:
  /// The part of that error which the straight lines and the exponential cause. It assumes that C
  /// is a sum of falling exponentials, as it is in equilibrium.
  [[nodiscard]] double unsampled_error(std::span<const double> values) const;
  void add_cubic(std::size_t interval, std::size_t first_node);
  /// The part of the transform that comes after the last sample.
  [[nodiscard]] std::complex<double> tail(std::span<const double> values) const;

  std::span<const double> times_;
  double omega_;
  std::size_t halfway_;    ///< The last sample up to half the last time. The slope of the tail is
                           ///< taken from it.
  std::size_t first_ = 0;  ///< The sample of the first weight. Until then exp(i omega t) is 1.
  std::vector<std::complex<double>> weights_;
  std::vector<std::size_t>
      straight_;  ///< The intervals that are straight lines, by their first sample.
};

}  // namespace eastsim::stats

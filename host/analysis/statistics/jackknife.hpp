// Standard errors of any function of sums over replicas, in memory that does not grow with them.
#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "base/estimate.hpp"

namespace eastsim::stats {

/// The sums over all replicas, or over all but one block of them.
class Sums {
 public:
  Sums(const double* all, const double* left_out, double replicas)
      : all_(all), left_out_(left_out), replicas_(replicas) {}

  double operator[](std::size_t i) const {
    return left_out_ != nullptr ? all_[i] - left_out_[i] : all_[i];
  }
  [[nodiscard]] double replicas() const { return replicas_; }
  [[nodiscard]] double mean(std::size_t i) const { return (*this)[i] / replicas_; }

 private:
  const double* all_;
  const double* left_out_;
  double replicas_;
};

/// A blocked jackknife. Replicas are dealt in turn to at most 1024 blocks, and each block is left
/// out once.
class Jackknife {
 public:
  /// `width` values come from each replica.
  explicit Jackknife(std::size_t width);

  /// The number of blocks. Replicas with very many values get fewer, to save memory.
  static std::size_t most_blocks(std::size_t width);

  void add(std::span<const double> values);

  [[nodiscard]] std::uint64_t replicas() const { return replicas_; }
  [[nodiscard]] Sums sums() const { return {all_.data(), nullptr, static_cast<double>(replicas_)}; }

  /// Evaluates a function of the sums, with its standard error. The error is kNone if the function
  /// is not finite for some block left out.
  template <class Function>
  [[nodiscard]] Estimate estimate(Function function) const {
    const double value = function(sums());
    if (!std::isfinite(value)) return {};
    if (blocks_.size() < 2) return {value, kNone};
    const double unit = unit_for(value);
    double sum = 0;
    double squares = 0;
    for (std::size_t block = 0; block < blocks_.size(); ++block) {
      const double shift = (function(without(block)) - value) / unit;
      sum += shift;
      squares += shift * shift;
    }
    return {value, unit * error_from(sum, squares)};
  }

  /// The same for a function that gives many values at once.
  [[nodiscard]] std::vector<Estimate> estimates(
      const std::function<std::vector<double>(const Sums&)>& function) const;

  [[nodiscard]] Estimate mean(std::size_t i, double scale = 1) const;
  [[nodiscard]] Estimate ratio(std::size_t above, std::size_t below, double scale = 1) const;

 private:
  [[nodiscard]] double error_from(double shifts, double squares) const;
  [[nodiscard]] Sums without(std::size_t block) const;

  std::size_t most_blocks_;
  std::vector<double> all_;
  std::vector<std::vector<double>> blocks_;
  std::uint64_t replicas_ = 0;
};

/// The unbiased variance over replicas, from the sums of a value and of its square.
double variance(const Sums& sums, std::size_t value, std::size_t square);

}  // namespace eastsim::stats

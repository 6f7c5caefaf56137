// The paper's coarsening recursion, G(n+1) - 1 = (G(n) - 1) exp H(n), in closed form.
//
// With -ln(1 - G(0)) = sum of a_d z^d, removing every domain up to length D leaves
// 1 - G = exp(-sum over d > D of a_d z^d), whatever the stages in which that happened.
#pragma once

#include <cstddef>
#include <vector>

#include "theory/series.hpp"

namespace eastsim::theory {

/// The longest length that has gone before stage n, in the family with ratio `a`; a = 1 is the
/// paste-all model.
double removed_before(double a, unsigned stage);

class Coarsening {
 public:
  /// From equilibrium at eps0.
  explicit Coarsening(double eps0);
  /// From P(1), P(2), …, which are scaled to sum to 1.
  explicit Coarsening(const std::vector<double>& start);

  /// Exact, with no truncation. Quickest when asked in rising order.
  double mean_length(std::size_t removed);

  /// A length beyond which no probability is resolved.
  double reach(std::size_t removed);

  /// P(1), P(2), … up to `longest`. It ends earlier where rounding would show in nine digits.
  std::vector<double> distribution(std::size_t removed, std::size_t longest);

  /// Does at once the work that calls up to this length would do piecemeal.
  void prepare(std::size_t longest);

 private:
  /// d a_d
  [[nodiscard]] long double weight(std::size_t d) const;

  long double down_share_ = 0;  ///< of an equilibrium start
  Series start_;                ///< of any other
  Series weights_;
  long double start_mean_ = 0;
  std::size_t summed_ = 0;
  long double sum_ = 0;  ///< of a_d up to d = summed_
};

/// The exact solution at eps = 0, from up-spins at density c0: the density, and P(d).
double frozen_density(double c0, double time);
double frozen_distribution(double c0, double time, unsigned length);

/// The limit of the rescaled distribution: rho(x - 1) / x, with Dickman's rho.
double scaling_function(double x);

}  // namespace eastsim::theory

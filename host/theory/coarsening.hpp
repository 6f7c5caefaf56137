// The paper's coarsening recursion, G(n+1) - 1 = (G(n) - 1) exp H(n), in closed form.
//
// With -ln(1 - G(0)) = sum of a_d z^d, removing every domain up to length D leaves
// 1 - G = exp(-sum over d > D of a_d z^d), whatever the stages in which that happened.
#pragma once

#include <cstddef>
#include <vector>

#include "theory/series.hpp"

namespace eastsim::theory {

/// The longest length that has been removed before stage n, in the family of models with ratio `a`.
/// The paste-all model has a = 1.
double removed_before(double a, unsigned stage);

class Coarsening {
 public:
  /// Starts from equilibrium at eps0.
  explicit Coarsening(double eps0);
  /// Starts from the distribution P(1), P(2), …, which is scaled to sum to 1.
  explicit Coarsening(const std::vector<double>& start);

  /// The mean length once all domains up to length `removed` have gone. It is exact, and is
  /// quickest if `removed` rises from call to call.
  double mean_length(std::size_t removed);

  /// A length beyond which every probability is too small to resolve.
  double reach(std::size_t removed);

  /// Returns P(1), P(2), … up to `longest`. The list ends earlier where rounding would show in the
  /// first nine digits.
  std::vector<double> distribution(std::size_t removed, std::size_t longest);

  /// Does in one step the work that calls up to this length would otherwise do bit by bit.
  void prepare(std::size_t longest);

 private:
  /// Returns d times a_d.
  [[nodiscard]] long double weight(std::size_t d) const;

  long double down_share_ = 0;  ///< The share of down-spins, if the start is an equilibrium.
  Series start_;                ///< The weights of any other start.
  Series weights_;
  long double start_mean_ = 0;
  std::size_t summed_ = 0;
  long double sum_ = 0;  ///< The sum of a_d up to d = summed_.
};

/// The exact solution at eps = 0, starting from up-spins at density c0. These give the density and
/// P(d).
double frozen_density(double c0, double time);
double frozen_distribution(double c0, double time, unsigned length);

/// The limit of the rescaled distribution, rho(x - 1) / x, where rho is Dickman's function.
double scaling_function(double x);

}  // namespace eastsim::theory

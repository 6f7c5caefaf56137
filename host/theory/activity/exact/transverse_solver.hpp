// Linear equations at right angles to a vector that is close to the leading one.
#pragma once

#include "theory/activity/exact/matrix.hpp"

namespace eastsim::activity {

/// Solves (level - H) x = source at right angles to a normalised vector, by conjugate gradients.
/// Eigen's has no place for that projection in its residual, where rounding would pile up.
class TransverseSolver {
 public:
  /// All its solutions together may take `most_products` products with the matrix.
  TransverseSolver(const BiasedMatrix& matrix, double least_pivot, double most_products)
      : matrix_(matrix), least_pivot_(least_pivot), products_left_(most_products) {}

  struct Outcome {
    VectorXd x;
    bool has_converged = false;
    /// A direction in which H is above the level, if one was met. The solution then stopped there.
    VectorXd uphill = {};
  };

  /// It has converged when the norm of the residual is at most `enough`.
  Outcome solve(const VectorXd& vector, double level, VectorXd source, double enough);

  [[nodiscard]] bool is_exhausted() const { return products_left_ <= 0; }

 private:
  const BiasedMatrix& matrix_;
  double least_pivot_;  ///< The least divisor in the preconditioner, which is the diagonal.
  double products_left_;
};

/// Removes from `other` its part along a normalised vector.
inline void project_out(const VectorXd& vector, VectorXd& other) {
  other -= vector.dot(other) * vector;
}

}  // namespace eastsim::activity

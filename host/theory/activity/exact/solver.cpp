#include <limits>
#include <utility>

#include "theory/activity/exact/leading_vector.hpp"
#include "theory/activity/solvers.hpp"

namespace eastsim::activity {
namespace {

class ExactSolver {
 public:
  explicit ExactSolver(const Problem& problem)
      : problem_(problem),
        matrix_(problem),
        most_products_(std::clamp(4e9 / static_cast<double>(matrix_.size()), 2e4, 4e5)) {}

  Solution solve(double tolerance) {
    std::optional<VectorXd> leading =
        problem_.s == 0 ? matrix_.equilibrium() : leading_vector(matrix_, most_products_);
    if (!leading) return {.shortfall = Shortfall::rounding};
    leading_ = std::move(*leading);
    solution_ = matrix_.measure(leading_);
    if (problem_.s != 0 && !polish(tolerance)) return {.shortfall = Shortfall::rounding};
    if (!add_response()) {
      solution_.variance = kNone;
      solution_.shortfall = Shortfall::rounding;
    }
    return solution_;
  }

 private:
  /// Takes Newton's steps. A small residual says little if the gap is small too, but the length of
  /// a step measures the error that it corrects.
  bool polish(double tolerance) {
    for (int round = 0; round < 4; ++round) {
      const VectorXd residual = matrix_.times(leading_, solution_.theta);
      const std::optional<VectorXd> step = solve_beside(residual, 1e-4);
      if (!step) return false;
      leading_ = (leading_ + *step).normalized();
      solution_ = matrix_.measure(leading_);
      if (residual.dot(*step) <= tolerance * std::abs(solution_.theta) &&
          step->norm() <= 1e-5 * std::sqrt(solution_.density())) {
        return true;
      }
    }
    return false;
  }

  bool add_response() {
    const VectorXd slope = matrix_.slope_times(leading_);
    // The equation is solved so precisely that no slow mode, with its large share of theta'', can
    // hide in the residual.
    const std::optional<VectorXd> response = solve_beside(slope, 1e-9);
    if (!response) return false;
    const double yield = slope.dot(*response);
    solution_.variance += 2 * yield;
    // The gap of the modes that matter is the yield over the response's squared norm.
    const double rounding = std::numeric_limits<double>::epsilon() *
                            leading_.cwiseAbs2().dot(matrix_.diagonal().cwiseAbs());
    return rounding * response->squaredNorm() <= kVarianceTolerance / 10 * yield;
  }

  /// Solves (theta - H) x = source at right angles to the leading vector, by conjugate gradients.
  /// Eigen's has no place for that projection in its residual, where rounding would pile up.
  [[nodiscard]] std::optional<VectorXd> solve_beside(const VectorXd& source,
                                                     double precision) const {
    const auto project = [&](VectorXd& vector) { vector -= leading_.dot(vector) * leading_; };
    VectorXd residual = source;
    project(residual);
    project(residual);
    const double enough = precision * residual.norm();
    const double least_pivot = 0.1 * std::min(1.0, problem_.eps);
    const VectorXd inverse =
        (solution_.theta - matrix_.diagonal().array()).max(least_pivot).inverse();
    VectorXd x = VectorXd::Zero(residual.size());
    VectorXd direction = x;
    VectorXd work;
    double fit = 1;
    for (double products = 0; residual.norm() > enough; ++products) {
      work = inverse.cwiseProduct(residual);
      project(work);
      const double before = std::exchange(fit, residual.dot(work));
      direction = work + fit / before * direction;
      matrix_.multiply(direction, solution_.theta, -1, 0, work);
      const double curvature = direction.dot(work);
      if (products > most_products_ || !(curvature > 0)) return std::nullopt;
      x += fit / curvature * direction;
      residual -= fit / curvature * work;
      project(residual);
    }
    return x;
  }

  Problem problem_;
  BiasedMatrix matrix_;
  double most_products_;  ///< The most matrix products for one eigenvector or one equation.
  VectorXd leading_;
  Solution solution_;
};

}  // namespace

Solution solve_exactly(const Problem& problem, const Accuracy& accuracy) {
  return ExactSolver(problem).solve(accuracy.tolerance);
}

double exact_bytes(const Problem& problem) {
  const double configurations = std::exp2(problem.coupled_sites());
  if (!problem.lattice.periodic) return leading_vector_bytes(configurations);
  return 4 * configurations + leading_vector_bytes(configurations / problem.lattice.sites);
}

}  // namespace eastsim::activity

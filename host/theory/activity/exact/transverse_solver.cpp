#include "theory/activity/exact/transverse_solver.hpp"

#include <utility>

namespace eastsim::activity {

TransverseSolver::Outcome TransverseSolver::solve(const VectorXd& vector, double level,
                                                  VectorXd source, double enough) {
  VectorXd residual = std::move(source);
  project_out(vector, residual);
  project_out(vector, residual);
  const VectorXd inverse = (level - matrix_.diagonal().array()).max(least_pivot_).inverse();
  Outcome outcome{VectorXd::Zero(residual.size())};
  VectorXd direction = outcome.x;
  VectorXd work;
  double fit = 1;
  while (residual.norm() > enough) {
    if (--products_left_ < 0) return outcome;
    work = inverse.cwiseProduct(residual);
    project_out(vector, work);
    const double before = std::exchange(fit, residual.dot(work));
    direction = work + fit / before * direction;
    matrix_.multiply(direction, level, -1, 0, work);
    const double curvature = direction.dot(work);
    if (!(curvature > 0)) {
      outcome.uphill = std::move(direction);
      return outcome;
    }
    outcome.x += fit / curvature * direction;
    residual -= fit / curvature * work;
    project_out(vector, residual);
  }
  outcome.has_converged = true;
  return outcome;
}

}  // namespace eastsim::activity

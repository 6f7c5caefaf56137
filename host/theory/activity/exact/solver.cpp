// A small residual does not bound the error of a vector where the gap is small too. So the solver
// measures the gap, refines the vector by Newton's method, and takes as each value's error the
// change that the last step made, plus the change that rounding could make.
#include <limits>
#include <random>
#include <utility>

#include "theory/activity/error_bounds.hpp"
#include "theory/activity/exact/leading_vector.hpp"
#include "theory/activity/exact/transverse_solver.hpp"
#include "theory/activity/solvers.hpp"

namespace eastsim::activity {
namespace {

constexpr int kMostRounds = 100;
/// The most steps that are taken once the gap is known. Each gains several digits.
constexpr int kMostFineSteps = 4;
/// Rounding is imitated by random errors that are this many times as large as the real ones can be.
constexpr double kRoundingMargin = 16;

class ExactSolver {
 public:
  ExactSolver(const Problem& problem, const Accuracy& accuracy)
      : problem_(problem),
        accuracy_(accuracy),
        matrix_(problem),
        equations_(matrix_, 0.1 * std::min(1.0, problem.eps),
                   std::clamp(4e9 / static_cast<double>(matrix_.size()), 4e4, 4e5)) {}

  Solution solve() {
    take(problem_.s == 0 ? matrix_.equilibrium() : leading_vector(matrix_));
    if (problem_.s == 0) return without_bias();
    if (find_gap()) return with_all_values();
    // The state is one of several that rounding cannot tell apart, but they may share their theta.
    lift_ = accuracy_.tolerance / 2 * std::abs(solution_.theta);
    const double error = find_gap() ? 2 * lift_ : HUGE_VAL;
    return checked(only_theta(error));
  }

 private:
  using Outcome = TransverseSolver::Outcome;

  void take(const VectorXd& vector) {
    // The leading vector is positive, so to drop the signs can only bring this one closer to it.
    leading_ = vector.cwiseAbs().normalized();
    solution_ = matrix_.measure(leading_);
  }

  Outcome solve_for(VectorXd source, double enough) {
    return equations_.solve(leading_, solution_.theta + lift_, std::move(source), enough);
  }

  [[nodiscard]] Solution checked(const ErrorBounds& errors) const {
    return supported_part(solution_, errors, accuracy_, Shortfall::rounding);
  }

  /// Equilibrium is known exactly, and only its response needs the gap.
  Solution without_bias() {
    const Outcome probe = probe_gap();
    return checked({.variance = probe.has_converged ? add_response(0) : HUGE_VAL});
  }

  /// Climbs until no state is left above this one, and sets the gap. Returns false if rounding
  /// hides the gap.
  bool find_gap() {
    for (int round = 0; round < kMostRounds && !equations_.is_exhausted(); ++round) {
      VectorXd residual = matrix_.residual(leading_, solution_.theta).value;
      project_out(leading_, residual);
      const double enough = 1e-4 * residual.norm();
      const Outcome step = solve_for(residual, enough);
      take(leading_ + step.x);
      if (step.uphill.size() != 0) {
        if (!climb(step.uphill)) return false;
      } else if (lift_ > 0 ? residual.dot(step.x) < lift_ / 10 : step.x.norm() < 1e-4) {
        const Outcome probe = probe_gap();
        if (probe.uphill.size() == 0) return probe.has_converged;
        if (!climb(probe.uphill)) return false;
      }
    }
    return false;
  }

  /// Every mode has a part of about 1 in a random source, so the slowest one dominates the
  /// solution, and any that lies above the state shows as a way uphill. It has converged only if
  /// the gap that it sets stands clear of rounding.
  Outcome probe_gap() {
    const VectorXd source = random_vector();
    Outcome probe = solve_for(source, 0.003);
    gap_ = 0.1 / probe.x.norm();
    probe.has_converged =
        probe.has_converged && source.dot(probe.x) >= 30 * rounding_along(probe.x);
    return probe;
  }

  /// Moves to the best mixture of the state and a direction. Returns false if only rounding made
  /// that direction seem to lead uphill, which it does time after time.
  bool climb(VectorXd direction) {
    project_out(leading_, direction);
    direction.normalize();
    const VectorXd image = matrix_.times(direction, solution_.theta);
    const double excess = direction.dot(image);
    const double coupling = direction.dot(matrix_.residual(leading_, solution_.theta).value);
    const double angle = std::atan2(2 * coupling, -excess) / 2;
    const double before = solution_.theta;
    const double rounding = rounding_along(direction);
    take(std::cos(angle) * leading_ + std::sin(angle) * direction);
    idle_climbs_ = solution_.theta - before > rounding ? 0 : idle_climbs_ + 1;
    return idle_climbs_ < 8;
  }

  Solution with_all_values() {
    for (int steps = 1;; ++steps) {
      const BiasedMatrix::Residual residual = matrix_.residual(leading_, solution_.theta);
      const double enough = gap_ * negligible_change();
      const Outcome step = solve_for(residual.value, enough);
      const Outcome noise =
          solve_for(kRoundingMargin * residual.rounding.cwiseProduct(random_vector()), enough);
      if (!step.has_converged || !noise.has_converged) return checked(only_theta(HUGE_VAL));
      const Solution before = solution_;
      take(leading_ + step.x);
      ErrorBounds errors = difference_between(before, solution_);
      errors += difference_between(solution_, matrix_.measure((leading_ + noise.x).normalized()));
      errors.variance = add_response(source_of(step.x).norm() + source_of(noise.x).norm());
      const Solution supported = checked(errors);
      if (supported.shortfall == Shortfall::none || steps == kMostFineSteps) return supported;
    }
  }

  /// A change of the vector that is this short shows in no value, whatever its direction.
  [[nodiscard]] double negligible_change() const {
    const double means = std::sqrt(solution_.density() + kLeastDensity);
    const double flips =
        solution_.flips / (problem_.hop() * problem_.site_norm() + solution_.flips);
    return 1e-3 * accuracy_.of_means() * std::min(1.0, std::abs(problem_.s)) *
           std::min(means, flips);
  }

  /// (H' - theta') times a vector. For the leading vector it is the source of the response.
  [[nodiscard]] VectorXd source_of(const VectorXd& vector) const {
    VectorXd source = matrix_.slope_times(vector) + solution_.flips * vector;
    project_out(leading_, source);
    return source;
  }

  /// Completes the variance, and returns its error, given that of the response's source.
  double add_response(double source_error) {
    const VectorXd source = source_of(leading_);
    const Outcome response = solve_for(source, std::sqrt(1e-10 * gap_ * solution_.variance));
    if (!response.has_converged) return HUGE_VAL;
    solution_.variance += 2 * source.dot(response.x);
    return 4 * source_error * response.x.norm() + 2 * source_error * source_error / gap_ +
           8 * rounding_along(response.x);
  }

  /// The error that rounding makes in x (theta - H) x.
  [[nodiscard]] double rounding_along(const VectorXd& x) const {
    return std::numeric_limits<double>::epsilon() *
           (x.array().square() * (matrix_.diagonal().array().abs() + std::abs(solution_.theta)))
               .sum();
  }

  /// Its elements are uniform between -1 and 1, and the same on every machine.
  VectorXd random_vector() {
    VectorXd vector(matrix_.size());
    for (double& element : vector) element = std::ldexp(static_cast<double>(random_()), -63) - 1;
    return vector;
  }

  Problem problem_;
  Accuracy accuracy_;
  BiasedMatrix matrix_;
  TransverseSolver equations_;
  std::mt19937_64 random_;  // NOLINT(cert-msc32-c,cert-msc51-cpp): a row has to be reproducible.
  VectorXd leading_;
  Solution solution_;
  double gap_ = 0;  ///< A lower estimate of the distance from theta to the next eigenvalue.
  /// Equations are solved at this much above theta, so that levels closer than that do not count.
  double lift_ = 0;
  int idle_climbs_ = 0;
};

}  // namespace

Solution solve_exactly(const Problem& problem, const Accuracy& accuracy) {
  return ExactSolver(problem, accuracy).solve();
}

double exact_bytes(const Problem& problem) {
  const double configurations = std::exp2(problem.coupled_sites());
  if (!problem.lattice.periodic) return leading_vector_bytes(configurations);
  if (problem.lattice.is_graph()) return 16 * configurations + leading_vector_bytes(configurations);
  return 4 * configurations + leading_vector_bytes(configurations / problem.lattice.sites);
}

}  // namespace eastsim::activity

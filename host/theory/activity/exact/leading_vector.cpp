#include "theory/activity/exact/leading_vector.hpp"

#include <Spectra/SymEigsSolver.h>

#include <optional>

namespace eastsim::activity {
namespace {

/// A Chebyshev polynomial of H that is small up to a little below `reached`, and rises from there.
/// Lanczos then needs few vectors, and spends little on keeping them orthogonal.
class RisingFilter {
 public:
  using Scalar = double;

  /// `reached` is a Rayleigh quotient, and so at most theta.
  RisingFilter(const BiasedMatrix& matrix, double reached, int degree)
      : matrix_(matrix), degree_(degree) {
    const double margin = 1.0 / (degree * degree);
    half_width_ = (reached - matrix.floor()) * (1 - margin) / 2;
    centre_ = matrix.floor() + half_width_;
  }

  [[nodiscard]] Index rows() const { return matrix_.size(); }
  [[nodiscard]] Index cols() const { return matrix_.size(); }

  void perform_op(const double* in, double* out) const {
    VectorXd before = Eigen::Map<const VectorXd>(in, rows());
    VectorXd term = matrix_.times(before, centre_) / half_width_;
    for (int k = 1; k < degree_; ++k) {
      matrix_.multiply(term, centre_, 2 / half_width_, -1, before);
      term.swap(before);
    }
    Eigen::Map<VectorXd>(out, rows()) = term;
  }

 private:
  const BiasedMatrix& matrix_;
  int degree_;
  double half_width_, centre_;
};

Index lanczos_vectors(double states) {
  return static_cast<Index>(std::min(states, std::clamp(4e6 / states, 10.0, 24.0)));
}

double quotient(const BiasedMatrix& matrix, const VectorXd& vector) {
  return vector.dot(matrix.times(vector, 0)) / vector.squaredNorm();
}

std::optional<VectorXd> run_lanczos(const BiasedMatrix& matrix, double reached, int degree,
                                    VectorXd& start, Index restarts, double tolerance) {
  // Spectra loses orthogonality if its start is all but an eigenvector.
  Index fastest = 0;
  matrix.diagonal().minCoeff(&fastest);
  start[fastest] += 0.1;
  RisingFilter filter(matrix, reached, degree);
  Spectra::SymEigsSolver<RisingFilter> solver(filter, 1, lanczos_vectors(start.size()));
  solver.init(start.data());
  solver.compute(Spectra::SortRule::LargestAlge, restarts, tolerance);
  if (solver.info() != Spectra::CompInfo::Successful) return std::nullopt;
  const VectorXd vector = solver.eigenvectors().col(0);
  return vector / std::copysign(vector.norm(), vector.sum());
}

}  // namespace

VectorXd leading_vector(const BiasedMatrix& matrix) {
  if (matrix.size() == 1) return matrix.emptiest();
  VectorXd start = matrix.equilibrium();
  double reached = std::max(quotient(matrix, start), matrix.diagonal().maxCoeff());
  // A vector that holds both phases overlaps the leading one on either side of the transition.
  start += matrix.emptiest();
  // A rough vector comes first, because a steep filter needs a close bound or it would overflow.
  if (std::optional<VectorXd> rough = run_lanczos(matrix, reached, 4, start, 1000, 1e-3)) {
    start = std::move(*rough);
    reached = std::max(reached, quotient(matrix, start));
  }
  return run_lanczos(matrix, reached, 20, start, 24, 1e-10).value_or(start.normalized());
}

double leading_vector_bytes(double states) {
  // A restart copies half of the Lanczos vectors.
  return sizeof(double) * states * (1.5 * static_cast<double>(lanczos_vectors(states)) + 7);
}

}  // namespace eastsim::activity

#include "theory/activity/dmrg/algebra.hpp"

#include <Eigen/Eigenvalues>
#include <Eigen/QR>

namespace eastsim::activity {

Spectrum spectrum_of(const MatrixXd& matrix) {
  const Eigen::SelfAdjointEigenSolver<MatrixXd> solver(matrix);
  return {solver.eigenvalues().reverse(), solver.eigenvectors().rowwise().reverse()};
}

MatrixXd compressed(const MatrixXd& rows) {
  const Eigen::HouseholderQR<MatrixXd> factors(rows);
  return factors.matrixQR()
      .topRows(std::min(rows.rows(), rows.cols()))
      .triangularView<Eigen::Upper>();
}

MatrixXd orthonormal_span(const MatrixXd& columns) {
  const Eigen::HouseholderQR<MatrixXd> factors(columns);
  return factors.householderQ() *
         MatrixXd::Identity(columns.rows(), std::min(columns.rows(), columns.cols()));
}

// Pivoted QR of the transpose finds nearly the span of the leading singular vectors, in a fraction
// of an SVD's time. A density matrix would lose the weights below 1e-16.
Truncation truncated_span(const MatrixXd& columns, Index most) {
  const Eigen::ColPivHouseholderQR<MatrixXd> factors(columns.transpose());
  Index kept = std::min(columns.rows(), columns.cols());
  const MatrixXd triangle = factors.matrixQR().topRows(kept).triangularView<Eigen::Upper>();
  double left_out = 0;
  for (; kept > 1; --kept) {
    const double weight = triangle.row(kept - 1).squaredNorm();
    if (kept <= most && left_out + weight > 1) break;
    left_out += weight;
  }
  return {orthonormal_span(factors.colsPermutation() * triangle.topRows(kept).transpose()),
          left_out};
}

}  // namespace eastsim::activity

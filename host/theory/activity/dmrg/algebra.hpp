// The dense algebra of a sweep.
#pragma once

#include <Eigen/Core>

#include "theory/activity/dmrg/product_kernel.hpp"

namespace eastsim::activity {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

/// Adds the product of `left` and `right` to `out`. They may be matrices, blocks or transposes, but
/// not unevaluated expressions.
template <class Left, class Right>
void add_product(Eigen::Ref<MatrixXd> out, const Left& left, const Right& right) {
  add_strided_product(
      {left.rows(), left.cols(), right.cols()}, {left.data(), left.rowStride(), left.colStride()},
      {right.data(), right.rowStride(), right.colStride()}, out.data(), out.outerStride());
}

template <class Left, class Right>
MatrixXd product(const Left& left, const Right& right) {
  MatrixXd out = MatrixXd::Zero(left.rows(), right.cols());
  add_product(out, left, right);
  return out;
}

/// The eigenvalues and eigenvectors of a symmetric matrix, largest first. spectrum_of() reads only
/// the matrix's lower triangle.
struct Spectrum {
  VectorXd levels;
  MatrixXd vectors;
};
Spectrum spectrum_of(const MatrixXd& matrix);

/// A matrix with the same inner products between its columns, and no more rows than columns.
MatrixXd compressed(const MatrixXd& rows);

/// Orthonormal columns that span the given ones.
MatrixXd orthonormal_span(const MatrixXd& columns);

/// Orthonormal columns that nearly span the given ones. The squared norm that they leave out is at
/// most 1, unless that would take more than `most` columns.
struct Truncation {
  MatrixXd span;
  double left_out;
};
Truncation truncated_span(const MatrixXd& columns, Index most);

}  // namespace eastsim::activity

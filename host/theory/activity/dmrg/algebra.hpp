// The dense algebra of a sweep.
#pragma once

#include <Eigen/Core>

#include "theory/activity/dmrg/product_kernel.hpp"

namespace eastsim::activity {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

/// out += left right, for any matrices, blocks or transposes that lie in memory.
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

/// Of the symmetric matrix whose lower triangle is given, from the largest eigenvalue down.
struct Spectrum {
  VectorXd levels;
  MatrixXd vectors;
};
Spectrum spectrum_of(const MatrixXd& matrix);

/// A matrix with the same inner products between its columns, and no more rows than columns.
MatrixXd compressed(const MatrixXd& rows);

/// Orthonormal columns that span the given ones.
MatrixXd orthonormal_span(const MatrixXd& columns);

/// Orthonormal columns whose span leaves out at most 1 of the given ones' squared norm, unless that
/// takes more than `most`.
struct Truncation {
  MatrixXd span;
  double left_out;
};
Truncation truncated_span(const MatrixXd& columns, Index most);

}  // namespace eastsim::activity

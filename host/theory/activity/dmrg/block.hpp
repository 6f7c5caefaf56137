// A block is one end of an open chain, in a basis of a few states.
//
// A vector for a block and its next site has two halves: the block's states with that site down,
// and then with it up. Left and right blocks are mirror images, so the same code serves both.
#pragma once

#include "theory/activity/dmrg/algebra.hpp"
#include "theory/activity/problem.hpp"

namespace eastsim::activity {

/// The f of a site next to a block is alone + inner m + outer n + both m n. Here m is the spin of
/// its neighbour inside the block, and n that of its other neighbour.
struct Couplings {
  double alone, inner, outer, both;

  [[nodiscard]] bool feels_inner() const { return inner != 0 || both != 0; }
};

/// One site's part of H or of its derivative, without f.
struct SpinMatrix {
  double down, up, hop;
};

/// The terms of H or of H' that lie within a block. An empty matrix stands for zero.
struct BlockTerms {
  /// The block's own terms. For H it is only the diagonal, as a column, since the basis
  /// diagonalises H.
  MatrixXd inside;
  MatrixXd if_next_up;  ///< The terms that are added if the next site is up.
};

enum class Operator { matrix, slope };

struct Block {
  MatrixXd basis;  ///< Its states, in terms of the previous block's states and its own last site.
  /// The operator n of its last site. It is empty if the next site does not feel that one.
  MatrixXd edge_up;
  BlockTerms matrix;
  BlockTerms slope;  ///< The terms of H'. They are empty until add_slope() has been called.

  [[nodiscard]] Index size() const { return matrix.inside.rows(); }
  [[nodiscard]] const BlockTerms& terms(Operator sum) const {
    return sum == Operator::matrix ? matrix : slope;
  }
};

/// The left or the right end of a problem's chain, and how blocks grow from it.
class ChainEnd {
 public:
  enum Side { left, right };
  ChainEnd(const Problem& problem, Side side);

  /// The block of no sites. The lone spin is part of the right one.
  [[nodiscard]] const Block& boundary() const { return boundary_; }
  [[nodiscard]] const Couplings& couplings() const { return couplings_; }

  /// Applies the terms of a block and its next site to each column. In the last `beyond_up`
  /// columns, the site beyond that one is up.
  [[nodiscard]] MatrixXd apply(const Block& block, Operator sum,
                               const Eigen::Ref<const MatrixXd>& columns,
                               Index beyond_up = 0) const;
  /// The diagonal of the matrix that apply() uses for H.
  [[nodiscard]] VectorXd diagonal(const Block& block, bool beyond_up) const;

  /// The block with one more site, whose states span these orthonormal columns.
  [[nodiscard]] Block grown(const Block& block, const MatrixXd& span) const;
  /// Gives `next`, which grew from `block`, its terms of H'. `block` must have its own already.
  void add_slope(const Block& block, Block& next) const;

 private:
  [[nodiscard]] const SpinMatrix& spin(Operator sum) const {
    return sum == Operator::matrix ? spin_ : slope_;
  }
  [[nodiscard]] MatrixXd if_next_up(const Block& block, Operator sum, const MatrixXd& basis) const;

  Couplings couplings_;
  SpinMatrix spin_, slope_;
  Block boundary_;
};

}  // namespace eastsim::activity

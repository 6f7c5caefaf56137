// One end of an open chain, in a basis of a few states.
//
// A vector of a block and the site next to it has the block's states with that site down, and then
// with it up. Left and right blocks are mirror images, so the same code serves both.
#pragma once

#include "theory/activity/dmrg/algebra.hpp"
#include "theory/activity/problem.hpp"

namespace eastsim::activity {

/// The f of a site next to a block: alone + inner m + outer n + both m n, where m is its neighbour
/// in the block and n the other.
struct Couplings {
  double alone, inner, outer, both;

  [[nodiscard]] bool feels_inner() const { return inner != 0 || both != 0; }
};

/// One site's part of H or of its derivative, without f.
struct SpinMatrix {
  double down, up, hop;
};

/// What a sum over the sites has in a block. An empty matrix is zero.
struct BlockTerms {
  MatrixXd inside;      ///< for H, just its diagonal as a column: the basis leaves nothing else
  MatrixXd if_next_up;  ///< what is added if the next site is up
};

enum class Operator { matrix, slope };

struct Block {
  MatrixXd basis;    ///< its states, in those of the block before and its own last site
  MatrixXd edge_up;  ///< n of that site; empty if the next does not feel it
  BlockTerms matrix;
  BlockTerms slope;  ///< empty until add_slope()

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

  /// The terms of a block and the next site, applied to each column. The site beyond is up in the
  /// last `beyond_up` of them.
  [[nodiscard]] MatrixXd apply(const Block& block, Operator sum,
                               const Eigen::Ref<const MatrixXd>& columns,
                               Index beyond_up = 0) const;
  /// The diagonal of that for H.
  [[nodiscard]] VectorXd diagonal(const Block& block, bool beyond_up) const;

  /// The block with one more site, whose states span these orthonormal columns.
  [[nodiscard]] Block grown(const Block& block, const MatrixXd& span) const;
  /// Gives the block that grew from `block` the terms of H', which that one must have.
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

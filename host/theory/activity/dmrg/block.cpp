#include "theory/activity/dmrg/block.hpp"

namespace eastsim::activity {
namespace {

Couplings couplings_of(const Problem& problem, ChainEnd::Side side) {
  const auto f = [&](unsigned inner, unsigned outer) {
    return side == ChainEnd::left ? problem.mobility(inner, outer) : problem.mobility(outer, inner);
  };
  const double both = (f(1, 1) - f(1, 0)) - (f(0, 1) - f(0, 0));
  // A sum of contributions has no joint term, though rounding may leave one.
  return {f(0, 0), f(1, 0) - f(0, 0), f(0, 1) - f(0, 0),
          std::abs(both) < 1e-15 * f(1, 1) ? 0 : both};
}

MatrixXd spun(const SpinMatrix& spin, const Eigen::Ref<const MatrixXd>& columns) {
  const Index half = columns.rows() / 2;
  MatrixXd out(columns.rows(), columns.cols());
  out.topRows(half) = spin.down * columns.topRows(half) + spin.hop * columns.bottomRows(half);
  out.bottomRows(half) = spin.hop * columns.topRows(half) + spin.up * columns.bottomRows(half);
  return out;
}

/// Views the columns with the two halves of each side by side, so that one product serves both.
Eigen::Map<MatrixXd> halves(MatrixXd& columns) {
  return {columns.data(), columns.rows() / 2, 2 * columns.cols()};
}

MatrixXd scalar(double value) { return MatrixXd::Constant(1, 1, value); }

}  // namespace

ChainEnd::ChainEnd(const Problem& problem, Side side)
    : couplings_(couplings_of(problem, side)),
      spin_{-problem.escape(false), -problem.escape(true), problem.hop()},
      slope_{0, 0, -problem.hop()},
      boundary_{.basis = {}, .edge_up = {}, .matrix = {scalar(0), {}}, .slope = {scalar(0), {}}} {
  if (couplings_.feels_inner()) boundary_.edge_up = scalar(side == left ? 1 : 0);
  if (side == left || !problem.has_lone_spin()) return;
  const LoneSpin lone = problem.lone_spin();
  boundary_.matrix = {scalar(couplings_.alone * lone.theta), scalar(couplings_.outer * lone.theta)};
  boundary_.slope = {scalar(-couplings_.alone * lone.flips),
                     scalar(-couplings_.outer * lone.flips)};
}

MatrixXd ChainEnd::apply(const Block& block, Operator sum,
                         const Eigen::Ref<const MatrixXd>& columns, Index beyond_up) const {
  const BlockTerms& terms = block.terms(sum);
  const Index size = block.size();
  const Index beyond_down = columns.cols() - beyond_up;
  MatrixXd flipped = spun(spin(sum), columns);
  MatrixXd out(columns.rows(), columns.cols());
  out.leftCols(beyond_down) = couplings_.alone * flipped.leftCols(beyond_down);
  out.rightCols(beyond_up) = (couplings_.alone + couplings_.outer) * flipped.rightCols(beyond_up);
  if (couplings_.feels_inner()) {
    flipped.leftCols(beyond_down) *= couplings_.inner;
    flipped.rightCols(beyond_up) *= couplings_.inner + couplings_.both;
    add_product(halves(out), block.edge_up, halves(flipped));
  }
  for (const Index first : {Index{0}, size}) {
    const auto half = columns.middleRows(first, size);
    if (sum == Operator::matrix) {
      out.middleRows(first, size) += terms.inside.col(0).asDiagonal() * half;
    } else {
      add_product(out.middleRows(first, size), terms.inside, half);
    }
  }
  if (terms.if_next_up.size() != 0) {
    add_product(out.bottomRows(size), terms.if_next_up, columns.bottomRows(size));
  }
  return out;
}

VectorXd ChainEnd::diagonal(const Block& block, bool beyond_up) const {
  const double n = beyond_up ? 1 : 0;
  VectorXd f = VectorXd::Constant(block.size(), couplings_.alone + n * couplings_.outer);
  if (couplings_.feels_inner())
    f += (couplings_.inner + n * couplings_.both) * block.edge_up.diagonal();
  VectorXd out(2 * block.size());
  out << block.matrix.inside + spin_.down * f, block.matrix.inside + spin_.up * f;
  if (block.matrix.if_next_up.size() != 0)
    out.tail(block.size()) += block.matrix.if_next_up.diagonal();
  return out;
}

MatrixXd ChainEnd::if_next_up(const Block& block, Operator sum, const MatrixXd& basis) const {
  if (couplings_.outer == 0 && couplings_.both == 0) return {};
  MatrixXd flipped = spun(spin(sum), basis);
  MatrixXd out = couplings_.outer * flipped;
  if (couplings_.both != 0) {
    flipped *= couplings_.both;
    add_product(halves(out), block.edge_up, halves(flipped));
  }
  return product(basis.transpose(), out);
}

Block ChainEnd::grown(const Block& block, const MatrixXd& span) const {
  const Spectrum spectrum =
      spectrum_of(product(span.transpose(), apply(block, Operator::matrix, span)));
  Block next;
  next.basis = product(span, spectrum.vectors);
  const MatrixXd& basis = next.basis;
  if (couplings_.feels_inner()) {
    next.edge_up =
        product(basis.bottomRows(block.size()).transpose(), basis.bottomRows(block.size()));
  }
  next.matrix = {spectrum.levels, if_next_up(block, Operator::matrix, basis)};
  return next;
}

void ChainEnd::add_slope(const Block& block, Block& next) const {
  next.slope = {product(next.basis.transpose(), apply(block, Operator::slope, next.basis)),
                if_next_up(block, Operator::slope, next.basis)};
}

}  // namespace eastsim::activity

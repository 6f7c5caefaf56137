#include "theory/activity/dmrg/mps.hpp"

#include <array>

#include "base/interruption.hpp"

namespace eastsim::activity {
namespace {

/// Rewrites the columns of a block and a site for a larger block. `within` gives the block's states
/// in the larger one.
MatrixXd embedded(const MatrixXd& within, const MatrixXd& columns) {
  MatrixXd out(2 * within.rows(), columns.cols());
  out << product(within, columns.topRows(within.cols())),
      product(within, columns.bottomRows(within.cols()));
  return out;
}

}  // namespace

Mps::Mps(const Problem& problem, const std::vector<double>& profile)
    : problem_(problem), behind_(problem, ChainEnd::left), ahead_(problem, ChainEnd::right) {
  const auto spin = [&](std::size_t site) {
    MatrixXd amplitudes(2, 1);
    amplitudes << std::sqrt(1 - profile[site]), std::sqrt(profile[site]);
    return amplitudes;
  };
  for (std::size_t site = profile.size() - 1; site >= 2; --site) ahead_.grow(spin(site));
  targets_.states = {spin(0) * spin(1).transpose()};
}

Mps Mps::joined(const Mps& first, const Mps& second) {
  Mps both = first;
  both.ahead_.blocks.resize(1);
  const std::array chains{&first, &second};
  std::array<MatrixXd, 2> within{MatrixXd::Ones(1, 1), MatrixXd::Ones(1, 1)};
  for (std::size_t length = 1; length < first.ahead_.blocks.size(); ++length) {
    for (std::size_t k = 0; k < 2; ++k) {
      within[k] = embedded(within[k], chains[k]->ahead_.blocks[length].basis);
    }
    MatrixXd columns(within[0].rows(), within[0].cols() + within[1].cols());
    columns << within[0], within[1];
    both.ahead_.grow(orthonormal_span(columns));
    for (MatrixXd& states : within)
      states = product(both.ahead_.blocks.back().basis.transpose(), states);
  }
  both.targets_ = {};
  for (std::size_t k = 0; k < 2; ++k) {
    both.targets_.states.emplace_back(
        embedded(within[k], chains[k]->targets_.states[0].transpose()).transpose());
  }
  return both;
}

void Mps::Stack::add_slopes() {
  for (std::size_t length = 1; length < blocks.size(); ++length) {
    if (blocks[length].slope.inside.size() == 0) end.add_slope(blocks[length - 1], blocks[length]);
  }
}

TruncationLoss Mps::sweep(const SweepSettings& sweep) {
  if (sweep.variance == 0) {
    targets_.response.resize(0, 0);
  } else if (targets_.response.size() == 0) {
    targets_.response.setZero(targets_.states[0].rows(), targets_.states[0].cols());
  }
  if (targets_.needs_slopes()) ahead_.add_slopes();
  const DavidsonLimits limits{sweep.steps, sweep.least_gain / bonds(),
                              0.1 * sweep.variance / bonds(),
                              sweep.least_pivot * std::min(1.0, problem_.eps)};
  TruncationLoss loss;
  while (true) {
    Interruption::poll();
    TwoSiteProblem{behind_.end, behind_.blocks.back(), ahead_.end, ahead_.blocks.back()}.improve(
        targets_, limits);
    if (ahead_.blocks.size() == 1) break;
    const double lost = step(sweep);
    loss = {loss.share + lost / bonds(), loss.is_capped || lost > 1};
  }
  std::swap(behind_, ahead_);
  targets_.change_each([](const MatrixXd& target) -> MatrixXd { return target.transpose(); });
  return loss;
}

double Mps::step(const SweepSettings& sweep) {
  // Each target is scaled so that a loss of 1 uses up the share of a bond. A weight below
  // kLeastWeight is only rounding.
  constexpr double kLeastWeight = 1e-29;
  // What a unit of discarded weight costs in theta. The factor is measured, because the truncation
  // overstates its loss.
  const double cost = 0.75 * problem_.site_norm() * bonds();
  const Index width = targets_.states[0].cols();
  const bool responds = targets_.response.size() != 0;
  MatrixXd all(targets_.states[0].rows(),
               width * (std::ssize(targets_.states) + (responds ? 1 : 0)));
  for (Index k = 0; k < std::ssize(targets_.states); ++k) {
    all.middleCols(k * width, width) =
        targets_.states[k] / std::sqrt(std::max(sweep.theta / cost, kLeastWeight));
  }
  if (responds) {
    const double least = kLeastWeight * targets_.response.squaredNorm();
    all.rightCols(width) =
        targets_.response / std::sqrt(std::max(sweep.variance / (2 * cost), least));
  }
  const Truncation kept = truncated_span(all, sweep.max_bond);
  behind_.grow(kept.span);
  if (targets_.needs_slopes())
    behind_.end.add_slope(behind_.blocks.end()[-2], behind_.blocks.back());

  const MatrixXd& basis = behind_.blocks.back().basis;
  const MatrixXd& next = ahead_.blocks.back().basis;
  targets_.change_each([&](const MatrixXd& target) {
    const MatrixXd rest = product(basis.transpose(), target);
    MatrixXd moved = MatrixXd::Zero(2 * rest.rows(), next.rows());
    add_product(moved.topRows(rest.rows()), rest.leftCols(next.cols()), next.transpose());
    add_product(moved.bottomRows(rest.rows()), rest.rightCols(next.cols()), next.transpose());
    return moved;
  });
  ahead_.blocks.pop_back();
  return kept.left_out;
}

// Measures by carrying the amplitudes themselves along the chain. A density matrix would round away
// the imbalance, which is of the order of s squared.
Solution Mps::measure() const {
  const Couplings& couplings = behind_.end.couplings();
  const double root = std::sqrt(problem_.eps);
  SiteSums sums(problem_);
  std::vector<double> profile;
  unsigned bond = 1;
  // Rows stand for the sites passed, with the last of them down and up; columns for the next site
  // and the block beyond it.
  const MatrixXd& centre = targets_.states[0];
  std::array<MatrixXd, 2> parts{MatrixXd::Zero(0, 2 * centre.cols()),
                                MatrixXd(1, 2 * centre.cols())};
  parts[1] << centre.row(0), centre.row(1);
  if (!is_at_left()) std::swap(parts[0], parts[1]);
  // The first site has the second, and the longest block, beyond it.
  MatrixXd first_up;
  if (ahead_.end.couplings().feels_inner()) {
    VectorXd up = VectorXd::Ones(centre.cols());
    up.head(centre.cols() / 2).setZero();
    first_up = up.asDiagonal();
  }
  for (std::size_t length = ahead_.blocks.size();; --length) {
    const bool is_first = length == ahead_.blocks.size();
    const MatrixXd& beyond_up = is_first ? first_up : ahead_.blocks[length].edge_up;
    const Index size = parts[0].cols() / 2;
    for (const int n : {0, 1}) {
      const auto mean_f = [&](const MatrixXd& a, const MatrixXd& b) {
        const double plain = (couplings.alone + n * couplings.inner) * a.cwiseProduct(b).sum();
        if (beyond_up.size() == 0) return plain;
        return plain +
               (couplings.outer + n * couplings.both) * a.cwiseProduct(product(b, beyond_up)).sum();
      };
      const MatrixXd down = parts[n].leftCols(size);
      const MatrixXd up = parts[n].rightCols(size);
      const MatrixXd imbalance = root * down - up;
      sums.add(mean_f(imbalance, imbalance), mean_f(down, up));
    }
    MatrixXd rows(parts[0].rows() + parts[1].rows(), 2 * size);
    rows << parts[0], parts[1];
    profile.push_back(rows.rightCols(size).squaredNorm());
    if (length == 0) break;
    if (!is_first) bond = std::max<unsigned>(bond, size);
    for (const int n : {0, 1}) {
      parts[n] = compressed(rows.middleCols(n * size, size));
      if (!is_first) parts[n] = product(parts[n], ahead_.blocks[length].basis.transpose());
    }
  }
  if (!is_at_left()) std::ranges::reverse(profile);
  if (problem_.has_lone_spin()) {
    sums.add_lone(std::lerp(problem_.mobility(0, 0), problem_.mobility(1, 0), profile.back()));
  }
  Solution solution = sums.solution(std::move(profile));
  solution.bond = bond;
  return solution;
}

}  // namespace eastsim::activity

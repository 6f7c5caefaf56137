// The slowest mode is odd in the last spin, which relaxes at rate 1 + eps while it is mobile. So
// the gap is the least decay rate of the other sites with that leak.
#include <Spectra/SymEigsSolver.h>
#include <fmt/format.h>

#include <Eigen/SparseCore>
#include <cmath>
#include <optional>

#include "base/interruption.hpp"
#include "eastsim/error.hpp"
#include "theory/leaky_chain.hpp"
#include "theory/open_chain.hpp"

namespace eastsim::theory {
namespace {

constexpr double kAccuracy = 1e-8;
constexpr unsigned kLongestByElimination = 12;

/// The least and greatest growth of a positive vector bracket the leading eigenvalue.
std::optional<double> by_inverse_iteration(const LeakyChain& chain) {
  const Elimination elimination(chain);
  Eigen::VectorXd mode = Eigen::VectorXd::Ones(chain.states());
  for (int round = 0; round < 5000; ++round) {
    Interruption::poll();
    const Eigen::VectorXd next = elimination.mean_total(mode);
    const Eigen::ArrayXd rates = mode.array() / next.array();
    if (rates.maxCoeff() <= rates.minCoeff() * (1 + 1e-12)) return rates.minCoeff();
    mode = next / next.maxCoeff();
  }
  return std::nullopt;
}

/// A Chebyshev polynomial of the symmetrised generator, which lifts the slow modes clear of the
/// rest so that Lanczos needs few vectors.
class Filter {
 public:
  using Scalar = double;
  static constexpr int kDegree = 200;

  explicit Filter(const LeakyChain& chain)
      : matrix_(chain.states(), chain.states()), top_((chain.sites + 1) * (1 + chain.eps)) {
    matrix_.reserve(Eigen::VectorXi::Constant(chain.states(), static_cast<int>(chain.sites) + 1));
    for (Eigen::Index i = 0; i < chain.states(); ++i) {
      double exit = chain.leak_from(i);
      chain.for_each_flip(i, [&](Eigen::Index j, double rate) {
        matrix_.insert(i, j) = -std::sqrt(chain.eps);
        exit += rate;
      });
      matrix_.insert(i, i) = exit;
    }
    matrix_.makeCompressed();
  }

  [[nodiscard]] Eigen::Index rows() const { return matrix_.rows(); }
  [[nodiscard]] Eigen::Index cols() const { return matrix_.cols(); }
  [[nodiscard]] Eigen::VectorXd decay(const Eigen::VectorXd& v) const { return matrix_ * v; }

  /// The mean of T_0 … T_degree, with weights that make it fall steadily from the slow end and
  /// stay small: Fejér's kernel.
  void perform_op(const double* in, double* out) const {
    Eigen::VectorXd term = Eigen::Map<const Eigen::VectorXd>(in, rows());
    Eigen::VectorXd change = -2 / top_ * decay(term);
    Eigen::Map<Eigen::VectorXd> sum(out, rows());
    sum = 0.5 * term;
    for (int k = 1; k < kDegree; ++k) {
      Interruption::poll();
      term += change;
      sum += (1 - static_cast<double>(k) / kDegree) * term;
      change -= 4 / top_ * decay(term);
    }
  }

 private:
  Eigen::SparseMatrix<double, Eigen::RowMajor> matrix_;
  double top_;
};

/// The Rayleigh quotient as a sum of squares, in which nothing cancels.
double dirichlet_form(const LeakyChain& chain, const Eigen::VectorXd& mode) {
  double sum = 0;
  for (Eigen::Index i = 0; i < chain.states(); ++i) {
    sum += chain.leak_from(i) * mode[i] * mode[i];
    chain.for_each_flip(i, [&](Eigen::Index j, double) {
      if (j > i) sum += std::pow(std::sqrt(chain.eps) * mode[i] - mode[j], 2);
    });
  }
  return sum / mode.squaredNorm();
}

std::optional<double> by_lanczos(const LeakyChain& chain) {
  Filter filter(chain);
  Spectra::SymEigsSolver<Filter> solver(filter, 2, 48);
  solver.init();
  const Eigen::Index restarts = std::max<Eigen::Index>(3, (1 << 19) / chain.states());
  solver.compute(Spectra::SortRule::LargestAlge, restarts, 1e-13);
  if (solver.info() != Spectra::CompInfo::Successful) return std::nullopt;
  const Eigen::VectorXd mode = solver.eigenvectors().col(0).normalized();
  const double gap = dirichlet_form(chain, mode);
  const double next = dirichlet_form(chain, solver.eigenvectors().col(1));
  // This is Temple's bound on the error.
  const double residual = (filter.decay(mode) - gap * mode).squaredNorm();
  if (!(residual < kAccuracy * gap * (next - gap))) return std::nullopt;
  return gap;
}

}  // namespace

double spectral_gap(double eps, unsigned sites) {
  const LeakyChain chain{eps, sites - 1, 1 + eps};
  std::optional<double> gap;
  if (sites <= kLongestByElimination) gap = by_inverse_iteration(chain);
  if (!gap && sites > 6) gap = by_lanczos(chain);
  if (!gap) {
    throw Unresolved(
        fmt::format("the gap of {} sites at eps = {} did not converge in double precision; take a "
                    "larger --eps, or --sites of at most {}",
                    sites, eps, kLongestByElimination));
  }
  return *gap;
}

}  // namespace eastsim::theory

#include "tests/theory/activity/dense_solver.hpp"

#include <Eigen/Dense>
#include <boost/multiprecision/cpp_bin_float.hpp>

namespace eastsim::test {
namespace {

using Real = boost::multiprecision::number<boost::multiprecision::cpp_bin_float<250>,
                                           boost::multiprecision::et_off>;
using RealMatrix = Eigen::Matrix<Real, Eigen::Dynamic, Eigen::Dynamic>;
using RealVector = Eigen::Matrix<Real, Eigen::Dynamic, 1>;

/// H = hops - escapes, among the configurations that flips connect to all up.
struct DenseMatrix {
  DenseMatrix(const SmallLattice& lattice, double s) {
    const std::vector<double> weights = lattice.equilibrium();
    std::map<int, int> index;
    for (int spins = 0; spins < std::ssize(weights); ++spins) {
      if (weights[spins] == 0) continue;
      index[spins] = static_cast<int>(configurations.size());
      configurations.push_back(spins);
    }
    const auto size = std::ssize(configurations);
    hops = RealMatrix::Zero(size, size);
    escapes = RealVector::Zero(size);
    const Real hop = exp(-Real(s)) * sqrt(Real(lattice.eps));
    for (const auto& [spins, row] : index) {
      for (int site = 0; site < lattice.sites(); ++site) {
        const Real f = Real(lattice.facilitation(spins, site)) + lattice.softness;
        if (f == 0) continue;
        hops(row, index.at(spins ^ 1 << site)) += f * hop;
        escapes[row] += f * ((spins >> site & 1) != 0 ? 1 : lattice.eps);
      }
    }
  }

  [[nodiscard]] RealMatrix shifted(const Real& level) const {
    RealMatrix matrix = -hops;
    matrix.diagonal() += (escapes.array() + level).matrix();
    return matrix;
  }

  std::vector<int> configurations;
  RealMatrix hops;
  RealVector escapes;
};

}  // namespace

std::optional<DenseSolution> solve_densely(const SmallLattice& lattice, double s) {
  const DenseMatrix matrix(lattice, s);
  const auto size = matrix.escapes.size();
  const RealVector levels =
      Eigen::SelfAdjointEigenSolver<RealMatrix>(-matrix.shifted(0), Eigen::EigenvaluesOnly)
          .eigenvalues();
  const Real norm = levels.cwiseAbs().maxCoeff() + 1;
  if (size > 1 && levels[size - 1] - levels[size - 2] < 1e-200 * norm) return std::nullopt;
  const Real theta = s == 0 ? Real(0) : levels[size - 1];

  // Inverse iteration gives the vector, and the same factors give its response to s.
  const Eigen::LDLT<RealMatrix> factors(matrix.shifted(theta + 1e-225 * norm));
  RealVector vector = RealVector::Ones(size);
  for (int round = 0; round < 12; ++round) vector = factors.solve(vector).normalized();
  const RealVector hopped = matrix.hops * vector;
  const Real flips = vector.dot(hopped);
  const RealVector source = hopped - flips * vector;
  const Real variance = flips + 2 * source.dot(factors.solve(source));

  const int sites = lattice.sites();
  DenseSolution solution{{{"theta", static_cast<double>(theta)},
                          {"activity", static_cast<double>(flips / sites)},
                          {"susceptibility", static_cast<double>(variance / sites)},
                          {"rate_function", static_cast<double>((-theta - s * flips) / sites)}},
                         std::vector<double>(sites)};
  for (int site = 0; site < sites; ++site) {
    for (int state = 0; state < size; ++state) {
      if ((matrix.configurations[state] >> site & 1) != 0)
        solution.profile[site] += static_cast<double>(vector[state] * vector[state]);
    }
    solution.row["density"] += solution.profile[site] / sites;
  }
  return solution;
}

}  // namespace eastsim::test

// An open chain that is killed at some rate while its last site is up. Passage times and the gap
// of the chain one site longer are both properties of it. A state's bit i is site i + 1.
#pragma once

#include <Eigen/Core>
#include <cstdint>

namespace eastsim::theory {

struct LeakyChain {
  double eps;
  unsigned sites;
  double leak;

  [[nodiscard]] Eigen::Index states() const { return Eigen::Index{1} << sites; }

  /// Bit i is set if site i + 1 may flip. Bit `sites` is set if the state leaks.
  static Eigen::Index mobile(Eigen::Index state) { return 2 * state + 1; }

  [[nodiscard]] double leak_from(Eigen::Index state) const {
    return (mobile(state) >> sites & 1) != 0 ? leak : 0;
  }

  /// Calls visit(other state, rate) for each flip.
  template <class Visit>
  void for_each_flip(Eigen::Index state, Visit visit) const {
    for (Eigen::Index rest = mobile(state) & (states() - 1); rest != 0; rest &= rest - 1) {
      const Eigen::Index site = rest & -rest;
      visit(state ^ site, (state & site) != 0 ? 1 : eps);
    }
  }
};

/// Subtraction-free elimination (Grassmann, Taksar and Heyman), accurate however slow the chain.
class Elimination {
 public:
  explicit Elimination(const LeakyChain& chain);

  /// Returns, for each starting state, the mean integral of `cost` over time until the chain is
  /// killed.
  [[nodiscard]] Eigen::VectorXd mean_total(Eigen::VectorXd cost) const;

 private:
  Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor> rates_;
  Eigen::VectorXd exits_;
};

}  // namespace eastsim::theory

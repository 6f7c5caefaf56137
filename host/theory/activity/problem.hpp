// Histories weighted by exp(-s K), where K counts their flips. The weights grow at the rate theta,
// which is the largest eigenvalue of
//
//     H = sum_i f_i h_i,    h = exp(-s) sqrt(eps) sigma^x - n - eps (1 - n).
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "base/text.hpp"
#include "eastsim/core/model/facilitation_rule.hpp"
#include "eastsim/core/observables/observable.hpp"
#include "model/graphs/graph.hpp"
#include "model/small_system.hpp"

namespace eastsim::activity {

/// The largest eigenvalue of a single h, with its derivatives and its density.
struct LoneSpin {
  double theta, flips, variance;  ///< These are theta, -theta' and theta''.
  double up;
  double rate;  ///< The rate function, -theta - s flips.
};

struct Problem {
  core::Rule rule;
  core::Lattice lattice;
  double eps;
  double s = 0;
  std::shared_ptr<const Graph> graph = {};  ///< The given graph, or null on a lattice.

  [[nodiscard]] Problem at(double bias) const { return {rule, lattice, eps, bias, graph}; }

  /// The problem must be small enough for the exact method.
  [[nodiscard]] SmallSystem system() const { return {lattice, rule, table_of(graph)}; }

  /// The f of a site with this many up neighbours on each side.
  [[nodiscard]] double mobility(unsigned behind, unsigned ahead) const {
    return rule.flip_rate(true, eps, behind, ahead);
  }
  /// hop() is the element of h off its diagonal, and escape() is minus an element on it.
  [[nodiscard]] double hop() const { return std::exp(-s) * std::sqrt(eps); }
  [[nodiscard]] double escape(bool up) const { return up ? 1 : eps; }
  /// A bound on the norm of one term f h.
  [[nodiscard]] double site_norm() const {
    return rule.greatest_rate(lattice) * (std::max(1.0, eps) + hop());
  }

  /// Whether flips may fail to connect all configurations. H is then restricted to one class of
  /// them: see listed_states(). On an open lattice, the walls free one site after another, unless
  /// the threshold is more than they can meet.
  [[nodiscard]] bool is_reducible() const {
    return !rule.is_soft() &&
           (lattice.periodic || rule.has_condition || !rule.is_met_from_behind(lattice));
  }

  /// Whether no site depends on the last one. The h of that "lone spin" then commutes with H, and
  /// is replaced by its largest eigenvalue. This is necessary: in the inactive phase the spin is so
  /// seldom mobile that its two states differ by less than rounding, and a solver would return any
  /// mixture of them.
  [[nodiscard]] bool has_lone_spin() const { return !lattice.periodic && rule.is_directed(); }
  [[nodiscard]] LoneSpin lone_spin() const;
  /// The number of sites that a solver has to treat, which leaves out a lone spin.
  [[nodiscard]] unsigned coupled_sites() const { return lattice.sites - (has_lone_spin() ? 1 : 0); }
};

struct Accuracy {
  double tolerance;  ///< The relative error that theta may have.
  unsigned max_bond;
  /// Whether the caller seeks the peak of theta''. A narrow peak is then judged by its Crossing
  /// alone.
  bool seeks_peak = false;
  /// How many times finer than the tolerance DMRG aims, as far as its limits let it. Above 1, it
  /// also solves each pair of sites far more precisely.
  double refinement = 1;
  /// Whether DMRG starts from disordered states in place of the usual ones.
  bool is_scrambled = false;

  /// The tolerance of the activity and the density, whose errors are of first order in the error of
  /// the state.
  [[nodiscard]] double of_means() const { return std::sqrt(tolerance); }
  /// The tolerance of the rate function, which is 2e-3 at the default tolerance.
  [[nodiscard]] double of_rate() const {
    return 2 * std::sqrt(std::clamp(1e3 * tolerance, 1e-6, 1e-3));
  }
};

/// The relative error that theta'' may have.
inline constexpr double kVarianceTolerance = 1e-3;
/// A density may always be wrong by this much, however small it is.
inline constexpr double kLeastDensity = 1e-18;

/// The avoided crossing of the two phases: the bias at which their levels come closest, taking each
/// level to be a straight line in s away from it.
struct Crossing {
  double s;
  double variance = kNone;  ///< The value of theta'' there, or kNone if the gap is not resolved.
  /// False if the crossing was seen from so far away that only its position is known.
  bool is_reached = false;
};

/// Why something missed its tolerance.
enum class Shortfall { none, bond, sweeps, slow_modes, rounding, search, no_peak };

/// The solution for the whole system. A value that missed its tolerance is kNone, and `shortfall`
/// says why.
struct Solution {
  double theta = kNone;
  double flips = kNone;              ///< The flips per unit time, -theta'.
  double variance = kNone;           ///< Their variance per unit time, theta''.
  double rate = kNone;               ///< The rate function, -theta - s flips.
  std::vector<double> profile = {};  ///< The density of each site. It is empty in place of kNone.
  unsigned bond = 0;                 ///< DMRG's bond dimension, or zero for the exact solver.
  Shortfall shortfall = Shortfall::none;
  std::optional<Crossing> crossing = {};  ///< A narrow peak nearby, if peaks are sought.

  [[nodiscard]] double density() const;
};

/// Sums over the sites, from which theta and the rate function follow with no loss of digits
/// however small s is.
class SiteSums {
 public:
  explicit SiteSums(const Problem& problem) : problem_(problem) {}

  /// Adds one site. Take `down` and `up` to be the amplitudes of two configurations that differ
  /// only there. Then `imbalance` is the sum of f (sqrt(eps) down - up)^2 over such pairs, and
  /// `product` is the sum of f down up.
  void add(double imbalance, double product) {
    imbalance_ += imbalance;
    product_ += product;
  }
  /// Adds the mean f of the lone spin.
  void add_lone(double mobility) { lone_ += mobility; }

  /// Makes a solution from the sums and the profile of the coupled sites. Its variance is only the
  /// mean of H'': the caller has to add the response of the state.
  [[nodiscard]] Solution solution(std::vector<double> profile) const;

 private:
  Problem problem_;
  double imbalance_ = 0;
  double product_ = 0;
  double lone_ = 0;
};

}  // namespace eastsim::activity

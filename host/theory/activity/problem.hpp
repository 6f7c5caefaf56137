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

namespace eastsim::activity {

/// The largest eigenvalue of one h, and what belongs to it.
struct LoneSpin {
  double theta, flips, variance;  ///< theta, -theta' and theta''
  double up;
};

struct Problem {
  core::Rule rule;
  core::Lattice lattice;
  double eps;
  double s = 0;

  [[nodiscard]] Problem at(double bias) const { return {rule, lattice, eps, bias}; }

  /// f, from so many up neighbours on each side.
  [[nodiscard]] double mobility(unsigned behind, unsigned ahead) const {
    return rule.flip_rate(true, eps, behind, ahead);
  }
  /// The elements of h: off its diagonal, and minus those on it.
  [[nodiscard]] double hop() const { return std::exp(-s) * std::sqrt(eps); }
  [[nodiscard]] double escape(bool up) const { return up ? 1 : eps; }
  /// Bounds the norm of one f h.
  [[nodiscard]] double site_norm() const {
    return rule.greatest_rate(lattice) * (std::max(1.0, eps) + hop());
  }

  /// Whether flips may fail to connect all configurations. H is then taken among those that they
  /// connect to all up. On an open lattice, the walls free one site after another unless the
  /// threshold is more than they can meet.
  [[nodiscard]] bool is_reducible() const {
    return !rule.is_soft() && (lattice.periodic || !rule.is_met_from_behind(lattice));
  }

  /// If no site feels the last one, its h commutes with H, and so can be replaced by its largest
  /// eigenvalue. It has to be: in the inactive phase that spin is so seldom mobile that its two
  /// states differ by less than rounding, and a solver would return any mixture of them.
  [[nodiscard]] bool has_lone_spin() const { return !lattice.periodic && rule.is_directed(); }
  [[nodiscard]] LoneSpin lone_spin() const;
  /// The sites that a solver has to treat.
  [[nodiscard]] unsigned coupled_sites() const { return lattice.sites - (has_lone_spin() ? 1 : 0); }
};

struct Accuracy {
  double tolerance;  ///< of theta, relative
  unsigned max_bond;
  /// Whether the peak of theta'' is sought. A narrow one is then judged by its Crossing alone.
  bool seeks_peak = false;

  /// Of the activity and the density, which are of first order in the state's error.
  [[nodiscard]] double of_means() const { return std::sqrt(tolerance); }
};

/// The relative error that theta'' may have.
inline constexpr double kVarianceTolerance = 1e-3;

/// Below this share of theta, the rate function is a parabola, and its two terms all but cancel.
inline constexpr double kParabolicRate = 5e-6;

/// Where the levels of the two phases come closest, if they move in straight lines but for that.
struct Crossing {
  double s;
  double variance = kNone;  ///< theta'' there, or none if the gap is not resolved
  bool is_reached = false;  ///< or else it was seen from too far away to say more than where it is
};

/// Why something missed its tolerance.
enum class Shortfall { none, bond, sweeps, rounding, search, no_peak };

/// For the whole system. What missed its tolerance does not exist, and `shortfall` says why.
struct Solution {
  double theta = kNone;
  double flips = kNone;     ///< -theta'
  double variance = kNone;  ///< theta''
  std::vector<double> profile = {};
  unsigned bond = 0;  ///< zero unless it is DMRG's
  Shortfall shortfall = Shortfall::none;
  std::optional<Crossing> crossing = {};  ///< of a narrow peak nearby, if peaks are sought

  [[nodiscard]] double density() const;
  /// The rate function, -theta - s flips, if s is the bias.
  [[nodiscard]] double rate(double s) const;
};

/// Sums over the sites, from which theta follows with no loss of digits however small s is.
class SiteSums {
 public:
  explicit SiteSums(const Problem& problem) : problem_(problem) {}

  /// For amplitudes of a site down and up, with the others alike: the means of f times
  /// (sqrt(eps) down - up)^2, and of f times down times up.
  void add(double imbalance, double product) {
    imbalance_ += imbalance;
    product_ += product;
  }
  /// The mean f of the lone spin.
  void add_lone(double mobility) { lone_ += mobility; }

  /// With the profile of the coupled sites. Its variance is the mean of H'', to which the response
  /// of the state has yet to be added.
  [[nodiscard]] Solution solution(std::vector<double> profile) const;

 private:
  Problem problem_;
  double imbalance_ = 0;
  double product_ = 0;
  double lone_ = 0;
};

}  // namespace eastsim::activity

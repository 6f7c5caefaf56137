#include "theory/ring.hpp"

#include <fmt/format.h>

#include <Eigen/SparseCore>
#include <algorithm>
#include <bit>
#include <cmath>
#include <optional>

#include "base/interruption.hpp"
#include "eastsim/error.hpp"
#include "model/scales.hpp"

namespace eastsim::theory {
namespace {

using Eigen::Index;
using Eigen::VectorXd;
using Matrix = Eigen::SparseMatrix<double, Eigen::RowMajor>;

/// Products of a matrix entry and a value that one call may spend: about half a minute.
constexpr double kWorkAllowed = 2.5e10;
/// Rounding errors grow as the Chebyshev terms do, which a shorter step prevents.
constexpr double kGrowthAllowed = 1e4;
constexpr double kSettled = 1e-12;

/// exp(-x) I_k(x), doubled for k > 0, by Miller's backward recurrence.
std::vector<double> chebyshev_weights(double x) {
  std::vector<double> weights(static_cast<std::size_t>(9 * std::sqrt(x)) + 20);
  double ratio = 0;
  for (std::size_t k = weights.size() * 3 / 2; k > 0; --k) {
    ratio = x / (2 * static_cast<double>(k) + x * ratio);
    if (k < weights.size()) weights[k] = ratio;
  }
  double bessel = 1;
  double total = weights[0] = 1;
  for (std::size_t k = 1; k < weights.size(); ++k) {
    bessel *= weights[k];
    total += weights[k] = 2 * bessel;
  }
  for (double& weight : weights) weight /= total;
  return weights;
}

/// All down is left out if it is frozen.
Index lowest_state(const core::Rule& rule) { return rule.freezes_all_down() ? 1 : 0; }

/// The mean of an observable at a later time, as a function of the starting state. Element i
/// belongs to the spins i + lowest_state().
class Expectation {
 public:
  /// A history counts as zero once the site `until_flip` has flipped, if there is one.
  Expectation(double eps, const SmallSystem& system, std::optional<unsigned> until_flip,
              bool stable, VectorXd observable)
      : values_(std::move(observable)),
        leaks_(VectorXd::Zero(values_.size())),
        flips_(values_.size(), values_.size()),
        top_(system.lattice().sites * (1 + eps) * system.rule().greatest_rate(system.lattice())),
        until_flip_(until_flip.has_value()),
        stable_(stable) {
    const core::Lattice& lattice = system.lattice();
    flips_.reserve(Eigen::VectorXi::Constant(values_.size(), static_cast<int>(lattice.sites) + 1));
    const Index lowest = lowest_state(system.rule());
    for (Index state = 0; state < values_.size(); ++state) {
      for (unsigned site = 0; site < lattice.sites; ++site) {
        const double rate = system.flip_rate(eps, static_cast<std::uint32_t>(state + lowest), site);
        if (rate == 0) continue;
        if (until_flip == site) {
          leaks_[state] = rate;
        } else {
          flips_.insert(state, ((state + lowest) ^ Index{1} << site) - lowest) = rate;
        }
      }
    }
    flips_.makeCompressed();
  }

  const VectorXd& at(double time, double& work) {
    while (now_ < time && !settled()) {
      const double span = std::min(time - now_, longest_step_);
      work += (9 * std::sqrt(top_ * span / 2) + 20) * static_cast<double>(flips_.nonZeros());
      if (work > kWorkAllowed) {
        throw Unresolved(
            fmt::format("the master equation cannot be solved beyond t = {:.3g} here; take earlier "
                        "--times or fewer sites, or simulate it",
                        now_));
      }
      if (step(span)) {
        now_ = span == time - now_ ? time : now_ + span;
        longest_step_ = std::max(longest_step_, (troubled_ ? 1.5 : 8) * span);
      } else {
        troubled_ = true;
        longest_step_ = span / 8;
      }
    }
    return values_;
  }

 private:
  /// Adds `scale` times the generator's action. It works on differences, because a rounded
  /// diagonal would act as a false rate of 1e-16, and times are long.
  void add_flow(const VectorXd& values, double scale, VectorXd& sum) const {
    for (Index i = 0; i < values.size(); ++i) {
      double flow = -leaks_[i] * values[i];
      for (Matrix::InnerIterator flip(flips_, i); flip; ++flip) {
        flow += flip.value() * (values[flip.col()] - values[i]);
      }
      sum[i] += scale * flow;
    }
  }

  [[nodiscard]] bool settled() const {
    return values_.maxCoeff() - (until_flip_ ? 0 : values_.minCoeff()) < kSettled;
  }

  /// Reinsch's form of the Chebyshev recurrence, which stays accurate for slow modes.
  bool step(double span) {
    const std::vector<double> weights = chebyshev_weights(top_ * span / 2);
    VectorXd term = values_;
    VectorXd change = VectorXd::Zero(term.size());
    add_flow(term, 2 / top_, change);
    VectorXd sum = weights[0] * term;
    for (std::size_t k = 1; k < weights.size(); ++k) {
      Interruption::poll();
      term += change;
      sum += weights[k] * term;
      add_flow(term, 4 / top_, change);
      if (!stable_ && k % 4 == 0 && term.cwiseAbs().maxCoeff() > kGrowthAllowed) return false;
    }
    values_ = sum;
    return true;
  }

  VectorXd values_;
  VectorXd leaks_;
  Matrix flips_;
  double top_;  ///< A bound on the decay rates.
  double now_ = 0;
  double longest_step_ = 16;
  bool until_flip_;
  bool stable_;  ///< Whether the start's weights are those in which the generator is symmetric.
  bool troubled_ = false;
};

}  // namespace

std::vector<RingState> relax_ring(double eps, double eps0, const SmallSystem& system,
                                  std::span<const double> times) {
  const core::Rule& rule = system.rule();
  const Index states = (Index{1} << system.lattice().sites) - lowest_state(rule);
  const auto spins_of = [&](Index state) {
    return static_cast<unsigned>(state + lowest_state(rule));
  };
  VectorXd start(states);
  for (Index state = 0; state < states; ++state)
    start[state] = std::pow(eps0, std::popcount(spins_of(state)));
  start /= start.sum();

  // These are sums over the sites, of which one stands for all on a torus.
  const unsigned sites = system.lattice().is_torus() ? 1 : system.lattice().sites;
  std::vector<RingState> result(times.size());
  double up_at_start = 0;
  double work = 0;
  for (unsigned site = 0; site < sites; ++site) {
    VectorXd up(states);
    for (Index state = 0; state < states; ++state) up[state] = spins_of(state) >> site & 1;
    const VectorXd start_up = start.cwiseProduct(up);
    up_at_start += start.dot(up);
    Expectation spin(eps, system, std::nullopt, eps == eps0, up);
    Expectation unflipped(eps, system, site, eps == eps0, VectorXd::Ones(states));
    for (std::size_t i = 0; i < times.size(); ++i) {
      const VectorXd& is_up = spin.at(times[i], work);
      const VectorXd& persists = unflipped.at(times[i], work);
      result[i].density += start.dot(is_up);
      result[i].correlation += start_up.dot(is_up);
      result[i].persistent_up += start_up.dot(persists);
      result[i].persistent_down += (start - start_up).dot(persists);
    }
  }
  const double c = up_density(eps);
  const auto resolved = [](double p) { return p < kSettled ? 0 : p; };
  for (RingState& state : result) {
    state = {state.density / sites, (state.correlation / up_at_start - c) / (1 - c),
             resolved(state.persistent_up / up_at_start),
             resolved(state.persistent_down / (sites - up_at_start))};
  }
  return result;
}

}  // namespace eastsim::theory

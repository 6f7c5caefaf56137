#include "theory/activity/exact/matrix.hpp"

#include <bit>
#include <limits>
#include <numeric>

#include "base/interruption.hpp"

namespace eastsim::activity {

BiasedMatrix::BiasedMatrix(const Problem& problem)
    : problem_(problem),
      states_(problem.lattice.periodic || problem.is_reducible() ? listed_states(problem)
                                                                 : open_states(problem)),
      diagonal_(states_->size()) {
  const double lone = problem.lone_spin().theta;
  const double hop = problem.hop();
  const unsigned sites = problem.coupled_sites();
  for (Index state = 0; state < size(); ++state) {
    Interruption::poll();
    const std::uint32_t spins = states_->spins(state);
    std::array<double, 2> mobile{};
    for (unsigned site = 0; site < sites; ++site) {
      mobile[spins >> site & 1] += states_->mobility(spins, site);
    }
    diagonal_[state] = lone * lone_mobility(state) - problem.escape(false) * mobile[0] -
                       problem.escape(true) * mobile[1];
    floor_ = std::min(floor_, diagonal_[state] - hop * (mobile[0] + mobile[1]));
  }
}

double BiasedMatrix::lone_mobility(Index state) const {
  if (!problem_.has_lone_spin()) return 0;
  return states_->mobility(states_->spins(state), problem_.coupled_sites());
}

void BiasedMatrix::multiply(const Eigen::Ref<const VectorXd>& in, double shift, double scale,
                            double keep, Eigen::Ref<VectorXd> out) const {
  const double hop = problem_.hop();
  states_->flip(in, [&](Index first, const Eigen::Ref<const VectorXd>& flipped) {
    const auto part = [&](auto& vector) { return vector.segment(first, flipped.size()).array(); };
    part(out) =
        keep * part(out) + scale * (hop * flipped.array() + (part(diagonal_) - shift) * part(in));
  });
}

VectorXd BiasedMatrix::times(const VectorXd& in, double shift) const {
  VectorXd out = VectorXd::Zero(size());
  multiply(in, shift, 1, 0, out);
  return out;
}

VectorXd BiasedMatrix::slope_times(const VectorXd& in) const {
  const double hop = problem_.hop();
  const double lone = problem_.lone_spin().flips;
  VectorXd out(size());
  states_->flip(in, [&](Index first, const Eigen::Ref<const VectorXd>& flipped) {
    for (Index state = first; state < first + flipped.size(); ++state) {
      out[state] = -hop * flipped[state - first] - lone * lone_mobility(state) * in[state];
    }
  });
  return out;
}

// At small s each flip nearly cancels its reverse, so the two are subtracted first. Both of their
// configurations then get the same rounded flux, and rounding makes no probability that a slow mode
// could pile up.
BiasedMatrix::Residual BiasedMatrix::residual(const VectorXd& vector, double theta) const {
  constexpr Index kBlock = 4096;
  const bool is_near_equilibrium = std::abs(problem_.s) < 0.1;
  const double root = std::sqrt(problem_.eps);
  const double hop = is_near_equilibrium ? root * std::expm1(-problem_.s) : problem_.hop();
  const double lone = problem_.lone_spin().theta;
  const auto flux = [&](bool is_up, double here, double flipped) {
    if (!is_near_equilibrium) return -problem_.escape(is_up) * here;
    return is_up ? root * flipped - here : -root * (root * here - flipped);
  };
  Residual out{VectorXd(size()), VectorXd(size())};
  for_each_block((size() + kBlock - 1) / kBlock, [&](Index block) {
    for (Index state = block * kBlock; state < std::min((block + 1) * kBlock, size()); ++state) {
      const std::uint32_t spins = states_->spins(state);
      const double here = states_->amplitude(vector, spins);
      double sum = 0;
      double magnitude = 0;
      const auto add = [&](double term) {
        sum += term;
        magnitude += std::abs(term);
      };
      for (unsigned site = 0; site < problem_.coupled_sites(); ++site) {
        const double f = states_->mobility(spins, site);
        if (f == 0) continue;
        const double flipped = states_->amplitude(vector, spins ^ 1U << site);
        add(f * flux((spins >> site & 1) != 0, here, flipped));
        add(f * hop * flipped);
      }
      add(lone * lone_mobility(state) * here);
      add(-theta * here);
      const double weight = std::sqrt(states_->copies(state));
      out.value[state] = weight * sum;
      out.rounding[state] = weight * magnitude * std::numeric_limits<double>::epsilon();
    }
  });
  return out;
}

VectorXd BiasedMatrix::equilibrium() const {
  std::vector<double> weights(problem_.lattice.sites + 1, 1);
  for (std::size_t up = 1; up < weights.size(); ++up) weights[up] = weights[up - 1] * problem_.eps;
  VectorXd vector(size());
  for (Index state = 0; state < size(); ++state) {
    vector[state] =
        std::sqrt(states_->copies(state) * weights[std::popcount(states_->spins(state))]);
  }
  return vector.normalized();
}

VectorXd BiasedMatrix::emptiest() const {
  Index slowest = 0;
  if (problem_.rule.may_block(problem_.lattice)) diagonal_.maxCoeff(&slowest);
  return VectorXd::Unit(size(), slowest);
}

Solution BiasedMatrix::measure(const VectorXd& vector) const {
  const unsigned sites = problem_.coupled_sites();
  const double root = std::sqrt(problem_.eps);
  // The sum is taken in two stages, so that millions of terms lose no digits.
  constexpr Index kBlock = 4096;
  SiteSums sums(problem_);
  std::vector<double> profile(sites);
  for (Index first = 0; first < size(); first += kBlock) {
    Interruption::poll();
    double imbalance = 0;
    double product = 0;
    double lone = 0;
    for (Index state = first; state < std::min(first + kBlock, size()); ++state) {
      const std::uint32_t spins = states_->spins(state);
      const double copies = states_->copies(state);
      const double weight = vector[state] * vector[state];
      const double up = states_->amplitude(vector, spins);
      lone += weight * lone_mobility(state);
      for (std::uint32_t rest = spins; rest != 0; rest &= rest - 1) {
        const unsigned site = std::countr_zero(rest);
        const double f = copies * states_->mobility(spins, site);
        const double down = states_->amplitude(vector, spins ^ 1U << site);
        imbalance += f * (root * down - up) * (root * down - up);
        product += f * down * up;
        profile[site] += weight;
      }
    }
    sums.add(imbalance, product);
    sums.add_lone(lone);
  }
  if (problem_.lattice.is_torus()) {
    profile.assign(sites, std::accumulate(profile.begin(), profile.end(), 0.0) / sites);
  }
  return sums.solution(std::move(profile));
}

}  // namespace eastsim::activity

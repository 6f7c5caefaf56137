#include "theory/leaky_chain.hpp"

#include "base/interruption.hpp"
#include "theory/open_chain.hpp"

namespace eastsim::theory {

Elimination::Elimination(const LeakyChain& chain) : exits_(chain.states()) {
  const Eigen::Index states = chain.states();
  rates_.setZero(states, states);
  Eigen::VectorXd leaks(states);
  for (Eigen::Index i = 0; i < states; ++i) {
    chain.for_each_flip(i, [&](Eigen::Index j, double rate) { rates_(i, j) = rate; });
    leaks[i] = chain.leak_from(i);
  }
  // Row i takes in the rows of the states after it, each of which is final by then.
  for (Eigen::Index i = states - 1; i >= 0; --i) {
    Interruption::poll();
    for (Eigen::Index gone = states - 1; gone > i; --gone) {
      if (rates_(i, gone) == 0) continue;
      const double share = rates_(i, gone) /= exits_[gone];
      rates_.row(i).head(gone) += share * rates_.row(gone).head(gone);
      leaks[i] += share * leaks[gone];
    }
    exits_[i] = leaks[i] + rates_.row(i).head(i).sum();
  }
}

Eigen::VectorXd Elimination::mean_total(Eigen::VectorXd cost) const {
  const Eigen::Index states = exits_.size();
  for (Eigen::Index i = states - 1; i >= 0; --i) {
    cost[i] += rates_.row(i).tail(states - 1 - i).dot(cost.tail(states - 1 - i));
  }
  for (Eigen::Index i = 0; i < states; ++i) {
    cost[i] = (cost[i] + rates_.row(i).head(i).dot(cost.head(i))) / exits_[i];
  }
  return cost;
}

double mean_passage_time(double eps, unsigned distance, bool up_flip) {
  const LeakyChain before_last{eps, distance - 1, up_flip ? eps : 1};
  return Elimination(before_last).mean_total(Eigen::VectorXd::Ones(before_last.states()))[0];
}

}  // namespace eastsim::theory

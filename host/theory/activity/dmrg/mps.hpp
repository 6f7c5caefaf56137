// A matrix product state of an open chain, with its centre at one end, and sweeps that improve it.
#pragma once

#include <vector>

#include "theory/activity/dmrg/two_site_problem.hpp"

namespace eastsim::activity {

struct SweepSettings {
  double theta;     ///< The error in theta that the sweep's truncations may cause.
  double variance;  ///< The same for theta''. If it is zero, the response is left out.
  Index max_bond;
  int steps;  ///< The most steps of Davidson's method at each pair of sites.
  /// A step is not worth taking if such a step at every pair would raise theta by less.
  double least_gain;
  /// The least divisor in Davidson's preconditioner, as a share of the lesser of eps and 1. A
  /// smaller one reaches slower modes, but takes more steps for the fast ones.
  double least_pivot = 0.005;
};

struct TruncationLoss {
  /// The loss as a share of what was allowed. It exceeds 1 only if a bond was capped.
  double share = 0;
  bool is_capped = false;  ///< Whether any bond would have been larger than its limit.
};

class Mps {
 public:
  /// A product state, in which each site is up with the given chance. There must be at least two
  /// coupled sites.
  Mps(const Problem& problem, const std::vector<double>& profile);

  /// A state that carries the leading states of both. Their centres must be at the same end.
  static Mps joined(const Mps& first, const Mps& second);
  void keep_leading_state() { targets_.states.resize(1); }

  /// Sweeps the centre to the other end of the chain.
  TruncationLoss sweep(const SweepSettings& sweep);

  /// Measures the leading state. See SiteSums::solution() for what the variance holds.
  [[nodiscard]] Solution measure() const;
  [[nodiscard]] const Targets& targets() const { return targets_; }
  [[nodiscard]] bool is_at_left() const { return behind_.origin == ChainEnd::left; }

 private:
  /// The blocks that grow from one end, shortest first.
  struct Stack {
    Stack(const Problem& problem, ChainEnd::Side from)
        : origin(from), end(problem, from), blocks{end.boundary()} {}
    void grow(const MatrixXd& span) { blocks.push_back(end.grown(blocks.back(), span)); }
    void add_slopes();

    ChainEnd::Side origin;
    ChainEnd end;
    std::vector<Block> blocks;
  };

  /// Moves the centre on by one site. Returns the truncation's loss, in units of what one bond may
  /// lose.
  double step(const SweepSettings& sweep);
  [[nodiscard]] double bonds() const { return problem_.coupled_sites() - 1; }

  Problem problem_;
  Stack behind_, ahead_;
  Targets targets_;
};

}  // namespace eastsim::activity

// A matrix product state of an open chain, with its centre at one end, and sweeps that improve it.
#pragma once

#include <vector>

#include "theory/activity/dmrg/two_site_problem.hpp"

namespace eastsim::activity {

struct SweepSettings {
  double theta;     ///< the error that its truncations may cause
  double variance;  ///< the same for theta''; zero to leave the response out
  Index max_bond;
  int steps;          ///< at each pair of sites, at most
  double least_gain;  ///< in theta, of a step at every pair
};

struct TruncationLoss {
  double share = 0;        ///< of what the truncations may lose; over 1 only if they are capped
  bool is_capped = false;  ///< whether any bond would have been larger than it may be
};

class Mps {
 public:
  /// Independent spins with these chances to be up, for each of at least two coupled sites.
  Mps(const Problem& problem, const std::vector<double>& profile);

  /// One that carries the leading states of both. Their centres must be at the same end.
  static Mps joined(const Mps& first, const Mps& second);
  void keep_leading_state() { targets_.states.resize(1); }

  /// To the other end.
  TruncationLoss sweep(const SweepSettings& sweep);

  /// Of the leading state, as SiteSums gives it.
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

  /// Moves the centre on by a site. Returns what it lost, in units of a bond's share.
  double step(const SweepSettings& sweep);
  [[nodiscard]] double bonds() const { return problem_.coupled_sites() - 1; }

  Problem problem_;
  Stack behind_, ahead_;
  Targets targets_;
};

}  // namespace eastsim::activity

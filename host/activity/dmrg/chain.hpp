// A matrix product state of an open chain, with its centre at one end, and sweeps that improve it.
#pragma once

#include <vector>

#include "activity/dmrg/centre.hpp"

namespace eastsim::activity {

struct Sweep {
  double theta;     ///< the error that its truncations may cause
  double variance;  ///< the same for theta''; zero to leave the response out
  Index max_bond;
  int steps;          ///< at each pair of sites, at most
  double least_gain;  ///< in theta, of a step at every pair
};

struct Loss {
  double share = 0;        ///< of what the truncations may lose; over 1 only if they are capped
  bool is_capped = false;  ///< whether any bond would have been larger than it may be
};

class ProductChain {
 public:
  /// Independent spins with these chances to be up, for each of at least two coupled sites.
  ProductChain(const Problem& problem, const std::vector<double>& profile);

  /// One that carries the leading states of both. Their centres must be at the same end.
  static ProductChain joined(const ProductChain& first, const ProductChain& second);
  void keep_leading_state() { targets_.states.resize(1); }

  /// To the other end.
  Loss sweep(const Sweep& sweep);

  /// Of the leading state, as SiteSums gives it.
  [[nodiscard]] Solution measure() const;
  [[nodiscard]] const Targets& targets() const { return targets_; }
  [[nodiscard]] bool is_at_left() const { return behind_.side == End::left; }

 private:
  /// The blocks that grow from one end, shortest first.
  struct Stack {
    Stack(const Problem& problem, End::Side from)
        : side(from), end(problem, from), blocks{end.boundary()} {}
    void grow(const MatrixXd& span) { blocks.push_back(end.grown(blocks.back(), span)); }
    void add_slopes();

    End::Side side;
    End end;
    std::vector<Block> blocks;
  };

  /// Moves the centre on by a site. Returns what it lost, in units of a bond's share.
  double step(const Sweep& sweep);
  [[nodiscard]] double bonds() const { return problem_.coupled_sites() - 1; }

  Problem problem_;
  Stack behind_, ahead_;
  Targets targets_;
};

}  // namespace eastsim::activity

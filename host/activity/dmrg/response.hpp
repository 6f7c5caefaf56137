// theta'' from the response of the state, d psi / d s, which sweeps carry beside the state itself.
//
// theta'' = <H''> + 2 <H' psi, d psi / d s> is stationary in the response, so that needs to be
// right to only a few percent. A difference of activities would need a step that is short beside
// the peak, whose width falls exponentially with the size.
#pragma once

#include "activity/dmrg/chain.hpp"

namespace eastsim::activity {

struct Response {
  /// At the accuracy that the variance needs, which may be less than that asked of theta.
  Solution solution;
  double doubt;  ///< of its theta
};

/// Sweeps a chain that is close to its states, until the variance has settled or cannot.
Response respond(const Problem& problem, const Accuracy& accuracy, ProductChain& chain);

/// For a chain that carries two states: a solution with their crossing, unless that is broad.
std::optional<Solution> narrow_crossing(const Problem& problem, const Accuracy& accuracy,
                                        ProductChain& chain);

}  // namespace eastsim::activity

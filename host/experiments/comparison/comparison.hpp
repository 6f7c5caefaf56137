// The paper's test of superdomains, which has no free parameter: the superdomain persistence at
// eps d, against the measured time to pass distance d, should be the chain's P1.
#pragma once

#include "plan/experiment.hpp"

namespace eastsim {

/// Returns `comparison`, with the four predictions interpolated to the measured times, and
/// `predictions`, with them at their own. Throws BadInput if the runs do not belong together.
Analysis compare(const Table& relaxation, const Table& passage, const Table& superdomain);

}  // namespace eastsim

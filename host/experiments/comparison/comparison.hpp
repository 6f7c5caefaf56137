// The paper's test of superdomains, which has no free parameter. The persistence of superdomains at
// eps d, plotted against the measured time to pass the distance d, should be the chain's P1.
#pragma once

#include "plan/experiment.hpp"

namespace eastsim {

/// Returns two tables. `comparison` has the four predictions interpolated to the measured times,
/// and `predictions` has them at their own times. Throws BadInput if the runs do not belong
/// together.
Analysis compare(const Table& relaxation, const Table& passage, const Table& superdomain);

}  // namespace eastsim

// The paper's quantitative claims, each against the data.
#pragma once

#include "paper/recipe.hpp"

namespace eastsim::paper {

/// A claim holds if the measured value stands in its relation to the expected one, to within 4.5
/// standard errors plus the allowance. The allowance is for a claim about a limit.
Table check_claims(const Data& data);

}  // namespace eastsim::paper

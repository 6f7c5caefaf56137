// The paper's quantitative claims, each against the data.
#pragma once

#include <filesystem>
#include "paper/recipe.hpp"

namespace eastsim::paper {

/// A claim holds if the measured value stands in its relation to the expected one, to within 4.5
/// standard errors plus the allowance. The allowance is for a claim about a limit. `runs` has the
/// steps' folders.
Table check_claims(const Data& data, const std::filesystem::path& runs);

}  // namespace eastsim::paper

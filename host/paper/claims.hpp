// Tests the paper's quantitative claims against simulated data.
#pragma once

#include <filesystem>
#include "paper/recipe.hpp"

namespace eastsim::paper {

/// A claim holds if the measured value stands in its relation to the expected one, to within 4.5
/// standard errors plus an allowance. Only a claim about a limit has an allowance. `runs` is the
/// folder that holds the steps' folders.
Table check_claims(const Data& data, const std::filesystem::path& runs);

}  // namespace eastsim::paper

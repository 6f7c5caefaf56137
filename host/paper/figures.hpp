// The paper's eight figures, the coarsening staircase, and the ageing of C(t, tw).
#pragma once

#include <vector>

#include "figures/figure.hpp"
#include "paper/recipe.hpp"

namespace eastsim::paper {

std::vector<plot::Figure> figures(const Data& data);

}  // namespace eastsim::paper

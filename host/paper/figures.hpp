// The paper's eight figures, the coarsening staircase, and the ageing of C(t, tw).
#pragma once

#include <vector>

#include "paper/recipe.hpp"
#include "report/figure.hpp"

namespace eastsim::paper {

std::vector<plot::Figure> figures(const Data& data);

}  // namespace eastsim::paper

// The figures of a whole run: those of each combination, with captions that name its model.
#pragma once

#include "plan/planning.hpp"

namespace eastsim {

/// The most combinations of --sweep that get figures of their own.
inline constexpr std::size_t kMostDrawnCombinations = 8;

/// Names a combination's model, size and start. If there are tables, the size is that of their
/// rows.
std::string caption_of(const Plan& plan, const Settings& settings,
                       const std::vector<Table>& tables = {});

/// Draws the combinations that have rows in the first table. If there are several, the names of
/// their figures end in their own, as in relaxation-softness=0.001.
plot::Figures figures_of(const Plan& plan, std::vector<Table> tables);

}  // namespace eastsim

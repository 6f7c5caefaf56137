// The columns that say which model a row belongs to, so that tables can be joined.
#pragma once

#include <span>

#include "plan/planning.hpp"

namespace eastsim {

/// Appends a column for each swept flag that the table lacks, with its value in this combination.
void add_swept_columns(const Plan& plan, const Settings& combination, Table& table);

/// Appends the columns model, dimension, sites and so on. Row i is about the points `about[i]`. A
/// label on which those differ is empty, or "mixed" for the engine. Experiments that have no flags
/// for the rule get no labels.
void add_model_labels(const Settings& combination, const std::vector<std::span<const Point>>& about,
                      Table& table);

}  // namespace eastsim

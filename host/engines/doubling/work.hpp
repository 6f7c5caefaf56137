// Rough sizes of a replica of the doubling engine, which follow from its setup alone.
#pragma once

#include "engines/costs.hpp"

namespace eastsim::doubling {

inline bool is_passage(const Setup& setup) { return !setup.passage.distances.empty(); }

/// The distance whose passage time stands for a library's time scale. It is so short that every
/// library gets there before the run ends.
std::int64_t yardstick_of(const Setup& setup);

Cost doubling_cost(const Setup& setup);

}  // namespace eastsim::doubling

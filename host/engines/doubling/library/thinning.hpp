// Makes a smaller sample of a level. A level that is sixteen times shorter than the longest has a
// sixteenth of its influence, so it can do with fewer records. That saves most of a library's
// memory.
#pragma once

#include "engines/doubling/library/level.hpp"

namespace eastsim::doubling {

/// Fills `thinned` with an evenly spread sample of a level, whose weights make up for the choice.
/// `offset` is a uniform variate.
void thin(const Level& level, std::uint32_t records, double offset, Level& thinned);

}  // namespace eastsim::doubling

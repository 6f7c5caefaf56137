// The configurations of the first replica that a trajectory keeps for its pictures.
#pragma once

#include "plan/experiment.hpp"

namespace eastsim {

/// Fills in the default of --frames. Throws BadInput, with their size, if the frames are too large.
void complete_frames(Settings& settings);

void ask_for_frames(Point& point);

/// Adds the rows of frames.csv from the tallies of replica 0.
void add_frame_rows(const Point& point, Tallies tallies, Rows& table);

}  // namespace eastsim

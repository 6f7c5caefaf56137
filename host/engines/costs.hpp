// Rough costs of a replica on an engine, on one nominal core. They follow from the setup alone,
// and never from the machine, because they choose the engine.
#pragma once

#include "model/setup/setup.hpp"

namespace eastsim {

struct Cost {
  double events = 0;
  /// The time for one replica, if enough others run with it to fill the vectors.
  double seconds = 0;
  /// The least time from a replica's start to its end, however many threads there are.
  double seconds_alone = 0;
  double fills_vectors = 1;  ///< How many replicas it takes to fill the vectors.
  double table_seconds = 0;  ///< The time to build tables, which is paid once for each point.
  double table_bytes = 0;
  double state_bytes = 0;   ///< The size that Replica::engine_state is likely to reach.
  double thread_bytes = 0;  ///< The memory in which one CPU thread works.
  double gpu_warps = 1;     ///< How many warps of a GPU one replica keeps busy.
};

/// The time that a replica takes for its start, its samples and its files.
double overhead_seconds(const Setup& setup);

/// The time for G4 and saved spins. It plays no part in the choice of an engine.
double optional_tallies_seconds(const Setup& setup);

/// The time to build the zone tables of a basin on one thread, and the memory that they take.
double zone_table_seconds(double eps, double states);
double zone_table_bytes(double states);

}  // namespace eastsim

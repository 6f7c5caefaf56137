// Rough costs of a replica on an engine, on one nominal core. They follow from the setup alone,
// and never from the machine, because they choose the engine.
#pragma once

#include "model/setup/setup.hpp"

namespace eastsim {

struct Cost {
  double events = 0;
  double seconds = 0;        ///< among enough other replicas to fill the vectors
  double seconds_alone = 0;  ///< from its start to its end, on any number of threads
  double fills_vectors = 1;  ///< so many replicas do
  double table_seconds = 0;  ///< once for each point
  double table_bytes = 0;
  double state_bytes = 0;   ///< that Replica::engine_state is likely to reach
  double thread_bytes = 0;  ///< that a CPU thread works in
};

/// For the start, the samples and the files.
double overhead_seconds(const Setup& setup);

/// For G4 and saved spins, which cost every engine the same.
double optional_tallies_seconds(const Setup& setup);

/// For the zone tables of a basin, on one thread.
double zone_table_seconds(double eps, double states);
double zone_table_bytes(double states);

}  // namespace eastsim

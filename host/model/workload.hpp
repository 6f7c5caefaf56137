// Rough measures of how much work one replica is.
#pragma once

namespace eastsim {

/// These measures decide which engine runs a point, so they may depend only on the point itself.
struct Workload {
  double events = 0;        ///< The events that the tree or the lanes would perform.
  double up_spin_time = 0;  ///< The number of up-spins, integrated over time.
  double first_flips = 0;
  double samples = 0;
  double horizon = 0;  ///< No replica runs for longer than this time.
};

}  // namespace eastsim

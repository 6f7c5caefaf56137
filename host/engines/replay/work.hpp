// The rough size of a replica's work, for estimates. No result depends on it.
#pragma once

#include "model/setup/setup.hpp"

namespace eastsim::replay {

struct Work {
  double library_draws = 0;
  double chain_draws = 0;
  double bytes = 0;
};

Work work_of(const Setup& setup);

}  // namespace eastsim::replay

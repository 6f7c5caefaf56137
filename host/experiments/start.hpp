// A start that is not equilibrium at the run's own eps: that of --eps0, or the spins of --initial.
#pragma once

#include "base/parameter.hpp"
#include "model/setup/setup.hpp"

namespace eastsim {

Parameter initial_parameter();

/// Checks the spins of --initial, if it is given, and takes the default of --sites from them.
void complete_initial(Settings& settings);

struct Start {
  explicit Start(const Settings& settings);

  /// Gives a setup this start. If neither flag was given, that is equilibrium at the setup's eps.
  void apply_to(Setup& setup) const;

  std::optional<double> eps0;
  std::string spins;  ///< It is empty for a random start.
};

}  // namespace eastsim

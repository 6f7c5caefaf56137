// The commands that Python has as functions too: their names and their flags.
#pragma once

#include <string>
#include <vector>

#include "base/parameter.hpp"
#include "plan/experiment.hpp"
#include "theory/catalogue/results.hpp"

namespace eastsim::input {

struct Signature {
  std::string name;
  std::string description;
  Parameters parameters;
};

Signature signature_of(const Experiment& experiment);
Signature signature_of(const theory::ExactResult& result);

std::vector<Signature> simulation_signatures();
std::vector<Signature> theory_signatures();

/// Finds a simulation or an exact result by name. Throws BadInput if there is none.
Signature signature_named(const std::string& name);

}  // namespace eastsim::input

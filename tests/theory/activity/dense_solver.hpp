// The large deviations of a small lattice, from its whole matrix in numbers of 250 digits. It
// shares no code with the product, and uses no symmetry and no special case.
#pragma once

#include <map>
#include <optional>

#include "tests/theory/activity/small_lattice.hpp"

namespace eastsim::test {

struct DenseSolution {
  /// The values of activity.csv, by the names of their columns.
  std::map<std::string, double> row;
  std::vector<double> profile;
};

/// Returns nothing if even these digits cannot tell the two largest eigenvalues apart.
std::optional<DenseSolution> solve_densely(const SmallLattice& lattice, double s);

}  // namespace eastsim::test

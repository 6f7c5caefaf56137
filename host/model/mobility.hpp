// How freely spins flip, on average.
#pragma once

#include "eastsim/core/model/facilitation_rule.hpp"

namespace eastsim {

/// The mean f of a site among independent spins of this density. On a graph it is that of a site
/// with the mean degree.
double mean_mobility(const core::Rule& rule, const core::Lattice& lattice, double density);

}  // namespace eastsim

// The CPU back end.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "setup/driver.hpp"

namespace eastsim::cpu {

/// The tree's driver also runs superdomains.
std::unique_ptr<Driver> tree_driver();
std::unique_ptr<Driver> lane_driver();
std::unique_ptr<Driver> zone_driver();

/// The vector instruction sets that this build and this processor share, widest first.
std::vector<std::string> vector_targets();

/// The one in use.
std::string vector_target();

/// Uses one of vector_targets() from now on, in the whole process. Results do not depend on it.
void use_vector_target(const std::string& name);

}  // namespace eastsim::cpu

// The vector instructions of the CPU back end.
#pragma once

#include <string>
#include <vector>

namespace eastsim::cpu {

/// The vector instruction sets that this build and this processor share, widest first.
std::vector<std::string> vector_targets();

/// The instruction set that is in use.
std::string vector_target();

/// Uses one of vector_targets() from now on, in the whole process. Results do not depend on it.
void use_vector_target(const std::string& name);

}  // namespace eastsim::cpu

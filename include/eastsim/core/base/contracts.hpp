// Preconditions and invariants, for host code and kernels alike. A broken contract is a fault in
// eastsim itself. A user's bad input is a different matter, and throws BadInput.
//
// Contracts are checked if EASTSIM_CONTRACTS is defined, as it is for the debug and sanitizer
// builds and for the GPU emulator. Otherwise a condition is compiled but never evaluated.
#pragma once

#include "eastsim/core/base/portability.hpp"

namespace eastsim::core {

#if defined(EASTSIM_CONTRACTS)
inline constexpr bool kChecksContracts = true;

#define EASTSIM_CHECK_CONTRACT(kind, condition, text) \
  ((condition) ? void() : ::eastsim::core::report_broken_contract(kind, text, __FILE__, __LINE__))
#else
inline constexpr bool kChecksContracts = false;

#define EASTSIM_CHECK_CONTRACT(kind, condition, text) static_cast<void>(sizeof(!(condition)))
#endif

}  // namespace eastsim::core

/// States what a function needs from its caller.
#define EASTSIM_EXPECT(condition) EASTSIM_CHECK_CONTRACT("precondition", condition, #condition)
/// States what has to hold at this point if the code is right.
#define EASTSIM_ASSERT(condition) EASTSIM_CHECK_CONTRACT("invariant", condition, #condition)

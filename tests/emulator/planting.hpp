// The errors that can be planted in each kernel. None crashes: each gives results that look right.
#pragma once

#include "tests/emulator/grid.hpp"

namespace eastsim::gpu {
struct TreeLaunch;
struct LatticeLaunch;
struct ListLaunch;
struct ZoneLaunch;
struct LaneLaunch;

}  // namespace eastsim::gpu

namespace eastsim::doubling::device {
template <class Task>
struct TaskLaunch;
}  // namespace eastsim::doubling::device

namespace eastsim::emulator {

template <class Arguments>
using Kernel = void (*)(Arguments);

// Threads that simulate draw from a wrong key. Those that only keep the lanes' books count an event
// too many for the chain that they begin with.

LaunchFacts facts_of(Kernel<gpu::TreeLaunch> kernel, const gpu::TreeLaunch& arguments);
LaunchFacts facts_of(Kernel<gpu::LatticeLaunch> kernel, const gpu::LatticeLaunch& arguments);
LaunchFacts facts_of(Kernel<gpu::ListLaunch> kernel, const gpu::ListLaunch& arguments);
LaunchFacts facts_of(Kernel<gpu::ZoneLaunch> kernel, const gpu::ZoneLaunch& arguments);
LaunchFacts facts_of(Kernel<gpu::LaneLaunch> kernel, const gpu::LaneLaunch& arguments);

Spoilt spoilt(Kernel<gpu::TreeLaunch> kernel, const gpu::TreeLaunch& arguments);
Spoilt spoilt(Kernel<gpu::LatticeLaunch> kernel, const gpu::LatticeLaunch& arguments);
Spoilt spoilt(Kernel<gpu::ListLaunch> kernel, const gpu::ListLaunch& arguments);
Spoilt spoilt(Kernel<gpu::ZoneLaunch> kernel, const gpu::ZoneLaunch& arguments);
Spoilt spoilt(Kernel<gpu::LaneLaunch> kernel, const gpu::LaneLaunch& arguments);

// Doubling's threads draw from a wrong key too. Those that weigh records scale the weights
// wrongly, and those that thin a level take other records.
template <class Task>
LaunchFacts facts_of(Kernel<doubling::device::TaskLaunch<Task>> kernel,
                     const doubling::device::TaskLaunch<Task>& arguments);
template <class Task>
Spoilt spoilt(Kernel<doubling::device::TaskLaunch<Task>> kernel,
              const doubling::device::TaskLaunch<Task>& arguments);

// The kernels that test the emulator itself take a plain value, and have no errors.

template <class Value>
requires std::is_scalar_v<Value> LaunchFacts facts_of(Kernel<Value> /*kernel*/,
                                                      Value /*argument*/) {
  return {};
}

template <class Value>
requires std::is_scalar_v<Value> Spoilt spoilt(Kernel<Value> kernel, Value argument) {
  return [=] { kernel(argument); };
}

}  // namespace eastsim::emulator

// The replay machine as kernels. Records and passages are many, and each takes a lane. A replica
// has only one chain, which takes a warp.
#pragma once

#include <cstdint>

#include "cuda/runtime.hpp"
#include "eastsim/core/replay/passage.hpp"
#include "eastsim/core/replay/record.hpp"
#include "eastsim/core/replay/span.hpp"

namespace eastsim::gpu {

/// A machine on its errand, with device addresses. The host reads it back after each launch.
template <class Errand>
struct ReplayTask {
  const core::Library* library;
  core::Key key;
  Errand errand;
  core::Stacks stacks;
  core::DrawGenerator* generators;  ///< of a task that takes a lane
  core::Entry sentinel;             ///< which the kernel stores, if the stacks are new
  bool is_new;
  core::Halt halt;  ///< of its latest launch
};

template <class Errand>
struct ReplayLaunch {
  ReplayTask<Errand>* tasks;
  std::uint32_t count;
  std::uint32_t
      budget;  ///< steps of each lane, none with more than one zone; or draws of each chain
  std::uint32_t* queue;
};

template <class Errand>
inline constexpr std::uint32_t kTasksInWarp = std::is_same_v<Errand, core::Span> ? 1 : 32;

template <class Errand>
LaunchShape replay_shape(std::uint32_t tasks);

template <class Errand>
void launch_replay(const LaunchShape& shape, const ReplayLaunch<Errand>& arguments);

std::vector<NamedKernel> replay_kernels();

}  // namespace eastsim::gpu

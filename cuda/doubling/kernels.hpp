// The doubling engine as kernels, with one thread for each record, up-spin or passage.
//
// A launch has one task for each replica that takes part, so that all libraries go through their
// levels together. A kernel does one of several passes, between which Thrust sorts and scans.
#pragma once

#include <cstdint>
#include <vector>

#include "cuda/common/runtime.hpp"
#include "eastsim/core/engines/doubling/chain.hpp"
#include "eastsim/core/engines/doubling/composer.hpp"
#include "eastsim/core/engines/doubling/passage.hpp"
#include "eastsim/core/engines/doubling/weighing.hpp"

namespace eastsim::doubling::device {

/// A tile is 32 items of one task, which one warp works on.
struct Tiling {
  std::uint32_t items;
  std::uint32_t first_tile = 0;  ///< The tiles of all earlier tasks of the launch.
};

/// The memory in which threads keep their lists.
struct Rooms {
  /// A thread has at most one list of each of these.
  static constexpr std::size_t kBytesForEntry =
      sizeof(core::doubling::Anchor) + sizeof(core::doubling::Process) + sizeof(std::int64_t) +
      sizeof(core::doubling::LaterFront);

  char* memory;
  std::uint32_t entries;  ///< The room in each of a thread's lists.
};

/// What a task has made, as the host reads it back.
struct Totals {
  std::uint64_t spins;
  std::uint64_t others;  ///< The steps, the intervals or the unfinished passages.
  std::uint64_t draws;
  std::uint64_t farthest_front;  ///< The bits of a float.
  std::uint64_t has_outgrown_room;
};

/// The arrays of a level that is being made.
struct LevelTarget {
  core::doubling::Record* records;
  core::doubling::Step* steps;
  std::int64_t* spins;
  /// Each of these three has the plain distribution, and then the tilted one.
  std::uint32_t* cumulative;
  std::uint32_t* guide;
  std::uint64_t* masses;  ///< A part of an array that is scanned as a whole.
};

/// Makes a library's next level.
struct GrowthTask {
  enum class Pass {
    compose,
    admit_to_bins,
    add_to_bins,
    balance,  ///< It also gives each record its key, by which Thrust then sorts.
    gather,   ///< It also marks the end of each stratum, and Thrust then numbers them.
    admit_to_strata,
    add_to_strata,
    weigh,  ///< Thrust then scans the masses.
    cumulate,
    guide
  };

  Tiling tiling;
  core::doubling::LevelJob job;
  std::int64_t yardstick;
  LevelTarget target;
  std::uint64_t step_room = 0, spin_room = 0;  ///< The sizes of the target's two arrays.
  Totals* totals = nullptr;

  core::doubling::Record* drafts;
  double* weights;
  core::doubling::SiteBinSums* bins = nullptr;
  const double* factors = nullptr;

  core::doubling::Strata strata = {};
  std::uint32_t first_key;  ///< A key is this plus the number of a stratum.
  std::uint32_t* keys;
  std::uint32_t* order;
  double* sorted_weights;
  std::uint64_t* ordinals;  ///< Each record's stratum, among those of the whole launch.
  core::doubling::StratumSums* all_strata = nullptr;
  const double* all_boosts = nullptr;
  double weight_scale = 0;
};

/// Makes a thinned copy of a level.
struct ThinningTask {
  enum class Pass {
    draw,  ///< Thrust then scans the masses and the sizes.
    cumulate,
    copy
  };

  Tiling tiling;
  core::doubling::LevelView source;
  double offset;
  LevelTarget target;
  std::uint64_t* sizes;
  Totals* totals;
};

/// What a span does is first counted. It is then done again, once each thread knows where to write.
enum class SpanPass {
  count,
  /// For a chain, every up-spin has been counted as if a cluster began there. This pass keeps the
  /// clusters that really do.
  choose,
  total,  ///< It follows Thrust's scan of the sizes and the draws.
  write
};

struct SpanOutput {
  std::uint64_t* sizes;
  std::uint64_t* draws;
  Totals* totals;
  std::int64_t* spins = nullptr;
};

struct ChainTask {
  using Pass = SpanPass;

  Tiling tiling;
  core::doubling::Span span;
  core::doubling::ChainView before;
  std::uint32_t* ends;  ///< The up-spin after each one's cluster, or zero where none begins.
  /// Once this is scanned, it has the number of counted clusters that reach each up-spin.
  std::uint64_t* overlaps;
  SpanOutput output;
  core::doubling::FrontValues* passed = nullptr;
};

struct PassageTask {
  using Pass = SpanPass;

  Tiling tiling;
  core::doubling::Span span;
  core::doubling::PassageCourse course;
  const core::doubling::Passage* before;
  const std::int64_t* spins_before;
  std::int64_t* times;
  SpanOutput output;
  core::doubling::Passage* unfinished = nullptr;
};

template <class Task>
struct TaskLaunch {
  const Task* tasks;
  std::uint32_t count, tiles;
  typename Task::Pass pass;
  Rooms rooms;
};

template <class Task>
using TaskKernel = void (*)(TaskLaunch<Task>);

TaskKernel<GrowthTask> composing_kernel();
TaskKernel<GrowthTask> weighing_kernel();
TaskKernel<ThinningTask> thinning_kernel();
TaskKernel<ChainTask> chain_kernel();
TaskKernel<PassageTask> passage_kernel();

/// Starts one of those kernels.
void launch_tasks(TaskKernel<GrowthTask> kernel, const gpu::LaunchShape& shape,
                  const TaskLaunch<GrowthTask>& arguments);
void launch_tasks(TaskKernel<ThinningTask> kernel, const gpu::LaunchShape& shape,
                  const TaskLaunch<ThinningTask>& arguments);
void launch_tasks(TaskKernel<ChainTask> kernel, const gpu::LaunchShape& shape,
                  const TaskLaunch<ChainTask>& arguments);
void launch_tasks(TaskKernel<PassageTask> kernel, const gpu::LaunchShape& shape,
                  const TaskLaunch<PassageTask>& arguments);

}  // namespace eastsim::doubling::device

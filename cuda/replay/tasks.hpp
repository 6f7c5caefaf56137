// How a machine's stacks go to the card and back, and how the CPU confirms a launch's work on them.
#pragma once

#include <functional>
#include <vector>

#include "cpu/replay/kernel.hpp"
#include "cuda/buffers.hpp"
#include "cuda/replay/kernels.hpp"
#include "replay/state.hpp"
#include "setup/audit.hpp"

namespace eastsim::gpu {

/// Many arrays in few allocations, all of which last as long as this does.
class Arena {
 public:
  explicit Arena(std::size_t chunk_bytes) : chunk_bytes_(chunk_bytes) {}

  template <class T>
  T* take(std::size_t count) {
    return static_cast<T*>(take_bytes(count * sizeof(T)));
  }

 private:
  void* take_bytes(std::size_t bytes);

  std::size_t chunk_bytes_;
  std::vector<RawBuffer> chunks_;
  char* next_ = nullptr;
  std::size_t left_ = 0;
};

core::Stacks upload(const replay::OwnedStacks& stacks, Arena& arena, bool is_new);
replay::OwnedStacks download(const core::Stacks& stacks);

/// As they are after so many draws.
core::DrawGenerator* upload_generators(core::Key key, std::uint64_t draws, Arena& arena);

template <class Errand>
ReplayTask<Errand> make_task(const core::Library* library, core::Key key, const Errand& errand,
                             const replay::OwnedStacks& stacks, Arena& arena) {
  const bool takes_lane = kTasksInWarp<Errand> != 1;
  // Thousands begin at once, and the kernel saves each an upload.
  const bool is_new = takes_lane && stacks.state.draws == 0;
  return {library,
          key,
          errand,
          upload(stacks, arena, is_new),
          takes_lane ? upload_generators(key, stacks.state.draws, arena) : nullptr,
          is_new ? stacks.entries.back() : core::Entry{},
          is_new,
          core::Halt::paused};
}

template <class Errand>
replay::OwnedStacks stacks_of(const ReplayTask<Errand>& task) {
  return task.is_new ? replay::OwnedStacks({task.sentinel}, task.stacks.size - 1)
                     : download(task.stacks);
}

/// Whether the CPU's legs take `stacks` to where a launch has taken the task.
template <class Errand>
bool arrives_at(const ReplayTask<Errand>& task, const replay::OwnedStacks& stacks,
                const std::function<cpu::Leg(std::uint64_t pause_at)>& leg) {
  const bool was_done = task.halt == core::Halt::done;
  const std::uint64_t pause_at = task.stacks.state.draws + (was_done ? 1 : 0);
  bool is_done = false;
  while (!is_done && stacks.state.draws < pause_at) is_done = leg(pause_at).is_done;
  if (is_done != was_done || stacks.state != task.stacks.state) return false;
  return stacks.entries.empty() || stacks.holds_the_same_as(download(task.stacks));
}

/// `confirm` is called only after a pause or the end, at which the CPU halts too.
template <class Errand>
Witness witness_of(const ReplayTask<Errand>& task, std::function<bool()> confirm) {
  const auto draws = [&task, before = task.stacks.state.draws] {
    return task.stacks.state.draws - before;
  };
  return {draws, [&task, draws, confirm = std::move(confirm)](Driver& /*cpu*/) {
            const bool has_moved = draws() != 0 || task.halt == core::Halt::done;
            return !has_moved || task.halt == core::Halt::no_room || confirm();
          }};
}

}  // namespace eastsim::gpu

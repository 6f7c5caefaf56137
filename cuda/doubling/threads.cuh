// What a thread of the doubling engine works with: its items, its lists and its sums.
#pragma once

#include "cuda/common/launch.cuh"
#include "cuda/common/warp.cuh"
#include "cuda/doubling/kernels.hpp"

namespace eastsim::doubling::device {

using core::doubling::count_leading;
using gpu::Warp;

/// Calls body(task, item) in all lanes of a warp, even in those beyond the task's last item.
template <class Task, class Body>
__device__ void for_each_tile(const TaskLaunch<Task>& launch, Body body) {
  const Task* task = launch.tasks;
  const Task* last = launch.tasks + launch.count - 1;
  for (uint32_t tile = gpu::thread_in_grid() / Warp::kWidth; tile < launch.tiles;
       tile += gpu::threads_in_grid() / Warp::kWidth) {
    while (task != last && task[1].tiling.first_tile <= tile) ++task;
    body(*task, (tile - task->tiling.first_tile) * Warp::kWidth + Warp::lane());
  }
}

template <class Task, class Body>
__device__ void for_each_item(const TaskLaunch<Task>& launch, Body body) {
  for_each_tile(launch, [&](const Task& task, uint32_t item) {
    if (item < task.tiling.items) body(task, item);
  });
}

struct AtomicUpdates {
  __device__ static void add(uint64_t& sum, uint64_t term) {
    atomicAdd(gpu::for_atomics(&sum), 0ULL + term);
  }
  __device__ static void raise(uint64_t& most, uint64_t value) {
    if (value > gpu::load_relaxed(&most)) atomicMax(gpu::for_atomics(&most), 0ULL + value);
  }
};

/// The sizes of two lists in one word, so that one scan finds the places in both.
struct SizePair {
  uint32_t spins, others;

  [[nodiscard]] __device__ uint64_t packed() const { return uint64_t{others} << 32 | spins; }
  __device__ static SizePair from(uint64_t word) {
    return {static_cast<uint32_t>(word), static_cast<uint32_t>(word >> 32)};
  }
};

/// Notes the sums of a task's sizes, once they have been scanned.
__device__ inline void note_sizes(const uint64_t* sizes, uint32_t items, Totals& totals) {
  const SizePair all = SizePair::from(sizes[items] - sizes[0]);
  totals.spins = all.spins;
  totals.others = all.others;
}

/// One thread's part of the Rooms.
class Room {
 public:
  __device__ explicit Room(const Rooms& rooms)
      : next_(rooms.memory +
              size_t{gpu::thread_in_grid() - Warp::lane()} * rooms.entries * Rooms::kBytesForEntry),
        entries_(rooms.entries) {}

  [[nodiscard]] __device__ uint32_t capacity() const { return entries_; }

  template <class Item>
  __device__ Item* take() {
    Item* items = reinterpret_cast<Item*>(next_) + Warp::lane();
    next_ += size_t{entries_} * Warp::kWidth * sizeof(Item);
    return items;
  }

  /// Once it is set, the thread's results are wrong, and the host does the launch again.
  bool is_outgrown = false;

 private:
  char* next_;
  uint32_t entries_;
};

/// A list in a Room. The lists of a warp are interleaved, so that its lanes use the same lines of
/// the cache. A full list loses its last item, which leaves a sweep wrong but able to end.
template <class Item>
class ThreadList {
 public:
  __device__ explicit ThreadList(Room& room) : room_(room), items_(room.take<Item>()) {}

  [[nodiscard]] __device__ uint32_t size() const { return size_; }
  [[nodiscard]] __device__ bool empty() const { return size_ == 0; }
  __device__ Item& operator[](uint32_t i) const { return items_[size_t{i} * Warp::kWidth]; }
  [[nodiscard]] __device__ Item& back() const { return (*this)[size_ - 1]; }
  __device__ void clear() { size_ = 0; }
  __device__ void pop_back() { --size_; }

  __device__ void push_back(const Item& item) {
    const bool is_full = size_ == room_.capacity();
    room_.is_outgrown |= is_full;
    size_ += is_full ? 0 : 1;
    back() = item;
  }

 private:
  Room& room_;
  Item* items_;
  uint32_t size_ = 0;
};

/// A list in a place that is known to have room for it. With no place, push_back() only counts.
template <class Item>
class PlacedList {
 public:
  __device__ explicit PlacedList(Item* items) : items_(items) {}

  [[nodiscard]] __device__ uint32_t size() const { return size_; }
  __device__ Item& operator[](uint32_t i) const { return items_[i]; }
  [[nodiscard]] __device__ Item& back() const { return items_[size_ - 1]; }
  __device__ void resize(uint32_t size) { size_ = size; }

  __device__ void push_back(const Item& item) {
    if (items_ != nullptr) items_[size_] = item;
    ++size_;
  }

 private:
  Item* items_;
  uint32_t size_ = 0;
};

}  // namespace eastsim::doubling::device

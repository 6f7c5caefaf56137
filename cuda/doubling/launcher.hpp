// Launches the passes of the doubling engine, and holds the memory that all of them share.
#pragma once

#include <algorithm>
#include <map>
#include <vector>

#include "cuda/common/algorithms.hpp"
#include "cuda/doubling/kernels.hpp"

namespace eastsim::doubling::device {

/// The tasks of a launch. Changes reach the device with upload().
template <class Task>
struct TaskTable {
  std::vector<Task> tasks;
  gpu::Buffer<Task> on_device;

  /// Also numbers the tiles.
  void upload() {
    tiles = 0;
    for (Task& task : tasks) {
      task.tiling.first_tile = tiles;
      tiles += (task.tiling.items + 31) / 32;
    }
    on_device.assign(tasks);
  }

  std::uint32_t tiles = 0;
};

/// The room that a thread's lists have at first. Few levels and spans of a run need more.
inline constexpr std::uint32_t kUsualEntries = 16;

class Launcher {
 public:
  explicit Launcher(std::uint32_t entries) : entries_(entries) {}

  /// Starts a pass that keeps no lists.
  template <class Task>
  void launch(TaskKernel<Task> kernel, const TaskTable<Task>& table, typename Task::Pass pass) {
    start(kernel, shape_of(kernel).packed_for(table.tiles), table, pass);
  }

  /// Starts a pass whose threads each need a room.
  template <class Task>
  void launch_in_rooms(TaskKernel<Task> kernel, const TaskTable<Task>& table,
                       typename Task::Pass pass) {
    // If the rooms have grown large, fewer threads work at once.
    constexpr std::uint32_t kEntriesOfFullDevice = 4 * kUsualEntries;
    const gpu::LaunchShape fullest = shape_of(kernel);
    const gpu::LaunchShape shape = fullest.packed_for(
        std::min<std::uint64_t>(table.tiles, fullest.warps() * kEntriesOfFullDevice / entries_));
    rooms_.reserve(std::size_t{shape.blocks} * shape.threads * entries_ * Rooms::kBytesForEntry);
    start(kernel, shape, table, pass);
  }

  /// Zeroes the totals of so many tasks, and returns those of the first.
  Totals* fresh_totals(std::size_t tasks) {
    totals_.assign_zeros(tasks);
    return totals_.data();
  }
  [[nodiscard]] std::vector<Totals> download_totals(std::size_t tasks) const {
    return totals_.download(0, tasks);
  }

  /// If any thread has outgrown its room, doubles all rooms and returns true. The pass then has to
  /// be done again.
  bool enlarges_rooms(const std::vector<Totals>& totals) {
    if (std::ranges::none_of(totals, &Totals::has_outgrown_room)) return false;
    if (entries_ >= kMostEntries) throw gpu::OutOfMemory("a thread's lists are too long");
    entries_ *= 2;
    return true;
  }

  [[nodiscard]] std::uint32_t entries() const { return entries_; }

  /// Room for so many numbers that are to be scanned. One more place follows, for their sum.
  std::uint64_t* numbers_to_scan(std::size_t count) {
    numbers_.reserve(count + 1);
    return numbers_.data();
  }
  void scan(std::uint64_t* numbers, std::size_t count) {
    algorithms_.exclusive_scan(numbers, count + 1);
  }
  void sort_by_key(std::uint32_t* keys, std::uint32_t* items, std::size_t count) {
    algorithms_.sort_by_key(keys, items, count);
  }

 private:
  static constexpr std::uint32_t kMostEntries = 1 << 16;

  template <class Task>
  gpu::LaunchShape shape_of(TaskKernel<Task> kernel) {
    const auto* address = reinterpret_cast<const void*>(kernel);
    if (!shapes_.contains(address)) shapes_.emplace(address, gpu::fullest_shape(address, 0));
    return shapes_.at(address);
  }

  template <class Task>
  void start(TaskKernel<Task> kernel, const gpu::LaunchShape& shape, const TaskTable<Task>& table,
             typename Task::Pass pass) {
    launch_tasks(kernel, shape,
                 {table.on_device.data(),
                  static_cast<std::uint32_t>(table.tasks.size()),
                  table.tiles,
                  pass,
                  {rooms_.data(), entries_}});
  }

  std::uint32_t entries_;
  std::map<const void*, gpu::LaunchShape> shapes_;
  gpu::Buffer<char> rooms_;
  gpu::Buffer<Totals> totals_;
  gpu::Buffer<std::uint64_t> numbers_;
  gpu::Algorithms algorithms_;
};

}  // namespace eastsim::doubling::device

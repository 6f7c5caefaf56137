// A replica of the doubling engine while it is on a GPU.
#pragma once

#include <deque>

#include "cuda/common/buffers.hpp"
#include "cuda/doubling/kernels.hpp"
#include "engines/doubling/course.hpp"

namespace eastsim::doubling::device {

/// A buffer, of which the first `size` items are in use.
template <class Item>
struct DeviceList {
  gpu::Buffer<Item> buffer;
  std::size_t size = 0;

  [[nodiscard]] Item* data() const { return buffer.data(); }
  [[nodiscard]] std::vector<Item> download() const { return buffer.download(0, size); }

  /// The content may be lost.
  void resize(std::size_t items) {
    buffer.reserve(items);
    size = items;
  }
  void assign(const std::vector<Item>& items) {
    buffer.assign(items);
    size = items.size();
  }
};

struct DeviceLevel {
  DeviceList<Record> records;
  DeviceList<Step> steps;  ///< There may be gaps between those of two records.
  DeviceList<std::int64_t> spins;
  /// Both have the plain distribution, and then the tilted one.
  gpu::Buffer<std::uint32_t> cumulative, guide;

  static DeviceLevel from(const Level& level);
  [[nodiscard]] Level download() const;

  [[nodiscard]] std::size_t size() const { return records.size; }
  /// Makes room for so many records and their chances.
  void resize(std::uint32_t count);
  [[nodiscard]] LevelView view() const;
  [[nodiscard]] LevelTarget target(std::uint64_t* masses) const;
};

/// What a span changes.
struct SweptLists {
  DeviceList<std::int64_t> spins;  ///< The up-spins of the chain, or of all passages.
  DeviceList<FrontValues> passed;
  DeviceList<Passage> unfinished;
};

struct Resident {
  /// Uploads a replica, whose state is `whole`.
  Resident(const Replica& source, const State& whole);

  [[nodiscard]] State& state() { return std::any_cast<State&>(replica.engine_state); }
  /// The whole replica as it is now, in the form in which a CPU goes on with it.
  [[nodiscard]] Replica download() const;
  /// Puts the chain's lists into a state on the host.
  void download_chain(Chain& chain) const;
  /// Call it once the replica is done.
  void finish();

  /// The progress and the tallies, and a state that lacks all that is on the device.
  Replica replica;
  Recipe recipe;
  ChainExtent extent{};

  std::deque<DeviceLevel> levels;
  DeviceLevel spare_whole, spare_thin;  ///< The memory in which the next two levels are made.
  SweptLists lists, spare_lists;
  gpu::Buffer<std::int64_t> targets, times;  ///< Only passages have these.
};

/// A resident replica in the middle of a round.
struct Participant {
  Resident* resident;
  Round round;
  LibraryView library = {};  ///< Its views are on the device too.
};

}  // namespace eastsim::doubling::device

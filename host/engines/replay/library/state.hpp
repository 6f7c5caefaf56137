// What a replica of the replay engine keeps in Replica::engine_state, and how a checkpoint holds
// it.
#pragma once

#include <span>
#include <tuple>
#include <vector>

#include "engines/replay/machine/passage.hpp"
#include "engines/replay/machine/record.hpp"
#include "model/setup/setup.hpp"

namespace eastsim::replay {

/// A machine's stacks in host memory.
struct OwnedStacks {
  OwnedStacks() = default;
  /// Stacks that hold only these anchors, leftmost first. The last of them must be the sentinel.
  OwnedStacks(const std::vector<Entry>& anchors, std::uint32_t room);

  [[nodiscard]] Stacks view() {
    return {entries.data(), static_cast<std::uint32_t>(entries.size()), state};
  }
  [[nodiscard]] std::span<const Entry> pending() const {
    return std::span(entries).last(state.pending);
  }

  /// Enlarges the stacks, if need be, until a machine has `room` free entries. See Library::room.
  void make_room(std::uint32_t room);

  std::vector<Entry> entries;
  MachineState state;

  /// What a checkpoint holds.
  static auto members(auto& self) { return std::tie(self.entries, self.state); }
};

/// A record in host memory. It has stacks only while it is under way.
struct Record {
  /// Enough to go on, with this Library::room. If it has not begun, it does.
  void make_room(const LevelJob& job, std::uint32_t room, std::uint32_t stack_size);
  /// Marks the record as done, and frees its spare memory.
  void close();

  RecordProgress progress{};
  std::uint64_t is_done = 0;
  OwnedStacks stacks;
  std::vector<Hit> hits;
  std::vector<Entry> entries;
  std::vector<std::uint64_t> spins;

  /// What a checkpoint holds.
  static auto members(auto& self) {
    return std::tie(self.progress, self.is_done, self.stacks, self.hits, self.entries, self.spins);
  }
};

/// A level that has been recorded and balanced. It owns the arrays that a Level points to.
struct LevelTables {
  struct Summary {
    double frame;
    double balance;    ///< The factor by which the level's times have been multiplied.
    double mean_exit;  ///< The mean exit time of its widest zone.
    Widths widths;
    std::uint32_t bucket_bits;
    std::uint64_t largest_hit;  ///< The most entries that any hit has.
  };

  [[nodiscard]] Level view() const;

  Summary summary{};
  std::vector<std::uint64_t> cells;
  std::vector<Hit> hits;
  std::vector<Entry> entries;
  std::vector<std::uint64_t> spins;
  std::vector<Tape::Block> blocks;

  /// What a checkpoint holds.
  static auto members(auto& self) {
    return std::tie(self.summary, self.cells, self.hits, self.entries, self.spins, self.blocks);
  }
};

struct State {
  /// Which passage is under way, if the job is to time passages.
  struct PassageCursor {
    /// The index of the distance. It stays zero if each passage times all distances.
    std::uint32_t distance = 0;
    std::uint32_t passage = 0;
    PassageProgress progress = {};
  };

  /// The state of a replica. It is created if the replica has none yet.
  static State& of(Replica& replica);

  std::vector<LevelTables> levels;
  std::vector<Record> records;  ///< The records of the level that is being recorded.
  /// The stacks of the chain or the passage. They are empty until the library is complete.
  OwnedStacks chain;
  PassageCursor cursor;

  /// What a checkpoint holds.
  static auto members(auto& self) {
    return std::tie(self.levels, self.records, self.chain, self.cursor);
  }
};

extern const StateFormat kStateFormat;

}  // namespace eastsim::replay

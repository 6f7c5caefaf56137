// What a replica of the replay engine keeps in Replica::engine_state, and how a checkpoint holds
// it.
#pragma once

#include <span>
#include <vector>

#include "engines/replay/machine/passage.hpp"
#include "engines/replay/machine/record.hpp"
#include "model/setup/setup.hpp"

namespace eastsim::replay {

/// A machine's stacks in host memory.
struct OwnedStacks {
  OwnedStacks() = default;
  /// With only these anchors, leftmost first, of which the last is the sentinel.
  OwnedStacks(const std::vector<Entry>& anchors, std::uint32_t room);

  [[nodiscard]] Stacks view() {
    return {entries.data(), static_cast<std::uint32_t>(entries.size()), state};
  }
  [[nodiscard]] std::span<const Entry> pending() const {
    return std::span(entries).last(state.pending);
  }

  /// Enough for a machine with this Library::room to go on.
  void make_room(std::uint32_t room);

  std::vector<Entry> entries;
  MachineState state;
};

/// One that has not begun has no stacks, and nor has one that is done.
struct Record {
  /// Enough to go on, with this Library::room. If it has not begun, it does.
  void make_room(const LevelJob& job, std::uint32_t room, std::uint32_t stack_size);
  /// Marks it done, and lets go of spare room.
  void close();

  RecordProgress progress{};
  std::uint64_t is_done = 0;
  OwnedStacks stacks;
  std::vector<Hit> hits;
  std::vector<Entry> entries;
  std::vector<std::uint64_t> spins;
};

/// A level that is recorded and balanced. The arrays are those of Level.
struct LevelTables {
  struct Summary {
    double frame;
    double balance;    ///< by which its times have been multiplied
    double mean_exit;  ///< of its widest zone
    Widths widths;
    std::uint32_t bucket_bits;
    std::uint64_t largest_hit;  ///< in entries
  };

  [[nodiscard]] Level view() const;

  Summary summary{};
  std::vector<std::uint64_t> cells;
  std::vector<Hit> hits;
  std::vector<Entry> entries;
  std::vector<std::uint64_t> spins;
  std::vector<Tape::Block> blocks;
};

struct State {
  /// Of the passages, if the job is to time them.
  struct PassageCursor {
    std::uint32_t distance = 0;  ///< stays zero where one passage times them all
    std::uint32_t passage = 0;
    PassageProgress progress = {};
  };

  /// Of one that has none yet, it is made.
  static State& of(Replica& replica);

  std::vector<LevelTables> levels;
  std::vector<Record> records;  ///< of the next level
  OwnedStacks chain;            ///< empty until the library is whole
  PassageCursor cursor;
};

extern const StateFormat kStateFormat;

}  // namespace eastsim::replay

// What a replica of the replay engine keeps in Replica::own, and how a checkpoint holds it.
#pragma once

#include <span>
#include <vector>

#include "eastsim/core/replay/passage.hpp"
#include "eastsim/core/replay/record.hpp"
#include "setup/setup.hpp"

namespace eastsim::replay {

/// A machine's stacks in host memory.
struct OwnedStacks {
  OwnedStacks() = default;
  /// With only these anchors, leftmost first, of which the last is the sentinel.
  OwnedStacks(const std::vector<core::Entry>& anchors, std::uint32_t room);

  [[nodiscard]] core::Stacks view() {
    return {entries.data(), static_cast<std::uint32_t>(entries.size()), state};
  }
  [[nodiscard]] std::span<const core::Entry> pending() const {
    return std::span(entries).last(state.pending);
  }
  /// Whatever room each has to spare.
  [[nodiscard]] bool holds_the_same_as(const OwnedStacks& other) const;
  /// Enough for a machine with this core::Library::room to go on.
  void make_room(std::uint32_t room);

  std::vector<core::Entry> entries;
  core::MachineState state;
};

/// One that has not begun has no stacks, and nor has one that is done.
struct Record {
  /// Enough to go on, with this core::Library::room. If it has not begun, it does.
  void make_room(const core::LevelJob& job, std::uint32_t room, std::uint32_t stack_size);
  /// Marks it done, and lets go of spare room.
  void close();

  core::RecordProgress progress{};
  std::uint64_t is_done = 0;
  OwnedStacks stacks;
  std::vector<core::Hit> hits;
  std::vector<core::Entry> entries;
  std::vector<std::uint64_t> spins;
};

/// A level that is recorded and balanced. The arrays are those of core::Level.
struct LevelTables {
  struct Facts {
    double frame;
    double balance;    ///< by which its times have been multiplied
    double mean_exit;  ///< of its widest zone
    core::Widths widths;
    std::uint32_t bucket_bits;
    std::uint64_t largest_hit;  ///< in entries
  };

  [[nodiscard]] core::Level view() const;

  Facts facts{};
  std::vector<std::uint64_t> cells;
  std::vector<core::Hit> hits;
  std::vector<core::Entry> entries;
  std::vector<std::uint64_t> spins;
  std::vector<core::Tape::Block> blocks;
};

struct State {
  /// Of the passages, if the job is to time them.
  struct Timing {
    std::uint32_t distance = 0;  ///< stays zero where one passage times them all
    std::uint32_t passage = 0;
    core::PassageProgress progress = {};
  };

  /// Of one that has none yet, it is made.
  static State& of(Replica& replica);

  std::vector<LevelTables> levels;
  std::vector<Record> records;  ///< of the next level
  OwnedStacks chain;            ///< empty until the library is whole
  Timing timing;
};

extern const StateFormat kStateFormat;

}  // namespace eastsim::replay

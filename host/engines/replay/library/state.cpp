#include "engines/replay/library/state.hpp"

#include <algorithm>
#include <stdexcept>

#include "engines/state_image.hpp"

namespace eastsim::replay {
namespace {

static_assert(sizeof(Entry) == 16 && sizeof(Hit) == 32 && sizeof(MachineState) == 24 &&
                  sizeof(RecordProgress) == 32 && sizeof(LevelTables::Summary) == 48 &&
                  sizeof(State::PassageCursor) == 24,
              "a checkpoint is an image of these, so this would be a new engine version");

/// Makes room after the first `used` items for as much as the stacks can hold.
template <class Item>
void make_room_in(std::vector<Item>& items, std::uint32_t used, std::size_t stack_size) {
  if (items.size() < used + stack_size) items.resize(2 * (used + stack_size));
}

template <class Item>
void trim(std::vector<Item>& items, std::uint32_t used) {
  items = std::vector<Item>(items.begin(), items.begin() + used);
}

}  // namespace

const StateFormat kStateFormat{save_image<State>, load_image<State>};

OwnedStacks::OwnedStacks(const std::vector<Entry>& anchors, std::uint32_t room)
    : entries(anchors.size() + room), state{.pending = static_cast<std::uint32_t>(anchors.size())} {
  std::ranges::copy(anchors, entries.begin() + room);
}

void OwnedStacks::make_room(std::uint32_t room) {
  // The start of a span pushes one entry, and the start of an anchor's turn pushes another.
  if (entries.size() - state.pending - state.to_do > room + 2) return;
  const std::size_t more = room + 3 + entries.size() / 8;
  entries.reserve(entries.size() + more);
  entries.insert(entries.begin() + state.to_do, more, {});
}

void Record::make_room(const LevelJob& job, std::uint32_t room, std::uint32_t stack_size) {
  if (hits.empty()) {
    stacks = {{record_sentinel(job)}, stack_size};
    hits.resize(job.widths.count);
  }
  stacks.make_room(room);
  if (stacks.entries.size() > UINT16_MAX)
    throw std::length_error("a record's stacks are too deep for a hit");
  make_room_in(entries, progress.entries, stacks.entries.size());
  make_room_in(spins, progress.spins, stacks.entries.size());
}

void Record::close() {
  is_done = 1;
  trim(stacks.entries, 0);
  trim(entries, progress.entries);
  trim(spins, progress.spins);
}

Level LevelTables::view() const {
  return {summary.frame,
          summary.widths,
          static_cast<std::uint32_t>(hits.size() / summary.widths.count),
          cells.data(),
          hits.data(),
          entries.data(),
          {spins.data(), blocks.data(), summary.bucket_bits}};
}

State& State::of(Replica& replica) {
  if (!replica.engine_state.has_value()) replica.engine_state.emplace<State>();
  return std::any_cast<State&>(replica.engine_state);
}

}  // namespace eastsim::replay

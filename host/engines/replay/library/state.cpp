#include "engines/replay/library/state.hpp"

#include <algorithm>
#include <stdexcept>
#include <type_traits>

namespace eastsim::replay {
namespace {

static_assert(sizeof(Entry) == 16 && sizeof(Hit) == 32 && sizeof(MachineState) == 24 &&
                  sizeof(RecordProgress) == 32 && sizeof(LevelTables::Summary) == 48 &&
                  sizeof(State::PassageCursor) == 24,
              "a checkpoint is an image of these, so this would be a new engine version");

/// Calls visit(bytes, size) on every part of a state, in the order of the file. A list follows its
/// length, which `visit` may change.
template <class Visit>
class Parts {
 public:
  explicit Parts(Visit visit) : visit_(visit) {}

  template <class Part>
  void operator()(Part& part) {
    using Plain = std::remove_const_t<Part>;
    if constexpr (std::is_trivially_copyable_v<Plain>) {
      visit_(&part, sizeof part);
    } else if constexpr (std::is_same_v<Plain, State>) {
      each(part.levels, part.records, part.chain, part.cursor);
    } else if constexpr (std::is_same_v<Plain, LevelTables>) {
      each(part.summary, part.cells, part.hits, part.entries, part.spins, part.blocks);
    } else if constexpr (std::is_same_v<Plain, Record>) {
      each(part.progress, part.is_done, part.stacks, part.hits, part.entries, part.spins);
    } else if constexpr (std::is_same_v<Plain, OwnedStacks>) {
      each(part.entries, part.state);
    } else {
      list(part);
    }
  }

 private:
  template <class... Members>
  void each(Members&... members) {
    ((*this)(members), ...);
  }

  template <class List>
  void list(List& items) {
    std::uint64_t size = items.size();
    (*this)(size);
    if constexpr (!std::is_const_v<List>) items.resize(size);
    if constexpr (std::is_trivially_copyable_v<typename List::value_type>) {
      visit_(items.data(), size * sizeof(typename List::value_type));
    } else {
      for (auto& item : items) (*this)(item);
    }
  }

  Visit visit_;
};

void save_state(const Replica& replica, std::string& file) {
  const auto* state = std::any_cast<State>(&replica.engine_state);
  if (state == nullptr) return;
  std::size_t bytes = 0;
  Parts([&](const void*, std::size_t size) { bytes += size; })(*state);
  file.reserve(file.size() + bytes);
  Parts([&](const void* part, std::size_t size) {
    file.append(static_cast<const char*>(part), size);
  })(*state);
}

void load_state(Replica& replica, std::string_view saved) {
  if (saved.empty()) return;
  Parts([&](void* part, std::size_t size) {
    if (size > saved.size()) throw std::runtime_error("a checkpoint's library is cut short");
    saved.remove_prefix(saved.copy(static_cast<char*>(part), size));
  })(State::of(replica));
}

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

const StateFormat kStateFormat{save_state, load_state};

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

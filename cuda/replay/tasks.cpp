#include "cuda/replay/tasks.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "eastsim/core/replay/stored_draws.hpp"

namespace eastsim::gpu {

void* Arena::take_bytes(std::size_t bytes) {
  bytes = (bytes + alignof(core::Entry) - 1) / alignof(core::Entry) * alignof(core::Entry);
  if (bytes > left_) {
    const std::size_t size = std::max(bytes, chunk_bytes_);
    next_ = static_cast<char*>(chunks_.emplace_back(size).address());
    left_ = size;
  }
  left_ -= bytes;
  return std::exchange(next_, next_ + bytes);
}

core::Stacks upload(const replay::OwnedStacks& stacks, Arena& arena, bool is_new) {
  const auto size = static_cast<std::uint32_t>(stacks.entries.size());
  const core::Stacks on_card{arena.take<core::Entry>(size), size, stacks.state};
  if (is_new || size == 0) return on_card;
  const std::span<const core::Entry> pending = stacks.pending();
  copy_up(on_card.entries, stacks.entries.data(), stacks.state.to_do);
  copy_up(on_card.entries + size - pending.size(), pending.data(), pending.size());
  return on_card;
}

replay::OwnedStacks download(const core::Stacks& stacks) {
  const std::uint32_t pending = stacks.state.pending;
  const std::uint32_t to_do = stacks.state.to_do;
  if (std::uint64_t{pending} + to_do > stacks.size) throw WrongResults("its stacks have overrun");
  replay::OwnedStacks on_host;
  on_host.entries.resize(stacks.size);
  on_host.state = stacks.state;
  copy_down(on_host.entries.data(), stacks.entries, to_do);
  copy_down(on_host.entries.data() + stacks.size - pending, stacks.entries + stacks.size - pending,
            pending);
  return on_host;
}

core::DrawGenerator* upload_generators(core::Key key, std::uint64_t draws, Arena& arena) {
  auto* on_card = arena.take<core::DrawGenerator>(core::kFanOut);
  if (draws % core::kLegDraws == 0) return on_card;
  std::array<core::DrawGenerator, core::kFanOut> generators{};
  core::StoredDraws source({key, generators.data()}, core::leg_counter(draws));
  for (source.go_to(0); source.used() < draws % core::kLegDraws;) source.next();
  copy_up(on_card, generators.data(), generators.size());
  return on_card;
}

}  // namespace eastsim::gpu

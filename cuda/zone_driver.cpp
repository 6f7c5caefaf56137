#include "zone_driver.hpp"

#include <algorithm>

#include "eastsim/core/zone_window.hpp"
#include "zone_kernels.hpp"

namespace eastsim::gpu {

core::ZoneTables ZoneDriver::upload_once(const zones::Recipe& recipe, const Slice& slice) {
  auto found =
      std::ranges::find(tables_, recipe, [](const Uploaded& u) { return u.on_host->recipe(); });
  if (found == tables_.end()) {
    Uploaded fresh{zones::Tables::shared(recipe, slice.building)};
    const auto upload = [&]<class T>(const std::vector<T>& array) {
      fresh.arrays.emplace_back(array.size() * sizeof(T))
          .upload(array.data(), array.size() * sizeof(T));
      return static_cast<const T*>(fresh.arrays.back().address());
    };
    fresh.types = Buffer(fresh.on_host->entries(upload));
    found = tables_.insert(tables_.end(), std::move(fresh));
  }
  return {found->types.data(), found->on_host->view().widest};
}

void ZoneDriver::play(const Deck& deck, const Slice& slice) {
  tables_.remove_if([&](const Uploaded& uploaded) {
    return std::ranges::none_of(deck.replicas(), [&](const Replica* replica) {
      return zones::Recipe::of(*replica->setup) == uploaded.on_host->recipe();
    });
  });
  std::vector<core::ZoneTables> views;
  std::uint32_t plane_words = 0;
  for (const Replica* replica : deck.replicas()) {
    views.push_back(upload_once(zones::Recipe::of(*replica->setup), slice));
    plane_words =
        std::max(plane_words, core::ZoneStorage::kPlanes *
                                  core::ZoneStorage::plane_words(replica->setup->chain().sites()));
  }
  const Buffer tables(views);
  Buffer<std::uint32_t> queue(1);
  budget_.restart(kFewestExits);
  for (bool stack_full = true; stack_full; stack_size_ *= stack_full ? 2 : 1) {
    const bool shared = stack_size_ <= kSharedStack;
    const LaunchShape shape = zone_shape(shared ? stack_size_ : 0, deck.size());
    const Buffer<std::uint64_t> planes(std::size_t{shape.warps()} * plane_words);
    const Buffer<core::Anchor> stacks(shared ? 0 : std::size_t{shape.warps()} * stack_size_);
    const Buffer<std::uint32_t> full(1);
    do {
      queue.clear();
      budget_.spend([&](std::uint32_t exits) {
        launch_zones(shape,
                     {deck.cards(), tables.data(), deck.size(), exits, queue.data(), planes.data(),
                      plane_words, shared ? nullptr : stacks.data(), stack_size_, full.data()});
      });
      stack_full = full.download().front() != 0;
    } while (!stack_full && !deck.all_done() && !slice.over());
  }
}

}  // namespace eastsim::gpu

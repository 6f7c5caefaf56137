#include "cuda/zones/driver.hpp"

#include <algorithm>
#include <map>

#include "cuda/zones/kernels.hpp"
#include "eastsim/core/zones/window.hpp"

namespace eastsim::gpu {

std::string ZoneDriver::kernel_for(const Setup& /*setup*/) const {
  return stack_size_ <= kSharedStack ? "zones, stack in shared memory"
                                     : "zones, stack in global memory";
}

core::ZoneTables ZoneDriver::upload_once(const Setup& setup, const Slice& slice) {
  const auto recipe = zones::Recipe::of(setup);
  auto found = std::ranges::find(tables_, recipe, &Uploaded::recipe);
  if (found == tables_.end()) {
    const auto built = zones::Tables::shared(recipe, slice.building);
    Uploaded fresh{recipe, {}, built, built->view().widest};
    const auto upload = [&]<class T>(const std::vector<T>& array) {
      fresh.arrays.emplace_back(array.size() * sizeof(T))
          .upload(array.data(), array.size() * sizeof(T));
      return static_cast<const T*>(fresh.arrays.back().address());
    };
    fresh.types = Buffer(built->entries(upload));
    found = tables_.insert(tables_.end(), std::move(fresh));
  }
  found->point = setup.fingerprint;
  return {found->types.data(), found->widest};
}

void ZoneDriver::run_kernels(const ResidentReplicas& resident, const Slice& slice) {
  std::map<const Setup*, core::ZoneTables> of_setup;
  std::vector<core::ZoneTables> views;
  for (const Replica* replica : resident.replicas()) {
    const auto [entry, is_new] = of_setup.try_emplace(replica->setup);
    if (is_new) entry->second = upload_once(*replica->setup, slice);
    views.push_back(entry->second);
  }
  for (auto uploaded = tables_.begin(); uploaded != tables_.end();) {
    bool in_use = false;
    bool of_these_points = false;
    for (const auto& [setup, view] : of_setup) {
      in_use = in_use || view.types == uploaded->types.data();
      of_these_points = of_these_points || setup->fingerprint == uploaded->point;
    }
    if (!in_use) uploaded->on_host.reset();
    uploaded = of_these_points ? std::next(uploaded) : tables_.erase(uploaded);
  }

  const std::uint32_t plane_words =
      core::ZoneStorage::kPlanes *
      core::ZoneStorage::plane_words(64 * largest_setup(resident.replicas()).chain().words());
  const bool shared = stack_size_ <= kSharedStack;
  const LaunchShape shape = zone_shape(shared ? stack_size_ : 0, resident.size());
  const Buffer tables(views);
  const Buffer<std::uint64_t> planes(std::size_t{shape.warps()} * plane_words);
  const Buffer<core::Anchor> stacks(shared ? 0 : std::size_t{shape.warps()} * stack_size_);
  const Buffer<std::uint32_t> full(1);
  Buffer<std::uint32_t> queue(1);
  budget_.restart(kFewestExits);
  do {
    queue.clear();
    budget_.spend([&](std::uint32_t exits) {
      launch_zones(shape, {resident.on_device(), tables.data(), resident.size(), exits,
                           queue.data(), planes.data(), plane_words,
                           shared ? nullptr : stacks.data(), stack_size_, full.data()});
    });
    if (full.download().front() != 0) {
      stack_size_ *= 2;
      return;
    }
  } while (!resident.all_done() && !slice.over());
}

}  // namespace eastsim::gpu

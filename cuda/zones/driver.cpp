#include "cuda/zones/driver.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "cuda/zones/kernels.hpp"
#include "cuda/zones/tables.hpp"

namespace eastsim::gpu {

std::string ZoneDriver::kernel_for(const Setup& setup) const {
  return fmt::format("{}zones, stack in {} memory", setup.spin_job().rule.is_soft() ? "soft " : "",
                     stack_size_ <= kSharedStack ? "shared" : "global");
}

bool ZoneDriver::can_share_launch(const Setup& one, const Setup& other) const {
  return one.spin_job().rule.is_soft() == other.spin_job().rule.is_soft();
}

core::ZoneTables ZoneDriver::upload_once(const Setup& setup, const TimeSlice& slice) {
  const auto parameters = zones::TableParameters::of(setup);
  auto found = std::ranges::find(tables_, parameters, &Uploaded::parameters);
  if (found == tables_.end()) {
    const auto built = zones::Tables::shared(parameters, slice.building);
    Uploaded fresh{parameters, {}, built};
    fresh.view = upload_tables(*built, fresh.arrays);
    found = tables_.insert(tables_.end(), std::move(fresh));
  }
  found->point = setup.fingerprint;
  return found->view;
}

std::size_t ZoneDriver::workspace_words(const Setup& setup) const {
  return ZoneWorkspace{stack_size_}.words(setup.spin_job().sites());
}

void ZoneDriver::run_kernels(const ResidentReplicas& resident, const TimeSlice& slice) {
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
      in_use = in_use || view.types == uploaded->view.types;
      of_these_points = of_these_points || setup->fingerprint == uploaded->point;
    }
    if (!in_use) uploaded->on_host.reset();
    uploaded = of_these_points ? std::next(uploaded) : tables_.erase(uploaded);
  }

  const bool is_soft = resident.replicas().front()->setup->spin_job().rule.is_soft();
  const LaunchShape shape =
      zone_shape(stack_size_ <= kSharedStack ? stack_size_ : 0, is_soft, resident.size());
  const Buffer tables(views);
  const Buffer<std::uint32_t> full(1);
  Buffer<std::uint32_t> queue(1);
  if (resident.are_new()) budget_.restart(kFewestExits);
  do {
    queue.clear();
    launch_audited(slice, shape, budget_.now(), [&] {
      budget_.spend([&](std::uint32_t exits) {
        launch_zones(shape, is_soft,
                     {resident.on_device(),
                      tables.data(),
                      resident.size(),
                      exits,
                      queue.data(),
                      {stack_size_},
                      full.data()});
      });
    });
    if (full.download().front() != 0) {
      // The replicas come back with larger workspaces, and begin their windows again.
      retrieve(any_replica, Retrieval::all);
      stack_size_ *= 2;
      return;
    }
  } while (!resident.all_done() && !slice.over());
}

}  // namespace eastsim::gpu

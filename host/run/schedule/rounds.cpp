#include "run/schedule/rounds.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <sstream>

#include "run/schedule/cluster/gpu_shares.hpp"
#include "run/schedule/worker_pool.hpp"

namespace eastsim {
namespace {

/// Gathers the workers of all ranks, in order. All ranks must call it.
std::vector<WorkerPlace> worker_places(Cluster& cluster, const Hardware& hardware) {
  std::string mine = std::to_string(hardware.cpu_workers());
  for (const gpu::Device& device : hardware.devices)
    mine += fmt::format(" {} {} {}", device.index, device.device_id, device.multiprocessors);
  std::vector<WorkerPlace> places;
  std::uint32_t rank = 0;
  for (const std::string& text : cluster.gather(mine)) {
    std::istringstream words(text);
    std::size_t threads = 0;
    words >> threads;
    for (WorkerPlace gpu{rank, 0}; words >> *gpu.device >> gpu.device_id >> gpu.multiprocessors;)
      places.push_back(gpu);
    places.insert(places.end(), threads, WorkerPlace{rank++});
  }
  return places;
}

}  // namespace

WorkOutcome work_in_rounds(const RunContext& context,
                           const std::function<std::vector<MissingReplicas>()>& find,
                           Hardware hardware, const RunOptions& options, Cluster& cluster,
                           Clock::time_point start) {
  const unsigned rank = cluster.in_world().index;
  for (;;) {
    std::vector<MissingReplicas> missing;
    cluster.together([&] {
      if (rank == 0) missing = find();
    });
    const std::vector<WorkerPlace> places = worker_places(cluster, hardware);
    Dispatcher dispatcher(context.points, missing, places);
    const auto first_worker = static_cast<std::uint32_t>(
        std::ranges::find(places, rank, &WorkerPlace::rank) - places.begin());
    std::vector<PointFailure> failures;
    cluster.together([&] {
      std::exception_ptr failure;
      try {
        failures = run_workers(context,
                               {hardware, first_worker, cluster, rank == 0 ? &dispatcher : nullptr},
                               options, start);
      } catch (...) {
        failure = std::current_exception();
      }
      discard(context.folder, context.points, context.seed, dispatcher.suspects());
      if (failure) std::rethrow_exception(failure);
    });
    const DeviceIds wrong =
        gather_device_ids(cluster,
                          dispatcher.suspects().empty() ? DeviceIds() : dispatcher.wrong_devices())
            .front();
    const RunProgress progress = dispatcher.progress();
    if (wrong.empty())
      return {dispatcher.shares(), progress.replicas_done == progress.replicas, failures,
              dispatcher.work_done()};
    std::erase_if(hardware.devices, [&](const gpu::Device& device) {
      return std::ranges::count(wrong, device.device_id) != 0;
    });
  }
}

}  // namespace eastsim

// The lane engine, which runs segments of the East chain side by side.
#include "engines/engine.hpp"
#include "engines/lanes/driver.hpp"

namespace eastsim {
namespace {

constexpr double kLaneEventSeconds = 6e-9;
/// The time of an event if every flip has to be reported.
constexpr double kInterruptedEventSeconds = 60e-9;
/// The time of an event if there is only a single segment to run.
constexpr double kLoneLaneEventSeconds = 70e-9;
constexpr double kSegmentsToFill = 1024;
/// A GPU has a thread for each segment, and about half of a warp's threads are active.
constexpr double kSegmentsForWarp = 16;

Cost lanes_cost(const Setup& setup) {
  const double events = setup.workload.events;
  const double segments = setup.spin_job().words();
  const bool interrupted = setup.spin_job().watch == core::Watch::every_flip;
  return {.events = events,
          .seconds = overhead_seconds(setup) +
                     events * (interrupted ? kInterruptedEventSeconds : kLaneEventSeconds),
          .seconds_alone = events * kLoneLaneEventSeconds / segments,
          .fills_vectors = kSegmentsToFill / segments,
          .gpu_warps = (segments + 2) / kSegmentsForWarp};
}

/// The kernels are the same at any size, and only short segments soon need a repair.
KernelTrial ring_of_short_segments() {
  return {{"quench", {{{"eps", {0.5}}, {"sites", {70}}, {"times", {20}}}, {{"engine", "lanes"}}}},
          [](Setup& setup) { std::get<core::SpinJob>(setup.job).segment_sites = 4; }};
}

}  // namespace

Engine lanes_engine() {
  return {.name = "lanes",
          .version = 1,
          .automatic = true,

          .unsupported_part = why_not_east_chain,
          .cost = lanes_cost,
          .on_cpu = make_driver<cpu::LaneDriver>,
          .gpu_substitute = "tree",
          .kernel_requests = {brief_run("lanes", 150), brief_run("lanes", 40'000)},
          .further_trials = {ring_of_short_segments()}};
}

}  // namespace eastsim

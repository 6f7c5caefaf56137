#include "ensemble/hardware.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <thread>

#include "base/text.hpp"
#include "cpu/cpu.hpp"
#include "engine/engines.hpp"
#include "ensemble/binding.hpp"
#include "ensemble/forecast.hpp"

namespace eastsim {
namespace {

Cores cores_of(Place rank, bool as_a_rank) {
  if (as_a_rank && Launch::from_environment().launcher == "mpirun") return cores_under_mpirun(rank);
  return {bound_cores(), rank.count > 1 ? std::thread::hardware_concurrency() : bound_cores()};
}

unsigned share_of_cores(const Cores& cores, Place rank) {
  const unsigned all = std::min(cores.of_ranks, cpu_quota().value_or(cores.of_ranks));
  return std::clamp((all + rank.count - 1 - rank.index) / rank.count, 1U, cores.bound);
}

std::vector<gpu::Device> chosen_devices(const RunOptions& options, gpu::Survey survey) {
  if (survey.devices.empty() && (options.backend == "cuda" || !options.devices.empty())) {
    throw BadInput(fmt::format("{} needs a usable GPU: {}",
                               options.backend == "cuda" ? "--backend cuda" : "--devices",
                               survey.why_none));
  }
  if (options.devices.empty()) return survey.devices;
  std::vector<double> usable;
  usable.reserve(survey.devices.size());
  for (const gpu::Device& device : survey.devices) usable.push_back(device.index);
  for (const int index : options.devices) {
    if (std::ranges::count(usable, index) != 0) continue;
    throw BadInput(fmt::format("--devices takes any of {}; got {}", list_text(usable), index));
  }
  std::erase_if(survey.devices, [&](const gpu::Device& device) {
    return std::ranges::count(options.devices, device.index) == 0;
  });
  return survey.devices;
}

unsigned libraries_that_fit(const std::vector<Point>& points, Place on_node) {
  double most = 1e6;
  for (const Point& point : points) {
    if (!has_libraries(point.setup.method_at(0).engine)) continue;
    const double bytes = library_peak_bytes(point.setup);
    const double memory = memory_limit() / on_node.count;
    most = std::min(most, memory / bytes);
    if (most >= 1) continue;
    throw BadInput(
        fmt::format("a library and its chain at {} would need {} of memory, and this process has "
                    "{}; take fewer --records or --sites",
                    point.name, bytes_text(bytes), bytes_text(memory)));
  }
  return static_cast<unsigned>(most);
}

void leave_large_libraries_to_cpu(const std::vector<Point>& points, Hardware& hardware) {
  if (hardware.devices.empty()) return;
  const gpu::Device largest = std::ranges::max(hardware.devices, {}, &gpu::Device::memory);
  double least = HUGE_VAL;
  for (const Point& point : points) {
    const double bytes = cost_of(point.setup).card_bytes;
    least = std::min(least, bytes);
    if (bytes <= largest.room()) continue;
    const std::string text = fmt::format(
        "a library and its chain at {} would need {} on a GPU, and GPU {} has room for {}",
        point.name, bytes_text(bytes), largest.index, bytes_text(largest.room()));
    if (!hardware.uses_cpu)
      throw BadInput(text + "; take fewer --records or --sites, or --backend auto");
    hardware.warnings.push_back(text + "; the CPU will run that point");
  }
  std::erase_if(hardware.devices, [&](const gpu::Device& device) { return least > device.room(); });
}

}  // namespace

std::string Hardware::description() const {
  std::string on_cpu =
      fmt::format("cpu ({} thread{}, {})", threads, threads == 1 ? "" : "s", cpu::vector_target());
  if (devices.empty()) return on_cpu;
  std::string names;
  for (const gpu::Device& device : devices) {
    names += fmt::format("{}{}: {}", names.empty() ? "" : "; ", device.index, device.name);
  }
  return fmt::format("cuda ({}){}", names, uses_cpu ? " and " + on_cpu : "");
}

Hardware choose_hardware(const RunOptions& options, Place on_node, double core_seconds) {
  if (options.backend != "auto" && options.backend != "cpu" && options.backend != "cuda") {
    throw BadInput("--backend takes auto, cpu or cuda; got " + in_quotes(options.backend));
  }
  if (options.backend == "cpu" && !options.devices.empty()) {
    throw BadInput("--devices names GPUs, and cannot go with --backend cpu");
  }
  const Cores cores = cores_of(on_node, options.join_ranks);
  Hardware hardware{options.threads != 0 ? options.threads : share_of_cores(cores, on_node)};
  if (!cores.warning.empty()) hardware.warnings.push_back(cores.warning);
  constexpr double kGpuStartSeconds = 1;
  hardware.uses_cpu = options.backend != "cuda";
  const bool is_brief = core_seconds < kGpuStartSeconds * hardware.threads;
  if (options.backend == "cpu" || (hardware.uses_cpu && options.devices.empty() && is_brief))
    return hardware;
  const gpu::Survey survey = gpu::survey();
  hardware.devices = chosen_devices(options, survey);
  for (const std::string& problem : survey.problems) {
    if (options.devices.empty())
      hardware.warnings.push_back(problem + "; the run goes on without it");
  }
  return hardware;
}

Hardware fit_for(const std::vector<Point>& points, Hardware hardware, Place on_node) {
  hardware.most_busy = libraries_that_fit(points, on_node);
  leave_large_libraries_to_cpu(points, hardware);
  // The host keeps a copy of every replica that a GPU has, in a quarter of its memory.
  if (!hardware.devices.empty()) hardware.most_busy -= hardware.most_busy / 4;
  hardware.bytes_per_worker =
      memory_limit() / 4 /
      static_cast<double>(on_node.count * std::max<std::size_t>(1, hardware.devices.size()));
  for (const Point& point : points) {
    for (const Method& method : point.setup.methods()) {
      if (engine_named(method.engine).port != nullptr) continue;
      hardware.devices.clear();
      hardware.uses_cpu = true;
    }
  }
  return hardware;
}

}  // namespace eastsim

#include "run/schedule/hardware.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.hpp"
#include "cpu/vector_targets.hpp"
#include "engines/registry.hpp"
#include "platform/resources.hpp"
#include "run/schedule/gpu_speed.hpp"

namespace eastsim {
namespace {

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

/// How many large replicas this process has room for. Throws BadInput if there is room for none.
unsigned large_replicas_that_fit(const std::vector<Point>& points, RankIndex on_node) {
  double most = 1e6;
  for (const Point& point : points) {
    const std::optional<double> bytes = large_replica_bytes(point.setup);
    if (!bytes) continue;
    const double memory = memory_limit() / on_node.count;
    most = std::min(most, memory / *bytes);
    if (most >= 1) continue;
    const LargeReplicas& large = *engine_named(point.setup.method_at(0).engine).large_replicas;
    throw BadInput(fmt::format("{} at {} would need {} of memory, and this process has {}; {}",
                               large.content, point.name, bytes_text(*bytes), bytes_text(memory),
                               large.advice));
  }
  return static_cast<unsigned>(most);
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

Hardware choose_hardware(const RunOptions& options, RankIndex on_node, double core_seconds,
                         bool may_survey_later) {
  if (options.backend != "auto" && options.backend != "cpu" && options.backend != "cuda") {
    throw BadInput("--backend takes auto, cpu or cuda; got " + in_quotes(options.backend));
  }
  if (options.backend == "cpu" && !options.devices.empty()) {
    throw BadInput("--devices names GPUs, and cannot go with --backend cpu");
  }
  const Resources resources =
      resources_of(options.join_ranks ? std::optional(on_node) : std::nullopt);
  Hardware hardware{options.threads != 0 ? options.threads : resources.cores};
  if (!resources.warning.empty()) hardware.warnings.push_back(resources.warning);
  hardware.uses_cpu = options.backend != "cuda";
  if (options.backend == "cpu") return hardware;
  if (hardware.uses_cpu && options.devices.empty()) {
    hardware.awaits_survey = may_survey_later;
    if (may_survey_later || core_seconds < kGpuStartSeconds * hardware.threads) return hardware;
  }
  const gpu::Survey survey = gpu::survey();
  hardware.devices = chosen_devices(options, survey);
  if (options.devices.empty())
    std::ranges::copy(warnings_of(survey), std::back_inserter(hardware.warnings));
  return hardware;
}

std::vector<std::string> warnings_of(const gpu::Survey& survey) {
  std::vector<std::string> warnings = survey.problems;
  for (std::string& warning : warnings) warning += "; the run goes on without it";
  return warnings;
}

Hardware fit_for(const std::vector<Point>& points, Hardware hardware, RankIndex on_node) {
  hardware.most_busy = large_replicas_that_fit(points, on_node);
  for (const Point& point : points) {
    for (const Method& method : point.setup.methods()) {
      if (engine_named(method.engine).has_kernels() && !point.setup.records_flips()) continue;
      hardware.devices.clear();
      hardware.uses_cpu = true;
      hardware.awaits_survey = false;
    }
  }
  // The host keeps a copy of every replica that a GPU has, in a quarter of its memory.
  hardware.bytes_for_gpus = memory_limit() / 4 / on_node.count;
  return hardware;
}

}  // namespace eastsim

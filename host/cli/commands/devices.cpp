#include <fmt/format.h>

#include "base/text.hpp"
#include "cli/command.hpp"
#include "cpu/vector_targets.hpp"
#include "engines/registry.hpp"
#include "platform/gpus.hpp"
#include "run/schedule/hardware.hpp"

namespace eastsim::cli {
namespace {

Outcome run_devices(const Arguments&) {
  std::string targets;
  for (const std::string& target : cpu::vector_targets()) targets += ' ' + target;
  std::string text = fmt::format("CPU: {} threads; vector instructions:{}; in use: {}\n",
                                 choose_hardware({.out = {}, .backend = "cpu"}).threads, targets,
                                 cpu::vector_target());
  std::string on_gpus;
  for (const Engine& engine : engines()) on_gpus += engine.has_kernels() ? ' ' + engine.name : "";
  const gpu::Survey survey = gpu::survey();
  if (survey.devices.empty()) text += "GPU: none; " + survey.why_none + '\n';
  for (const std::string& problem : survey.problems) {
    if (!survey.devices.empty()) text += problem + '\n';
  }
  for (const gpu::Device& device : survey.devices) {
    text +=
        fmt::format("GPU {}: {}, sm_{}, {} multiprocessors, {} of memory, {} kB shared per block\n",
                    device.index, device.name, device.architecture, device.multiprocessors,
                    bytes_text(static_cast<double>(device.memory)), device.shared_per_block / 1024);
    text += fmt::format("  engines:{}\n", on_gpus);
  }
  return {text};
}

}  // namespace

Command devices_command() {
  return {"devices", "The GPUs and vector instructions found", {}, run_devices};
}

}  // namespace eastsim::cli

#include "cli/commands/bench_report.hpp"

#include <fmt/format.h>
#include <sys/utsname.h>

#include <fstream>
#include <nlohmann/json.hpp>

#include "base/text.hpp"
#include "cpu/vector_targets.hpp"
#include "engines/registry.hpp"
#include "platform/resources.hpp"
#include "run/schedule/hardware.hpp"
#include "run/verify/self_check.hpp"

namespace eastsim::cli {
namespace {

using Json = nlohmann::ordered_json;

/// Returns what follows the colon on the first line of a file that begins with `start`.
std::string entry_of(const char* file, std::string_view start) {
  std::ifstream lines(file);
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with(start)) return std::string(trimmed(line.substr(line.find(':') + 1)));
  }
  return {};
}

Json report_on(const gpu::Device& device) {
  Json report{{"index", device.index},
              {"name", device.name},
              {"emulated", device.emulated},
              {"architecture", device.architecture},
              {"multiprocessors", device.multiprocessors},
              {"threads_per_multiprocessor", device.threads_per_multiprocessor},
              {"shared_per_multiprocessor", device.shared_per_multiprocessor},
              {"shared_per_block", device.shared_per_block},
              {"memory", device.memory},
              {"memory_bus_bits", device.memory_bus_bits},
              {"watchdog", device.has_watchdog},
              {"exclusive", device.is_exclusive}};
  try {
    for (const gpu::KernelFacts& kernel : kernel_facts(device.index)) {
      report["kernels"][kernel.name] = {{"registers", kernel.registers},
                                        {"local_bytes", kernel.local_bytes},
                                        {"architecture", kernel.architecture},
                                        {"ptx_architecture", kernel.ptx_architecture},
                                        {"resident_warps", kernel.resident_warps}};
    }
    check_every_kernel(device.index, [&](const std::string& kernel, bool passed) {
      Json& entry = report["first_launch_checks"][kernel];
      entry = passed && entry != Json(false);
    });
  } catch (const std::runtime_error& error) {
    report["error"] = error.what();
  }
  return report;
}

Json machine_report() {
  utsname system{};
  uname(&system);
  const gpu::Survey survey = gpu::survey();
  Json report{
      {"system", fmt::format("{} {} {}", +system.sysname, +system.release, +system.machine)},
      {"compiler", __VERSION__},
      {"cpu", entry_of("/proc/cpuinfo", "model name")},
      {"threads", choose_hardware({.out = {}, .backend = "cpu"}).threads},
      {"vector_targets", cpu::vector_targets()},
      {"memory", memory_limit()},
      {"nvidia_driver", entry_of("/proc/driver/nvidia/version", "NVRM version")},
      {"cuda_driver_version", survey.driver_version},
      {"cuda_runtime_version", survey.runtime_version},
      {"gpu_problems", survey.devices.empty() ? std::vector{survey.why_none} : survey.problems},
      {"gpus", Json::array()}};
  for (const gpu::Device& device : survey.devices) report["gpus"].push_back(report_on(device));
  return report;
}

}  // namespace

std::string bench_report(const Table& results, const std::vector<std::string>& failures) {
  Json report{{"version", version()},
              {"vector_target", cpu::vector_target()},
              {"machine", machine_report()},
              {"failures", failures}};
  for (const std::vector<Cell>& row : results.rows) {
    Json& entry = report["results"].emplace_back();
    for (std::size_t i = 0; i < row.size(); ++i) {
      std::visit([&](const auto& value) { entry[results.columns[i]] = value; }, row[i]);
    }
  }
  return report.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace eastsim::cli

#include "platform/launch.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <fstream>

#include "base/files.hpp"
#include "base/text.hpp"

namespace eastsim {
namespace {

unsigned variable(const char* name) {
  const char* text = std::getenv(name);
  return text != nullptr ? static_cast<unsigned>(std::strtoul(text, nullptr, 10)) : 0;
}

/// Infinite for "max", for -1, and where there is no such group.
double quota_in(const fs::path& group) {
  double quota = 0;
  double period = 0;
  if (!(std::ifstream(group / "cpu.max") >> quota >> period)) {
    std::ifstream(group / "cpu.cfs_quota_us") >> quota;
    std::ifstream(group / "cpu.cfs_period_us") >> period;
  }
  return quota > 0 && period > 0 ? quota / period : HUGE_VAL;
}

double memory_in(const fs::path& group) {
  double bytes = 0;
  if (!(std::ifstream(group / "memory.max") >> bytes))
    std::ifstream(group / "memory.limit_in_bytes") >> bytes;
  return bytes > 0 ? bytes : HUGE_VAL;
}

double least_in_groups(const fs::path& root, const std::string& controller,
                       double (*limit_in)(const fs::path&)) {
  double least = HUGE_VAL;
  std::ifstream groups(root / "proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const std::vector<std::string> parts = split(line, ':');
    if (parts.size() < 3 ||
        (!parts[1].empty() && std::ranges::count(split(parts[1], ','), controller) == 0))
      continue;
    // Every group above counts too, and in a container the top one is its own.
    fs::path group = fs::path(line.substr(parts[0].size() + parts[1].size() + 2)).relative_path();
    for (;; group = group.parent_path()) {
      least = std::min(
          least, limit_in(root / "sys/fs/cgroup" / (parts[1].empty() ? "" : controller) / group));
      if (group.empty()) break;
    }
  }
  return least;
}

}  // namespace

Launch Launch::from_environment() {
  Launch launch;
  launch.has_pmi = std::getenv("PMI_RANK") != nullptr;
  launch.has_pmix = std::getenv("PMIX_RANK") != nullptr;
  // The first two can run inside a Slurm step of their own. SLURM_NTASKS is a batch script's too.
  if (const unsigned count = variable("OMPI_COMM_WORLD_SIZE")) {
    launch.launcher = "mpirun";
    launch.rank = {variable("OMPI_COMM_WORLD_RANK"), count};
    launch.on_node = {variable("OMPI_COMM_WORLD_LOCAL_RANK"),
                      std::max(1U, variable("OMPI_COMM_WORLD_LOCAL_SIZE"))};
    const char* folder = std::getenv("PMIX_SERVER_TMPDIR");
    const char* job = std::getenv("PMIX_NAMESPACE");
    if (folder != nullptr && job != nullptr)
      launch.note =
          fs::path(folder) / ("eastsim-" + digest(job) + '-' + std::to_string(launch.rank.index));
  } else if (const unsigned size = variable("PMI_SIZE")) {
    launch.launcher = size == variable("SLURM_STEP_NUM_TASKS") ? "srun" : "mpiexec";
    launch.rank = {variable("PMI_RANK"), size};
  } else if (const unsigned tasks = variable("SLURM_STEP_NUM_TASKS")) {
    launch.launcher = "srun";
    launch.rank = {variable("SLURM_PROCID"), tasks};
  }
  return launch;
}

std::optional<unsigned> cpu_quota(const fs::path& root) {
  const double least = least_in_groups(root, "cpu", quota_in);
  if (least > 1e6) return std::nullopt;
  return static_cast<unsigned>(std::ceil(least));
}

double memory_limit(const fs::path& root) {
  const auto installed =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  rlimit addresses{RLIM_INFINITY, RLIM_INFINITY};
  getrlimit(RLIMIT_AS, &addresses);
  return std::min({installed, static_cast<double>(addresses.rlim_cur),
                   least_in_groups(root, "memory", memory_in)});
}

}  // namespace eastsim

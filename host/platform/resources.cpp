#include "platform/resources.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <thread>

#include "base/files.hpp"
#include "base/text.hpp"
#include "platform/binding.hpp"

namespace eastsim {
namespace {

/// The quota is infinite for "max", for -1, and where there is no such group.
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
    // Every group above this one counts too. In a container, the top group is the container's own.
    fs::path group = fs::path(line.substr(parts[0].size() + parts[1].size() + 2)).relative_path();
    for (;; group = group.parent_path()) {
      least = std::min(
          least, limit_in(root / "sys/fs/cgroup" / (parts[1].empty() ? "" : controller) / group));
      if (group.empty()) break;
    }
  }
  return least;
}

Cores cores_of(std::optional<RankIndex> rank) {
  if (rank && Launch::from_environment().launcher == "mpirun") return cores_under_mpirun(*rank);
  const bool shares_node = rank && rank->count > 1;
  return {bound_cores(), shares_node ? std::thread::hardware_concurrency() : bound_cores()};
}

}  // namespace

Resources resources_of(std::optional<RankIndex> rank, const fs::path& root) {
  const Cores cores = cores_of(rank);
  const auto [index, ranks] = rank.value_or(RankIndex());
  const unsigned all = std::min(cores.of_ranks, cpu_quota(root).value_or(cores.of_ranks));
  return {std::clamp((all + ranks - 1 - index) / ranks, 1U, cores.bound),
          memory_limit(root) / ranks, cores.warning};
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

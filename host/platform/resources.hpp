// The cores and the memory that this process may use. Both schedulers take their limits from here.
// In these functions `root` stands for "/", so that tests can supply their own control groups.
#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "platform/launch.hpp"

namespace eastsim {

struct Resources {
  unsigned cores;
  double memory;             ///< In bytes.
  std::string warning = {};  ///< Says so if mpirun's binding leaves many cores idle.
};

/// The share of this process, if `rank` is its index among the ranks on its node. Without a rank it
/// takes no notice of a launcher.
Resources resources_of(std::optional<RankIndex> rank = {}, const std::filesystem::path& root = "/");

/// The CPU time that this process's control groups allow, in cores, rounded up. Groups of version 1
/// and of version 2 both count.
std::optional<unsigned> cpu_quota(const std::filesystem::path& root = "/");

/// The machine's memory in bytes, or less if a control group or `ulimit -v` says so.
double memory_limit(const std::filesystem::path& root = "/");

}  // namespace eastsim

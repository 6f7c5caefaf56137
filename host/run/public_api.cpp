// What the public interface adds for a program that knows nothing of clusters.
#include <fmt/format.h>

#include <mutex>

#include "base/fork_safe_mutex.hpp"
#include "base/version.hpp"
#include "run/simulate.hpp"

namespace eastsim {
namespace {

/// The calling program may simulate many times, so its ranks last until it exits.
Cluster& ranks_of_calling_program() {
  static LaunchedRanks ranks;
  const std::lock_guard lock(fork_safe_mutex<LaunchedRanks>());
  return ranks.join();
}

}  // namespace

Result simulate(const Request& request, const RunOptions& options) {
  Cluster alone;
  return simulate(request, options, options.join_ranks ? ranks_of_calling_program() : alone);
}

std::string version() { return fmt::format("{} (commit {})", kVersion, kCommit); }

}  // namespace eastsim

// A container's limits, as both schedulers see them.
#include "platform/resources.hpp"

#include "base/files.hpp"
#include "tests/support/program.hpp"
#include "theory/activity/command/threads.hpp"
#include "theory/activity/solvers.hpp"

namespace eastsim::test {
namespace {

using Container = InScratchFolder;

TEST_F(Container, LimitsTheCoresAndTheMemoryOfAProcess) {
  make_folder("root/proc/self");
  make_folder("root/sys/fs/cgroup/job");
  write_file("root/proc/self/cgroup", "0::/job\n");
  write_file("root/sys/fs/cgroup/job/cpu.max", "100000 100000\n");
  write_file("root/sys/fs/cgroup/memory.max", "300000000\n");
  const Resources resources = resources_of({}, "root");
  EXPECT_EQ(resources.cores, 1U);
  EXPECT_EQ(resources.memory, 3e8);
}

TEST_F(Container, LimitsTheThreadsAndTheSolversOfTheoryActivity) {
  const activity::ActivityRequest request(validated(
      activity::activity_parameters(),
      {{{"eps", {0.3}}, {"sites", {20}}, {"bias", {0.1, 0.2, 0.3, 0.4}}}, {{"method", "exact"}}}));
  const double each = activity::exact_bytes(request.problem_at(request.points[0]));
  const auto counts = [&](unsigned threads, const Resources& resources) {
    const activity::ThreadCounts found = thread_counts(request, request.points, threads, resources);
    return std::pair(found.threads, found.solvers);
  };
  EXPECT_EQ(counts(0, {3, 1e12}), std::pair(3U, 3U));
  EXPECT_EQ(counts(0, {3, 5 * each}), std::pair(3U, 2U));
  EXPECT_EQ(counts(8, {3, each}), std::pair(8U, 1U));
}

}  // namespace
}  // namespace eastsim::test

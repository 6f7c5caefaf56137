// Contracts in kernels, which the emulator always checks.
#include "cuda/common/resident_replicas.hpp"
#include "cuda/tree/lattice_kernels.hpp"
#include "eastsim/core/engines/tree/lattice/run.hpp"
#include "tests/cuda/emulated.hpp"

namespace eastsim::test {
namespace {

using KernelContractsDeathTest = Emulated;

TEST_F(KernelContractsDeathTest, ALaunchWithTooFewTreeLevelsAborts) {
  const std::vector<Point> points =
      points_for("equilibrium --model fa --eps 0.01 --sites 70000 --times 0.01");
  const core::Lattice lattice = points[0].setup.spin_job().lattice;
  ASSERT_EQ(core::LatticeLayout::of(lattice).levels, 3U);
  std::vector<Replica> replicas = started(points, 1);
  gpu::ResidentReplicas resident;
  resident.select(unfinished_among(replicas), [](const eastsim::Setup&) { return 0; });
  const std::uint32_t words = core::LatticeLayout::of(lattice).size;
  const gpu::Buffer<std::uint64_t> scratch(words);
  const gpu::Buffer<std::uint32_t> queue(1);
  const auto launch_for = [&](const core::Lattice& claimed) {
    gpu::launch_lattice(gpu::lattice_shape(claimed, 0, 1), claimed,
                        {resident.on_device(), 1, 1, queue.data(), scratch.data(), words});
  };
  EXPECT_DEATH(launch_for({64, true}), "lattice/run.hpp:[0-9]+: broken precondition: kLevels >=");
  launch_for(lattice);
  EXPECT_GT(resident.progress_of(0).step, 0U);
}

}  // namespace
}  // namespace eastsim::test

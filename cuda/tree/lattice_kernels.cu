#include "cuda/common/launch.cuh"
#include "cuda/common/warp.cuh"
#include "cuda/tree/lattice_kernels.hpp"
#include "eastsim/core/engines/tree/lattice/run.hpp"

namespace eastsim::gpu {
namespace {

template <uint32_t kDimension, uint32_t kLevels>
__global__ void __launch_bounds__(kLargestBlock, 2) run_lattices(LatticeLaunch launch) {
  uint64_t* storage = launch.scratch == nullptr
                          ? block_shared_memory() + threadIdx.x / Warp::kWidth * launch.words
                          : launch.scratch + size_t{warp_number()} * launch.words;
  for (uint32_t i = warp_number(); i < launch.count; i = Warp::take(launch.queue)) {
    const DeviceReplica& replica = launch.replicas[i];
    if (replica.view.progress->done != 0) continue;
    const auto& job = *static_cast<const core::SpinJob*>(replica.job);
    EASTSIM_EXPECT(core::LatticeLayout::of(job.lattice, kLevels).size <= launch.words);
    core::LatticeRun<Warp, kDimension, kLevels>(job, replica.view, storage).run(launch.budget, [&] {
      core::take_sample<Warp>(job, replica.view);
    });
  }
}

struct KernelOfShape {
  template <uint32_t kDimension, uint32_t kLevels>
  auto operator()() const {
    return &run_lattices<kDimension, kLevels>;
  }
};

}  // namespace

LaunchShape lattice_shape(const core::Lattice& lattice, std::uint32_t shared_words,
                          std::uint32_t replicas) {
  return fullest_shape(core::with_shape_of(lattice, KernelOfShape()), 8 * shared_words)
      .spread_for(replicas);
}

void launch_lattice(const LaunchShape& shape, const core::Lattice& lattice,
                    const LatticeLaunch& arguments) {
  launch(core::with_shape_of(lattice, KernelOfShape()), shape, arguments);
}

std::vector<NamedKernel> lattice_kernels() {
  std::vector<NamedKernel> all;
  for (const uint32_t dimension : {1, 2, 3}) {
    for (const uint32_t sites : {1 << 6, 1 << 17, 1 << 22}) {
      const core::Lattice lattice{sites, true, 0, dimension};
      std::string name = "lattice, dimension " + std::to_string(dimension);
      name += ", levels " + std::to_string(core::LatticeLayout::of(lattice).levels);
      all.emplace_back(name, core::with_shape_of(lattice, KernelOfShape()));
    }
  }
  return all;
}

}  // namespace eastsim::gpu

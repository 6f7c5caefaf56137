#include "cuda/common/launch.cuh"
#include "cuda/common/warp.cuh"
#include "cuda/lists/kernels.hpp"
#include "eastsim/core/engines/lists/run.hpp"

namespace eastsim::gpu {
namespace {

template <class Lists>
__global__ void __launch_bounds__(kLargestBlock, 2) run_lists(ListLaunch launch) {
  uint64_t* workspace = launch.workspaces + warp_number() * launch.words;
  for (uint32_t i = warp_number(); i < launch.count; i = Warp::take(launch.queue)) {
    const DeviceReplica& replica = launch.replicas[i];
    const auto& job = *static_cast<const core::SpinJob*>(replica.job);
    EASTSIM_EXPECT(core::list_workspace_words<Lists>(job.lattice) <= launch.words);
    for (uint32_t left = launch.epochs; left != 0 && replica.view.progress->done == 0; --left) {
      core::ListRun<Warp, Lists>(job, replica.view, workspace).run_epoch([&] {
        core::take_sample<Warp>(job, replica.view);
      });
    }
  }
}

struct KernelOfLists {
  template <class Lists>
  auto operator()() const {
    return &run_lists<Lists>;
  }
};

auto list_kernel(const core::Rule& rule, const core::Lattice& lattice) {
  return core::with_lists_for(rule, lattice, KernelOfLists());
}

}  // namespace

LaunchShape list_shape(const core::SpinJob& job, std::uint32_t replicas) {
  return fullest_shape(list_kernel(job.rule, job.lattice), 0).spread_for(replicas);
}

void launch_lists(const LaunchShape& shape, const core::SpinJob& job, const ListLaunch& arguments) {
  launch(list_kernel(job.rule, job.lattice), shape, arguments);
}

std::string list_kernel_name(const core::Rule& rule, const core::Lattice& lattice) {
  if (rule.has_condition) return "lists of a condition";
  if (lattice.is_graph())
    return std::string("lists of a graph, facilitation ") +
           (rule.takes_largest() ? "any" : "count");
  return std::string("lists of ") + (rule.is_additive() ? "bonds" : "sites") + ", dimension " +
         std::to_string(lattice.axis_count());
}

std::vector<NamedKernel> list_kernels() {
  std::vector<NamedKernel> all;
  const auto add = [&](const core::Rule& rule, const core::Lattice& lattice) {
    all.emplace_back(list_kernel_name(rule, lattice), list_kernel(rule, lattice));
  };
  for (const bool any : {false, true}) {
    for (const uint32_t dimension : {1, 2, 3})
      add({1, 0, any}, {1U << dimension, true, 2, dimension});
    add({1, 0, any}, core::Lattice::graph(2, 2, 1));
  }
  add(core::Rule::with({}, 0), {2, true});
  return all;
}

}  // namespace eastsim::gpu

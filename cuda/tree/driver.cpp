#include "cuda/tree/driver.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "cuda/tree/kernels.hpp"
#include "cuda/tree/lattice_kernels.hpp"
#include "eastsim/core/engines/tree/count_tree.hpp"
#include "eastsim/core/engines/tree/lattice/run.hpp"
#include "eastsim/core/engines/tree/superdomains/min_tree.hpp"
#include "model/setup/kinds.hpp"

namespace eastsim::gpu {
namespace {

using Sizes = std::array<std::uint32_t, WarpLayout::kParts>;

Sizes sizes_of(const core::SuperdomainJob& job) {
  const auto shape = core::MinTreeShape::over(job.size);
  return {shape.upper, shape.lower, shape.leaves, 0};
}

Sizes sizes_of(const core::SpinJob& job) {
  const auto shape = core::CountTreeShape::over(job.words());
  return {shape.upper / 2, shape.lower / 2, shape.leaves / 2, 2 * job.words()};
}

Sizes sizes_of(const Setup& setup) {
  return with_job(setup, [](const auto& job) { return sizes_of(job); });
}

enum class Family { east_chains, lattices, superdomains };

Family family_of(const core::SuperdomainJob& /*job*/) { return Family::superdomains; }

Family family_of(const core::SpinJob& job) {
  return job.is_east_chain() ? Family::east_chains : Family::lattices;
}

Family family_of(const Setup& setup) {
  return with_job(setup, [](const auto& job) { return family_of(job); });
}

}  // namespace

WarpLayout WarpLayout::of(const Setup& largest, std::uint32_t shared_bytes_per_warp) {
  const Sizes sizes = sizes_of(largest);
  WarpLayout layout;
  for (std::uint32_t part = 0; part < kParts; ++part) {
    const bool fits = 8 * (layout.shared_words + sizes[part]) <= shared_bytes_per_warp;
    if (fits && layout.parts_shared == part) ++layout.parts_shared;
    std::uint32_t& end = part < layout.parts_shared ? layout.shared_words : layout.scratch_words;
    layout.offsets[part] = end;
    if (part < layout.parts_shared || part != kSpins) end += sizes[part];
  }
  layout.is_shallow = layout.parts_shared == kParts && sizes[kLower] == 0;
  return layout;
}

std::string TreeDriver::kernel_for(const Setup& setup) const {
  if (family_of(setup) == Family::lattices) {
    const auto layout = core::LatticeLayout::of(setup.spin_job().lattice);
    return fmt::format("lattice of dimension {}, {} levels in {} memory",
                       setup.spin_job().lattice.axis_count(), layout.levels,
                       8 * layout.size <= shared_bytes_per_warp() ? "shared" : "global");
  }
  const WarpLayout layout = WarpLayout::of(setup, shared_bytes_per_warp());
  const bool chains = family_of(setup) == Family::east_chains;
  if (chains && layout.is_shallow) return "shallow tree";
  static constexpr std::array kShared{"nothing", "its top", "all but its leaves", "its levels",
                                      "everything"};
  const Sizes sizes = sizes_of(setup);
  const auto levels = std::count_if(sizes.begin(), sizes.begin() + WarpLayout::kSpins,
                                    [](std::uint32_t size) { return size != 0; });
  return fmt::format("{} in {} parts, {} in shared memory",
                     chains ? "general tree" : "superdomain tree", levels,
                     kShared[layout.parts_shared]);
}

bool TreeDriver::can_share_launch(const Setup& one, const Setup& other) const {
  return family_of(one) == family_of(other) &&
         (family_of(one) != Family::lattices ||
          one.spin_job().lattice.axis_count() == other.spin_job().lattice.axis_count());
}

void TreeDriver::run_kernels(const ResidentReplicas& resident, const TimeSlice& slice) {
  const Setup& setup = largest_setup(resident.replicas());
  const std::uint32_t shared_bytes = shared_bytes_per_warp();
  const auto warps_at_work = [&](const LaunchShape& shape) -> std::size_t {
    return std::min(shape.warps(), resident.size());
  };
  // A launch rebuilds each tree, so it has to do at least about as much work as that.
  if (resident.are_new())
    budget_.restart(static_cast<std::uint32_t>(1 + setup.state_size() / 2048));
  if (family_of(setup) == Family::lattices) {
    const core::Lattice lattice = setup.spin_job().lattice;
    const std::uint32_t words = core::LatticeLayout::of(lattice).size;
    const bool shared = 8 * words <= shared_bytes;
    const LaunchShape shape = lattice_shape(lattice, shared ? words : 0, resident.size());
    const Buffer<std::uint64_t> scratch(shared ? 0 : warps_at_work(shape) * words);
    return launch_until_done(slice, shape, budget_,
                             [&](std::uint32_t budget, std::uint32_t* queue) {
                               launch_lattice(shape, lattice,
                                              {resident.on_device(), resident.size(), budget, queue,
                                               shared ? nullptr : scratch.data(), words});
                             });
  }
  const WarpLayout layout = WarpLayout::of(setup, shared_bytes);
  const bool chains = family_of(setup) == Family::east_chains;
  const LaunchShape shape = tree_shape(layout, chains, resident.size());
  const Buffer<std::uint64_t> scratch(warps_at_work(shape) * layout.scratch_words);
  launch_until_done(slice, shape, budget_, [&](std::uint32_t budget, std::uint32_t* queue) {
    launch_tree(shape, chains,
                {resident.on_device(), resident.size(), budget, queue, scratch.data(), layout});
  });
}

}  // namespace eastsim::gpu

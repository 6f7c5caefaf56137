#include "engines/tree/driver.hpp"

#include <algorithm>
#include <memory>

#include "eastsim/core/engines/tree/chain.hpp"
#include "eastsim/core/engines/tree/lattice/run.hpp"
#include "eastsim/core/engines/tree/superdomains/system.hpp"
#include "engines/tree/lattice_kernel.hpp"

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engines/tree/driver.cpp"
#include <hwy/foreach_target.h>

#include "cpu/vector_group-inl.hpp"
#include "model/setup/kinds.hpp"

HWY_BEFORE_NAMESPACE();
namespace eastsim::cpu::HWY_NAMESPACE {

[[gnu::flatten]] void run_chain(const core::SpinJob& job, const core::ReplicaView& replica,
                                const core::TreeStorage& storage, std::uint32_t refills) {
  core::TreeChain<VectorGroup>(job, replica, storage).run(refills);
}

[[gnu::flatten]] void run_superdomains(const core::SuperdomainJob& job,
                                       const core::ReplicaView& replica,
                                       const core::MinTreeStorage& storage,
                                       std::uint32_t cascades) {
  core::SuperdomainSystem<VectorGroup>(job, replica, storage).run(cascades);
}

}  // namespace eastsim::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace eastsim::cpu {

HWY_EXPORT(run_chain);
HWY_EXPORT(run_superdomains);

namespace {

/// Returns room for `count` values, starting on a cache line.
template <class T>
T* aligned_room(std::vector<T>& buffer, std::size_t count) {
  buffer.resize(count + 64 / sizeof(T));
  void* start = buffer.data();
  std::size_t room = buffer.size() * sizeof(T);
  return static_cast<T*>(std::align(64, count * sizeof(T), start, room));
}

// Each call builds its tree anew, so it does enough work to make that negligible.

std::uint32_t usual_budget(const core::SpinJob& job) {
  return job.is_east_chain() ? std::max(1U << 13, job.words() / 8)
                             : std::max(1U << 14, job.words() / 2);
}

std::uint32_t usual_budget(const core::SuperdomainJob& /*job*/) { return 1U << 16; }

}  // namespace

void TreeDriver::advance(std::span<Replica* const> replicas, const TimeSlice& slice) {
  for (Replica* replica : replicas) {
    while (!replica->done()) {
      with_job(*replica->setup,
               [&](const auto& job) { advance_one(job, *replica, usual_budget(job)); });
      if (slice.over()) return;
    }
  }
}

bool TreeDriver::reproduces(Replica before, const Replica& after, std::uint32_t budget) {
  with_job(*before.setup, [&](const auto& job) { advance_one(job, before, budget); });
  return same_bits(before, after);
}

void TreeDriver::advance_one(const core::SpinJob& job, Replica& replica, std::uint32_t budget) {
  if (!job.is_east_chain()) {
    std::uint64_t* storage = aligned_room(keys_, core::LatticeLayout::of(job.lattice).size);
    return run_lattice(job, replica.view(), storage, budget);
  }
  const auto shape = core::CountTreeShape::over(job.words());
  std::uint32_t* leaves = aligned_room(counts_, shape.leaves + shape.lower + shape.upper);
  std::uint32_t* lower = leaves + shape.leaves;
  const core::TreeStorage storage{replica.words.data() + job.plane(core::Plane::up),
                                  replica.words.data() + job.plane(core::Plane::folded),
                                  {leaves, shape.lower != 0 ? lower : nullptr,
                                   shape.upper != 0 ? lower + shape.lower : nullptr}};
  HWY_DYNAMIC_DISPATCH(run_chain)(job, replica.view(), storage, budget);
}

void TreeDriver::advance_one(const core::SuperdomainJob& job, Replica& replica,
                             std::uint32_t budget) {
  const auto shape = core::MinTreeShape::over(job.size);
  std::uint64_t* leaves = aligned_room(keys_, shape.leaves + shape.lower + shape.upper);
  const core::MinTreeStorage storage{leaves, leaves + shape.leaves,
                                     leaves + shape.leaves + shape.lower};
  HWY_DYNAMIC_DISPATCH(run_superdomains)(job, replica.view(), storage, budget * core::kFanOut);
}

}  // namespace eastsim::cpu
#endif

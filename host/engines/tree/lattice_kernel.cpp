#include "engines/tree/lattice_kernel.hpp"

#include "eastsim/core/engines/tree/lattice/run.hpp"

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engines/tree/lattice_kernel.cpp"
#include <hwy/foreach_target.h>

#include "cpu/vector_group-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace eastsim::cpu::HWY_NAMESPACE {

[[gnu::noinline]] void measure(const core::SpinJob& job, const core::ReplicaView& replica) {
  core::take_sample<VectorGroup>(job, replica);
}

template <std::uint32_t kDimension, std::uint32_t kLevels>
[[gnu::flatten, gnu::noinline]] void run_shape(const core::SpinJob& job,
                                               const core::ReplicaView& replica,
                                               std::uint64_t* storage, std::uint32_t refills) {
  core::LatticeRun<VectorGroup, kDimension, kLevels>(job, replica, storage).run(refills, [&] {
    measure(job, replica);
  });
}

void run_any_shape(const core::SpinJob& job, const core::ReplicaView& replica,
                   std::uint64_t* storage, std::uint32_t refills) {
  core::with_shape_of(job.lattice, []<std::uint32_t kDimension, std::uint32_t kLevels>() {
    return &run_shape<kDimension, kLevels>;
  })(job, replica, storage, refills);
}

}  // namespace eastsim::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace eastsim::cpu {

HWY_EXPORT(run_any_shape);

void run_lattice(const core::SpinJob& job, const core::ReplicaView& replica, std::uint64_t* storage,
                 std::uint32_t refills) {
  HWY_DYNAMIC_DISPATCH(run_any_shape)(job, replica, storage, refills);
}

}  // namespace eastsim::cpu
#endif

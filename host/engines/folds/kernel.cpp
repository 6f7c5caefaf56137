#include "engines/folds/kernel.hpp"

#include "eastsim/core/jobs/sampling.hpp"

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engines/folds/kernel.cpp"
#include <hwy/foreach_target.h>

#include "cpu/vector_group-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace eastsim::cpu::HWY_NAMESPACE {

void seed_for_folds(core::EventDraws& draws, core::Key key, const core::Progress& progress) {
  draws.seed<VectorGroup>(key, core::Stream::fold_events, progress);
}

[[gnu::flatten]] void refill_for_folds(core::EventDraws& draws) { draws.refill<VectorGroup>(); }

void sample_of_folds(const core::SpinJob& job, const core::ReplicaView& replica) {
  core::take_sample<VectorGroup>(job, replica);
}

}  // namespace eastsim::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace eastsim::cpu {

HWY_EXPORT(seed_for_folds);
HWY_EXPORT(refill_for_folds);
HWY_EXPORT(sample_of_folds);

}  // namespace eastsim::cpu

namespace eastsim::folds {

using namespace cpu;

void seed(core::EventDraws& draws, core::Key key, const core::Progress& progress) {
  HWY_DYNAMIC_DISPATCH(seed_for_folds)(draws, key, progress);
}

void refill(core::EventDraws& draws) { HWY_DYNAMIC_DISPATCH(refill_for_folds)(draws); }

void take_sample(const core::SpinJob& job, const core::ReplicaView& replica) {
  HWY_DYNAMIC_DISPATCH(sample_of_folds)(job, replica);
}

}  // namespace eastsim::folds
#endif

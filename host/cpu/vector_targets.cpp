#include "cpu/vector_targets.hpp"

#include <stdexcept>

#include "base/text.hpp"

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cpu/vector_targets.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

namespace eastsim::cpu::HWY_NAMESPACE {

std::int64_t dispatched_target() { return HWY_TARGET; }

}  // namespace eastsim::cpu::HWY_NAMESPACE

#if HWY_ONCE
namespace eastsim::cpu {

HWY_EXPORT(dispatched_target);

namespace {

std::string name_of(std::int64_t target) {
  if (target == HWY_AVX3_DL) return "avx512-vpopcnt";
  if (target == HWY_AVX3) return "avx512";
  if (target == HWY_EMU128 || target == HWY_SCALAR) return "portable";
  return lower_case(hwy::TargetName(target));
}

/// The instruction sets of this processor. They are read once, before use_vector_target() hides
/// any.
const std::vector<std::int64_t>& available() {
  static const std::vector<std::int64_t> targets = hwy::SupportedAndGeneratedTargets();
  return targets;
}

}  // namespace

std::vector<std::string> vector_targets() {
  std::vector<std::string> names;
  for (const std::int64_t target : available()) names.push_back(name_of(target));
  return names;
}

std::string vector_target() { return name_of(HWY_DYNAMIC_DISPATCH(dispatched_target)()); }

void use_vector_target(const std::string& name) {
  for (const std::int64_t target : available()) {
    if (name_of(target) != name) continue;
    // Wider targets have lower bits.
    hwy::DisableTargets(target - 1);
    hwy::GetChosenTarget().Update(hwy::SupportedTargets());
    return;
  }
  throw std::invalid_argument("no such vector instructions: " + name);
}

}  // namespace eastsim::cpu
#endif

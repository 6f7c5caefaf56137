#include "cpu/cpu.hpp"

#include <hwy/highway.h>

#include <stdexcept>

#include "base/text.hpp"
#include "cpu/lanes/kernel.hpp"

namespace eastsim::cpu {
namespace {

std::string name_of(std::int64_t target) {
  if (target == HWY_AVX3_DL) return "avx512-vpopcnt";
  if (target == HWY_AVX3) return "avx512";
  if (target == HWY_EMU128 || target == HWY_SCALAR) return "portable";
  return lower_case(hwy::TargetName(target));
}

/// Asked once, before use_vector_target() hides any.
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

std::string vector_target() { return name_of(lane_kernel_target()); }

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

// Checks that a back end gives the CPU's bits, and that the CPU gives exact values.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "platform/gpus.hpp"
#include "run/verify/checked_driver.hpp"

namespace eastsim {

void check_every_kernel(int device, const KernelVerdict& verdict);

struct CheckResult {
  std::string back_end, check;
  bool passed;
};

/// Tests every instruction set and every GPU of this machine.
void self_test(const std::function<void(const CheckResult&)>& on_result);

}  // namespace eastsim

// Checks that a back end gives the CPU's bits, and that the CPU gives exact values.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "eastsim/eastsim.hpp"
#include "gpu.hpp"
#include "setup/driver.hpp"

namespace eastsim {

/// Throws if a few tiny replicas come out differently on the device and on the CPU.
void check_first_launch(Driver& driver, const gpu::Device& device, const Setup& example);

struct CheckResult {
  std::string back_end, check;
  bool passed;
};

/// Tests every instruction set and every GPU of this machine.
void self_test(const std::function<void(const CheckResult&)>& on_result);

}  // namespace eastsim

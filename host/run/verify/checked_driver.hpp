// The first-launch check: a kernel has to match the CPU, bit for bit, before it gets any real work.
// That work then goes on under an audit.
#pragma once

#include <functional>
#include <memory>
#include <string>

#include "engines/audit.hpp"
#include "engines/registry.hpp"

namespace eastsim {

/// Called with the name of each kernel that has been checked, and whether it passed.
using KernelVerdict = std::function<void(const std::string&, bool)>;

struct Checking {
  KernelVerdict verdict = {};  ///< If there is none, a kernel that fails throws WrongResults.
  /// Whether to check with a full device, however few replicas the run has.
  bool fills_device = false;
  double audit_share = Audit::kUsualShare;
};

/// Wraps a GPU driver in both checks. The first-launch check is a short run of the very setup that
/// is about to need the kernel. It has as many replicas, and so makes the same launches.
std::unique_ptr<Driver> checked(const Engine& engine, std::unique_ptr<Driver> gpu,
                                const Checking& checking = {});

/// A checked driver for all engines on one GPU.
std::unique_ptr<Driver> checked_driver(int device, const Checking& checking = {});

}  // namespace eastsim

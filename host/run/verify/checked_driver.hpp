// The first-launch check: a kernel has to match the CPU, bit for bit, before it gets any real work.
// That work then goes on under an audit.
#pragma once

#include <functional>
#include <memory>
#include <string>

#include "engines/audit.hpp"
#include "engines/registry.hpp"

namespace eastsim {

/// Told the name of each kernel that has been checked, and whether it passed.
using KernelVerdict = std::function<void(const std::string&, bool)>;

struct Checking {
  KernelVerdict verdict = {};  ///< without one, a kernel that fails throws WrongResults
  bool fills_device = false;   ///< however few replicas there are
  double audit_share = Audit::kUsualShare;
};

/// The check is of a short run of the very setup that is about to need the kernel, with as many
/// replicas, and so with the same launches.
std::unique_ptr<Driver> checked(const Engine& engine, std::unique_ptr<Driver> gpu,
                                const Checking& checking = {});

/// For any engine.
std::unique_ptr<Driver> checked_driver(int device, const Checking& checking = {});

}  // namespace eastsim

// The first-launch check: a kernel has to match the CPU, bit for bit, before it gets any real work.
#pragma once

#include <functional>
#include <memory>
#include <string>

#include "engine/engines.hpp"

namespace eastsim {

/// Told the name of each kernel that has been checked, and whether it passed.
using KernelVerdict = std::function<void(const std::string&, bool)>;

/// The check is of a short run of the very setup that is about to need the kernel. Without a
/// `verdict`, a kernel that fails is a std::runtime_error.
std::unique_ptr<Driver> checked(const Engine& engine, std::unique_ptr<Driver> gpu,
                                const KernelVerdict& verdict = {});

/// For any engine.
std::unique_ptr<Driver> checked_driver(int device, const KernelVerdict& verdict = {});

}  // namespace eastsim

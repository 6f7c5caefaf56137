// The tree engine's step for the other rules, on one CPU thread.
#pragma once

#include "eastsim/core/jobs/spin_job.hpp"

namespace eastsim::cpu {

/// `storage` starts on a cache line, and is as large as core::LatticeLayout says.
void run_lattice(const core::SpinJob& job, const core::ReplicaView& replica, std::uint64_t* storage,
                 std::uint32_t refills);

}  // namespace eastsim::cpu

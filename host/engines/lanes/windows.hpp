// The start and the end of a window, for a group of chains with one job.
#pragma once

#include <span>
#include <vector>

#include "engines/lanes/kernel.hpp"

namespace eastsim::cpu {

/// Cuts the last chain of the group into segments, and appends them.
void cut_last_chain(const core::SpinJob& job, std::span<const core::ReplicaView> group,
                    std::vector<LinkedSegment>& segments);

void commit_window(const core::SpinJob& job, std::span<const core::ReplicaView> group,
                   std::span<const LinkedSegment> segments);

}  // namespace eastsim::cpu

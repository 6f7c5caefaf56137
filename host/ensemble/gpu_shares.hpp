// Which rank drives which GPU. Slurm shows each rank its own choice of them, numbered from zero, so
// only a card's identity tells whether two ranks see the same one.
#pragma once

#include <cstdint>
#include <vector>

#include "cuda/gpu.hpp"
#include "ensemble/cluster.hpp"

namespace eastsim {

using Cards = std::vector<std::uint64_t>;

/// For each rank, from those that each sees. Every card gets one rank, as evenly as that allows. A
/// rank that is left with none shares one.
std::vector<Cards> shares_of_cards(const std::vector<Cards>& seen);

/// Every rank's, in order. All ranks call it.
std::vector<Cards> gather_cards(Cluster& cluster, const Cards& mine);

/// This rank's share of those that it sees. All ranks call it.
std::vector<gpu::Device> share_of(std::vector<gpu::Device> seen, Cluster& cluster);

}  // namespace eastsim

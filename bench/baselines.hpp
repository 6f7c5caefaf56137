// The usual ways to simulate these models, against which the engines are measured.
#pragma once

#include <cstdint>
#include <span>

namespace eastsim::baseline {

/// These two simulate the East chain in equilibrium, and return the number of flips performed.
std::uint64_t class_lists_equilibrium(double eps, std::uint32_t sites, double time,
                                      std::uint64_t seed);
std::uint64_t binary_tree_equilibrium(double eps, std::uint32_t sites, double time,
                                      std::uint64_t seed);

/// The Fredrickson-Andersen model, with one list of sites for each distinct rate.
std::uint64_t class_lists_lattice(double eps, std::uint32_t side, std::uint32_t dimension,
                                  double time, std::uint64_t seed);

/// FA-2f on a square lattice, where all mobile spins of one sign have the same rate.
std::uint64_t class_lists_cooperative(double eps, std::uint32_t side, double time,
                                      std::uint64_t seed);

/// The same for the Duarte and the spiral model.
std::uint64_t class_lists_duarte(double eps, std::uint32_t side, double time, std::uint64_t seed);
std::uint64_t class_lists_spiral(double eps, std::uint32_t side, double time, std::uint64_t seed);
/// The same for a threshold of 2 on a graph, given the four neighbours of each site in turn.
std::uint64_t class_lists_bethe(double eps, std::span<const std::uint32_t> neighbours, double time,
                                std::uint64_t seed);

struct Passage {
  double time;
  std::uint64_t flips;
};

/// The first up-flip of the last site of an open chain that starts all down.
Passage class_lists_passage(double eps, std::uint32_t distance, std::uint64_t seed);

struct Superdomains {
  double persistent_up, persistent_down, mean_length;
};

Superdomains priority_queue_superdomains(std::uint32_t size, double reach, std::uint64_t seed);

}  // namespace eastsim::baseline

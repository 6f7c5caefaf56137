#include "theory/activity/exact/states.hpp"

#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include "base/interruption.hpp"
#include "model/rule_flags.hpp"

namespace eastsim::activity {

Mobilities::Mobilities(const Problem& problem) {
  const unsigned sites = problem.lattice.sites;
  const auto code = [&](std::uint32_t spins, unsigned site) {
    const core::Neighbours up = up_neighbours(problem.lattice, spins, site);
    return up.behind + 4 * up.ahead;
  };
  low_.resize(std::size_t{1} << std::min(sites, kHalf));
  high_.resize(std::size_t{1} << (sites - std::min(sites, kHalf)));
  for (unsigned site = 0; site < sites; ++site) {
    const unsigned clamped = code(0, site);
    for (std::uint32_t bits = 0; bits < low_.size(); ++bits) low_[bits][site] = code(bits, site);
    for (std::uint32_t bits = 0; bits < high_.size(); ++bits) {
      high_[bits][site] = code(bits << kHalf, site) - clamped;
    }
  }
  for (unsigned counts = 0; counts < kCodes; ++counts) {
    of_code_[counts] = problem.mobility(counts % 4, counts / 4);
  }
}

void for_each_block(Index blocks, const std::function<void(Index)>& visit) {
  Interruption::poll();
  if (blocks == 1) return visit(0);
  tbb::this_task_arena::isolate([&] { tbb::parallel_for(Index{0}, blocks, visit); });
}

}  // namespace eastsim::activity

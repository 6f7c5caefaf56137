#include "theory/activity/exact/states.hpp"

#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include "base/interruption.hpp"

namespace eastsim::activity {

Mobilities::Mobilities(const Problem& problem) {
  const unsigned sites = problem.lattice.sites;
  const SmallSystem system = problem.system();
  of_code_ = system.mobilities();
  low_.resize(std::size_t{1} << std::min(sites, kHalf));
  high_.resize(std::size_t{1} << (sites - std::min(sites, kHalf)));
  for (unsigned site = 0; site < sites; ++site) {
    const unsigned clamped = system.code(0, site);
    for (std::uint32_t bits = 0; bits < low_.size(); ++bits)
      low_[bits][site] = system.code(bits, site);
    for (std::uint32_t bits = 0; bits < high_.size(); ++bits) {
      high_[bits][site] = system.code(bits << kHalf, site) - clamped;
    }
  }
}

void for_each_block(Index blocks, const std::function<void(Index)>& visit) {
  Interruption::poll();
  if (blocks == 1) return visit(0);
  tbb::this_task_arena::isolate([&] { tbb::parallel_for(Index{0}, blocks, visit); });
}

}  // namespace eastsim::activity

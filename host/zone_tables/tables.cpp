#include "zone_tables/tables.hpp"

#include <oneapi/tbb/collaborative_call_once.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/partitioner.h>
#include <oneapi/tbb/task_arena.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <mutex>
#include <numeric>
#include <optional>

#include "base/fork_safe_mutex.hpp"

namespace eastsim::zones {
namespace {

/// A narrower zone stands in for one that would last at most this many times as long.
constexpr double kWorthItsOwnTable = 3;

/// Each type that is being built holds two dense matrices, so only a few are built at once, and
/// they share the threads.
constexpr std::size_t kTypesAtOnce = 4;

double mean_lifetime(const ZoneChain& chain) {
  if (chain.leaks.empty()) return 1;
  const std::vector<double> times = residence_times(chain);
  return std::accumulate(times.begin(), times.end(), 0.0);
}

/// A zone is followed for about 40 lifetimes, from an eighth of a unit of time.
double rough_work(const ZoneChain& chain, double lifetime) {
  const auto states = static_cast<double>(chain.states.size());
  return states * states * states * std::max(1, std::ilogb(lifetime) + 8);
}

}  // namespace

Tables::Tables(const TableParameters& parameters, const ProgressCallback& progress)
    : parameters_(parameters) {
  const Basin basin = grow_basin(parameters.eps, parameters.states, parameters.widest, progress);
  const std::uint32_t widest = width_of(basin);
  std::vector<double> lifetimes(widest + 1);
  tbb::parallel_for(0U, widest + 1, [&](std::uint32_t width) {
    lifetimes[width] = mean_lifetime(ZoneChain(parameters.eps, basin, width, false));
    progress(0);
  });

  // Zones before a down-spin are narrower than the basin only until their next site first flips.
  std::vector<ZoneChain> chains;
  std::size_t before_down = 0;
  double work = 0;
  for (std::uint32_t width = 0; width <= widest; ++width) {
    if (width == 0 || width == widest ||
        lifetimes[width] > kWorthItsOwnTable * lifetimes[chains[before_down].width]) {
      before_down = chains.size();
      work +=
          rough_work(chains.emplace_back(parameters.eps, basin, width, false), lifetimes[width]);
    }
    entries_.insert(entries_.end(), {before_down, chains.size()});
    work += rough_work(chains.emplace_back(parameters.eps, basin, width, true), lifetimes[width]);
  }

  types_.resize(chains.size());
  std::atomic<std::size_t> taken = 0;
  const auto take_types = [&](std::size_t) {
    for (std::size_t count = 0; (count = ++taken) <= chains.size();) {
      const std::size_t type = chains.size() - count;
      tbb::this_task_arena::isolate([&] {
        types_[type] = tabulate(chains[type], [&](double done) { progress(done / work); });
      });
    }
  };
  tbb::parallel_for(std::size_t{0}, kTypesAtOnce, take_types, tbb::simple_partitioner());
  views_ = entries([](const auto& array) { return array.data(); });
}

std::shared_ptr<const Tables> Tables::shared(const TableParameters& parameters,
                                             const ProgressCallback& progress) {
  struct Slot {
    explicit Slot(const TableParameters& of) : parameters(of) {}
    TableParameters parameters;
    /// The process that builds them. A forked child would wait for threads that it does not have.
    pid_t process = getpid();
    tbb::collaborative_once_flag built;
    std::optional<Tables> tables;
  };
  static std::vector<std::weak_ptr<Slot>> slots;
  std::shared_ptr<Slot> slot;
  {
    const std::lock_guard lock(fork_safe_mutex<Slot>());
    std::erase_if(slots, [](const std::weak_ptr<Slot>& held) { return held.expired(); });
    for (const std::weak_ptr<Slot>& held : slots) {
      if (const auto other = held.lock();
          other && other->parameters == parameters && other->process == getpid())
        slot = other;
    }
    if (!slot) slots.emplace_back(slot = std::make_shared<Slot>(parameters));
  }
  tbb::collaborative_call_once(slot->built, [&] { slot->tables.emplace(parameters, progress); });
  return {slot, &*slot->tables};
}

}  // namespace eastsim::zones

#include "tests/emulator/grid.hpp"

#include <algorithm>
#include <bit>
#include <cstdio>
#include <cstdlib>
#include <deque>
#include <mutex>
#include <numeric>
#include <random>
#include <vector>

#include "tests/emulator/fiber.hpp"

namespace eastsim::emulator {
namespace {

/// More would need more memory mappings than a process may have.
constexpr unsigned kThreadsAtOnce = 1 << 14;

[[noreturn]] void broken(const char* rule) {
  std::fprintf(stderr, "emulator: %s\n", rule);
  std::abort();
}

struct Lane {
  Fiber* fiber = nullptr;
  Position position{};
  Meeting kind = Meeting::sync;
  unsigned mask = 0;
  std::uint64_t value = 0;
};

struct Warp {
  std::array<Lane, 32> lanes;
  std::array<std::uint64_t, 32> brought{};
  unsigned alive = ~0U;
  unsigned waiting = 0;

  /// Releases the lanes of each meeting that is complete.
  void hold_meetings(Steps& steps) {
    bool held = false;
    for (unsigned rest = waiting; rest != 0;) {
      const Lane& first = lanes[std::countr_zero(rest)];
      rest &= ~first.mask;
      if ((first.mask & ~alive) != 0) broken("wrong mask: it names a lane that has exited");
      if ((first.mask & ~waiting) != 0) continue;
      for (unsigned members = first.mask; members != 0; members &= members - 1) {
        const Lane& member = lanes[std::countr_zero(members)];
        if (member.mask != first.mask) broken("wrong mask: lanes of one meeting disagree on it");
        if (member.kind != first.kind) broken("lanes have come to different kinds of meeting");
        brought[std::countr_zero(members)] = member.value;
      }
      waiting &= ~first.mask;
      held = true;
      steps += {1, static_cast<unsigned>(std::popcount(first.mask)),
                first.kind == Meeting::shuffle ? 1U : 0U};
    }
    if (!held && alive != 0 && waiting == alive) broken("wrong mask: the warp is deadlocked");
  }
};

// Launches take turns, so that all devices can share one set of fibers.
std::mutex launch_mutex;
Warp* current_warp = nullptr;
Lane* current_lane = nullptr;
Steps steps_so_far;

Fiber& fiber_number(std::size_t index) {
  static auto* const fibers = new std::deque<Fiber>();
  while (fibers->size() <= index) fibers->emplace_back();
  return (*fibers)[index];
}

void run_each_lane_once(Warp& warp, const std::array<unsigned, 32>& order, unsigned scramble) {
  current_warp = &warp;
  for (const unsigned place : order) {
    const unsigned lane = place ^ scramble;
    if (((warp.alive & ~warp.waiting) >> lane & 1) == 0) continue;
    current_lane = &warp.lanes[lane];
    position = current_lane->position;
    current_lane->fiber->resume();
    if (current_lane->fiber->finished()) warp.alive &= ~(1U << lane);
  }
  warp.hold_meetings(steps_so_far);
}

void run_blocks(const cudaLaunchConfig_t& config, unsigned first, unsigned count,
                const std::function<void()>& kernel, std::minstd_rand& random) {
  const unsigned threads = config.blockDim.x;
  std::vector<std::vector<char>> shared(count, std::vector<char>(config.dynamicSmemBytes, '\xA5'));
  std::vector<Warp> warps(count * threads / 32);
  for (unsigned i = 0; i < count * threads; ++i) {
    Lane& lane = warps[i / 32].lanes[i % 32];
    lane.position = {{i % threads, 0, 0},
                     {first + i / threads, 0, 0},
                     config.blockDim,
                     config.gridDim,
                     reinterpret_cast<std::uint64_t*>(shared[i / threads].data())};
    lane.fiber = &fiber_number(i);
    lane.fiber->begin(kernel);
  }
  std::ranges::shuffle(warps, random);
  std::array<unsigned, 32> order{};
  std::iota(order.begin(), order.end(), 0U);
  for (unsigned round = 0; !warps.empty(); ++round) {
    if (round % 16 == 0) std::ranges::shuffle(order, random);
    for (Warp& warp : warps) run_each_lane_once(warp, order, random() / 256 % 32);
    std::erase_if(warps, [](const Warp& warp) { return warp.alive == 0; });
  }
}

}  // namespace

const std::array<std::uint64_t, 32>& meet(Meeting kind, unsigned mask, std::uint64_t value) {
  const unsigned lane = 1U << position.thread.x % 32;
  if ((mask & lane) == 0) broken("wrong mask: it leaves out the lane that calls");
  current_lane->kind = kind;
  current_lane->mask = mask;
  current_lane->value = value;
  current_warp->waiting |= lane;
  yield();
  return current_warp->brought;
}

unsigned ballot(unsigned mask, bool vote) {
  const std::uint64_t bit = std::uint64_t{vote} << position.thread.x % 32;
  const std::array<std::uint64_t, 32>& bits = meet(Meeting::ballot, mask, bit);
  return std::accumulate(bits.begin(), bits.end(), std::uint64_t{0}, std::bit_or()) & mask;
}

std::uint64_t shuffle(unsigned mask, std::uint64_t value, int lane) {
  if (lane < 0 || lane >= 32 || (mask >> lane & 1) == 0)
    broken("wrong mask: a shuffle reads a lane outside it");
  return meet(Meeting::shuffle, mask, value)[static_cast<std::size_t>(lane)];
}

void yield() { current_lane->fiber->pause(); }

Steps run_grid(const cudaLaunchConfig_t& config, const std::function<void()>& kernel,
               std::uint64_t seed) {
  const std::lock_guard lock(launch_mutex);
  std::minstd_rand random(seed);
  steps_so_far = {};
  const unsigned at_once = kThreadsAtOnce / config.blockDim.x;
  for (unsigned first = 0; first < config.gridDim.x; first += at_once) {
    run_blocks(config, first, std::min(at_once, config.gridDim.x - first), kernel, random);
  }
  return steps_so_far;
}

}  // namespace eastsim::emulator

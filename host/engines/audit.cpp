#include "engines/audit.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

namespace eastsim {
namespace {

/// The most samples that are taken from one launch. That is at least twice the warps of a block.
constexpr std::uint32_t kMostSamples = 16;

/// A GPU takes about a second to start. Half of that counts towards the time that the audit may
/// use.
constexpr double kSecondsEarnedAtStart = 0.5;

/// The most seconds that the audit saves up, unless one sample needs more. A long check would delay
/// a stop.
constexpr double kMostCredit = 0.2;

/// Until some events have been timed, they are assumed to be slow.
constexpr double kAssumedEvents = 1e4;
constexpr double kAssumedEventSeconds = 1e-7;

double steady_seconds() {
  return std::chrono::duration<double>(Clock::now().time_since_epoch()).count();
}

}  // namespace

Audit::Audit(Driver& cpu, double share, Seconds now)
    : cpu_(cpu),
      share_(share),
      now_(now ? std::move(now) : steady_seconds),
      credit_(share * kSecondsEarnedAtStart),
      seconds_checked_(kAssumedEvents * kAssumedEventSeconds),
      events_checked_(kAssumedEvents) {}

// Chooses the item to check. Successive turns go through the warps of a block in order. The block
// and the place in the queue follow multiples of the golden ratio, so that no regular pattern of
// faults can escape.
std::uint32_t Audit::item_at(std::uint64_t turn, const Placement& placement) const {
  const auto [items, blocks, warps_in_block] = placement;
  const std::uint32_t warps = std::min(warps_in_block, (items + blocks - 1) / blocks);
  const auto warp = static_cast<std::uint32_t>(turn % warps);
  // Out of every `in_grid` items, this warp has `blocks` in a row.
  const std::uint32_t in_grid = blocks * warps_in_block;
  const std::uint32_t rest = items - warp * blocks;
  const std::uint32_t choices = rest / in_grid * blocks + std::min(blocks, rest % in_grid);
  const auto choice = static_cast<std::uint32_t>(
      std::fmod(static_cast<double>(turn) * std::numbers::phi, 1) * choices);
  return choice / blocks * in_grid + warp * blocks + choice % blocks;
}

double Audit::pay_for(const std::function<void()>& work) {
  const double start = now_();
  work();
  const double seconds = now_() - start;
  credit_ -= seconds;
  return seconds;
}

void Audit::launch_audited(const Placement& placement, const TakeSnapshot& take_snapshot,
                           const std::function<void()>& launch) {
  struct PendingSample {
    std::optional<AuditSample> sample;
    double seconds = 0;
  };
  std::vector<PendingSample> pending;
  while (pending.size() < std::min(kMostSamples, placement.items) &&
         credit_ >= price_ * static_cast<double>(pending.size() + 1)) {
    const std::uint32_t item = item_at(turn_ + pending.size(), placement);
    PendingSample& next = pending.emplace_back();
    next.seconds = pay_for([&] { next.sample = take_snapshot(item); });
  }
  const double start = now_();
  launch();
  credit_ = std::min(credit_ + share_ * (now_() - start), kMostCredit + 2 * price_);

  for (auto& [sample, seconds] : pending) {
    if (sample) {
      double events = 0;
      seconds += pay_for([&, &its = *sample] { events = static_cast<double>(its.events()); });
      const double expected = events * seconds_checked_ / events_checked_;
      const double excess = events / static_cast<double>(sample->most_events);
      // An item that costs too much for now keeps its turn, so that no place escapes by being
      // expensive.
      if (expected > credit_ && excess <= tolerance_) {
        price_ = seconds + expected;
        return;
      }
      const double taken = pay_for([&, &its = *sample] {
        if (!its.is_confirmed(cpu_))
          throw WrongResults("the CPU has done a part of its work again, and got other results");
      });
      if (excess > tolerance_) tolerance_ = 2 * excess;
      seconds_checked_ += taken;
      events_checked_ += events;
      price_ = seconds + taken;
    }
    ++turn_;
  }
}

}  // namespace eastsim

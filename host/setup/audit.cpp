#include "setup/audit.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

namespace eastsim {
namespace {

/// In one launch. A block has half as many warps at most.
constexpr std::uint32_t kMostWitnesses = 16;

/// A GPU takes about a second to start, which earns half of its share.
constexpr double kSecondsEarnedAtStart = 0.5;

/// More is saved up only for a witness that needs it, since a check delays a stop.
constexpr double kMostCredit = 0.2;

/// Until some have been timed, events count as slow ones.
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

// Turns go through the warps of a block, and then through their lanes. Blocks, and places in the
// queue, follow the golden ratio, which keeps step with nothing.
std::uint32_t Audit::item_at(std::uint64_t turn, const Placement& placement) const {
  const auto [items, blocks, warps_in_block, items_in_warp] = placement;
  const std::uint32_t loads = (items + items_in_warp - 1) / items_in_warp;
  const std::uint32_t warps = std::min(warps_in_block, (loads + blocks - 1) / blocks);
  const auto warp = static_cast<std::uint32_t>(turn % warps);
  const auto lane = static_cast<std::uint32_t>(turn / warps % items_in_warp);
  // A load is one warp's items. This warp's are `blocks` in a row, out of every `in_grid`.
  const std::uint32_t in_grid = blocks * warps_in_block;
  const std::uint32_t rest = loads - warp * blocks;
  const std::uint32_t choices = rest / in_grid * blocks + std::min(blocks, rest % in_grid);
  const auto choice = static_cast<std::uint32_t>(
      std::fmod(static_cast<double>(turn) * std::numbers::phi, 1) * choices);
  const std::uint32_t first =
      (choice / blocks * in_grid + warp * blocks + choice % blocks) * items_in_warp;
  return first + lane % std::min(items_in_warp, items - first);
}

double Audit::pay_for(const std::function<void()>& work) {
  const double start = now_();
  work();
  const double seconds = now_() - start;
  credit_ -= seconds;
  return seconds;
}

void Audit::oversee(const Placement& placement, const Summon& summon,
                    const std::function<void()>& launch) {
  struct Summoned {
    std::optional<Witness> witness;
    double seconds = 0;
  };
  std::vector<Summoned> summoned;
  while (summoned.size() < std::min(kMostWitnesses, placement.items) &&
         credit_ >= price_ * static_cast<double>(summoned.size() + 1)) {
    const std::uint32_t item = item_at(turn_ + summoned.size(), placement);
    Summoned& next = summoned.emplace_back();
    next.seconds = pay_for([&] { next.witness = summon(item); });
  }
  const double start = now_();
  launch();
  credit_ = std::min(credit_ + share_ * (now_() - start), kMostCredit + 2 * price_);

  for (auto& [witness, seconds] : summoned) {
    if (witness) {
      double events = 0;
      seconds += pay_for([&, &its = *witness] { events = static_cast<double>(its.events()); });
      const double expected = events * seconds_checked_ / events_checked_;
      // It keeps its turn, so that no place escapes by being dear.
      if (expected > credit_) {
        price_ = seconds + expected;
        return;
      }
      const double taken = pay_for([&, &its = *witness] {
        if (!its.is_confirmed(cpu_))
          throw WrongResults("the CPU has done a part of its work again, and got other results");
      });
      seconds_checked_ += taken;
      events_checked_ += events;
      price_ = seconds + taken;
    }
    ++turn_;
  }
}

}  // namespace eastsim

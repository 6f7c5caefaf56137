// The interface through which the scheduler runs any engine, on a CPU or a GPU.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <functional>
#include <memory>
#include <span>
#include <string>

#include "model/setup/setup.hpp"
#include "platform/clock.hpp"

namespace eastsim {

class Audit;

/// An interval of wall time for which a driver may work, and the threads that it may use.
struct TimeSlice {
  Clock::time_point end;
  unsigned threads = 1;
  /// A driver that has to build tables first calls this with each further share of them, from any
  /// thread, even after the slice has ended. It throws to abandon the tables.
  std::function<void(double)> building = [](double) {};
  Audit* audit = nullptr;  ///< If set, it checks a GPU's launches.
  /// A driver hands over each further block of a replica's log of flips, with its offset in the
  /// log.
  std::function<void(const Replica&, std::uint64_t, std::string_view)> keep_flips = {};

  [[nodiscard]] bool over() const { return Clock::now() >= end; }
};

/// Drives one engine on one CPU thread or one GPU. Only one thread calls it at a time.
class Driver {
 public:
  virtual ~Driver() = default;

  /// Advances unfinished replicas until all are done, or until soon after the slice ends. They must
  /// all have one kind of job. Even after an exception, each replica is in a state from which any
  /// driver of the same engine can go on.
  ///
  /// A GPU keeps the replicas that are not done, and the host's copies fall behind. Until they are
  /// recalled, those copies must stay at their addresses and must not go to another driver.
  virtual void advance(std::span<Replica* const> replicas, const TimeSlice& slice) = 0;

  /// Brings the host's copies up to date, and removes the replicas from the GPU.
  virtual void recall(std::span<Replica> /*replicas*/) {}

  /// Brings the host's copies up to date for a checkpoint. The GPU keeps the replicas.
  virtual void refresh(std::span<Replica> /*replicas*/) {}

  /// For the audit, on a CPU: runs `before` as a launch with this budget did, and says whether that
  /// gives `after`. This version suits any driver whose advance() takes exactly one step when its
  /// slice is already over.
  [[nodiscard]] virtual bool reproduces(Replica before, const Replica& after,
                                        std::uint32_t /*budget*/) {
    catch_up(before, after.progress);
    return same_bits(before, after);
  }

  /// Does in advance whatever is slow or can fail before the first replica of a setup runs.
  virtual void prepare(const Setup& /*setup*/, const TimeSlice& /*slice*/) {}

  /// On a GPU, those of the replicas that advance() would now put into its launches.
  [[nodiscard]] virtual std::vector<Replica*> next_launch(
      std::span<Replica* const> replicas) const {
    return {replicas.begin(), replicas.end()};
  }

  /// On a GPU, names the kernel and the layout that advance() would use if this setup's replicas
  /// were the largest in a launch.
  [[nodiscard]] virtual std::string kernel_for(const Setup& /*setup*/) const { return {}; }

  /// Whether the driver would work better with more unfinished replicas than it has.
  [[nodiscard]] virtual bool wants_more(std::size_t replicas, std::size_t /*bytes*/) const {
    return replicas == 0;
  }

  /// On a GPU, the number of replicas at which its launches reach their full size.
  [[nodiscard]] virtual std::size_t replicas_to_fill() const { return 1; }

 protected:
  void catch_up(Replica& replica, const core::Progress& with) {
    while (!replica.done() && replica.progress.step < with.step &&
           replica.progress.events <= with.events)
      advance(std::array{&replica}, {});
  }
};

template <class Kind, class... Arguments>
std::unique_ptr<Driver> make_driver(Arguments... arguments) {
  return std::make_unique<Kind>(arguments...);
}

/// The setup with the most sites, and among those the most words. A launch is sized for it.
inline const Setup& largest_setup(std::span<Replica* const> replicas) {
  const auto size_of = [](const Replica* replica) {
    return std::pair(replica->setup->size(), replica->words.size());
  };
  return *std::ranges::max(replicas, {}, size_of)->setup;
}

inline std::vector<Replica*> unfinished_among(std::span<Replica> replicas) {
  std::vector<Replica*> unfinished;
  for (Replica& replica : replicas) {
    if (!replica.done()) unfinished.push_back(&replica);
  }
  return unfinished;
}

/// Runs replicas to their end, however long the slice is.
inline void finish(Driver& driver, std::span<Replica> replicas, TimeSlice slice = {}) {
  slice.end = Clock::time_point::max();
  for (auto rest = unfinished_among(replicas); !rest.empty(); rest = unfinished_among(replicas))
    driver.advance(rest, slice);
}

}  // namespace eastsim

// The seam between the ensemble and the back ends.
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

/// A stretch of wall time, and the threads that may be used in it.
struct TimeSlice {
  Clock::time_point end;
  unsigned threads = 1;
  /// Told each further share of the tables that a driver has to build first, from any thread and
  /// however late. It throws to abandon them.
  std::function<void(double)> building = [](double) {};
  Audit* audit = nullptr;  ///< that oversees a GPU's launches

  [[nodiscard]] bool over() const { return Clock::now() >= end; }
};

/// Drives one engine on one CPU thread or one GPU. Only one thread calls it at a time.
class Driver {
 public:
  virtual ~Driver() = default;

  /// Moves unfinished replicas on, until all are done or soon after the slice ends. They all
  /// have one kind of job. Even after an exception, each replica is in a state from which any
  /// driver of the same engine can go on.
  ///
  /// A GPU keeps those that are not done, and the host's copies fall behind. Until they are
  /// recalled, they must stay where they are and go to no other driver.
  virtual void advance(std::span<Replica* const> replicas, const TimeSlice& slice) = 0;

  /// Brings the host's copies up to date, and lets go of the replicas.
  virtual void recall(std::span<Replica> /*replicas*/) {}

  /// The same for a checkpoint, after which a GPU still has them.
  virtual void refresh(std::span<Replica> /*replicas*/) {}

  /// On a CPU, whether it comes from one state to the other, as a launch with this budget did. This
  /// version suits any driver whose advance() does exactly one step in a slice that is over.
  [[nodiscard]] virtual bool reproduces(Replica before, const Replica& after,
                                        std::uint32_t /*budget*/) {
    catch_up(before, after.progress);
    return same_bits(before, after);
  }

  /// Does whatever is slow or can fail before the first replica of a setup.
  virtual void prepare(const Setup& /*setup*/, const TimeSlice& /*slice*/) {}

  /// On a GPU, the kernel and its layout that advance() would now use, if this setup's replicas
  /// were the largest.
  [[nodiscard]] virtual std::string kernel_for(const Setup& /*setup*/) const { return {}; }

  /// Whether it would gain from more unfinished replicas than it has.
  [[nodiscard]] virtual bool wants_more(std::size_t replicas, std::size_t /*bytes*/) const {
    return replicas == 0;
  }

  /// On a GPU, so many make its launches as large as they get.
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

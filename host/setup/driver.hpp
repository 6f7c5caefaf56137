// The seam between the ensemble and the back ends.
#pragma once

#include <chrono>
#include <cstddef>
#include <functional>
#include <span>

#include "setup/setup.hpp"

namespace eastsim {

using Clock = std::chrono::steady_clock;

/// A stretch of wall time, and the threads that may be used in it.
struct Slice {
  Clock::time_point end;
  unsigned threads = 1;
  /// Told each further share of the tables that a driver has to build first, from any thread and
  /// however late. It throws to abandon them.
  std::function<void(double)> building = [](double) {};

  [[nodiscard]] bool over() const { return Clock::now() >= end; }
};

/// Drives one engine on one CPU thread or one GPU. Only one thread calls it at a time.
class Driver {
 public:
  virtual ~Driver() = default;

  /// Moves unfinished replicas on, until all are done or soon after the slice ends; always by at
  /// least one step. They are all chains or all superdomains. Even after an exception, each
  /// replica is in a state from which any driver of the same engine can go on.
  virtual void advance(std::span<Replica* const> replicas, const Slice& slice) = 0;

  /// Whether it would gain from more unfinished replicas than it has.
  [[nodiscard]] virtual bool wants_more(std::size_t replicas, std::size_t /*bytes*/) const {
    return replicas == 0;
  }
};

/// Runs replicas to their end.
inline void finish(Driver& driver, std::span<Replica> replicas, unsigned threads = 1) {
  std::vector<Replica*> unfinished;
  for (Replica& replica : replicas) unfinished.push_back(&replica);
  while (std::erase_if(unfinished, [](const Replica* r) { return r->done(); }),
         !unfinished.empty()) {
    driver.advance(unfinished, {Clock::time_point::max(), threads});
  }
}

}  // namespace eastsim

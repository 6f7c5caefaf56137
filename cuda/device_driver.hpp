// What both GPU engines do around their kernels: fit replicas into memory, and bring them back.
#pragma once

#include <limits>

#include "deck.hpp"
#include "model/driver.hpp"

namespace eastsim::gpu {

class DeviceDriver : public Driver {
 public:
  /// `replicas_per_multiprocessor` is enough to keep one busy through many launches.
  DeviceDriver(int device, std::size_t replicas_per_multiprocessor);

  void advance(std::span<Replica* const> replicas, const Slice& slice) final;
  [[nodiscard]] bool wants_more(std::size_t replicas, std::size_t bytes) const final;

 protected:
  /// Launches kernels at least once, and until the deck is done or the slice is over.
  virtual void play(const Deck& deck, const Slice& slice) = 0;

 private:
  int device_;
  std::size_t replicas_wanted_;
  std::size_t bytes_wanted_;
  std::size_t most_replicas_ = std::numeric_limits<std::size_t>::max();  ///< found to fit
};

}  // namespace eastsim::gpu

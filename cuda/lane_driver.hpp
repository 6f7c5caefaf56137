// The lane engine on one GPU.
#pragma once

#include "device_driver.hpp"

namespace eastsim::gpu {

class LaneDriver final : public DeviceDriver {
 public:
  /// Boundary lists start with room for `capacity` flips. The result does not depend on it.
  explicit LaneDriver(int device, std::uint32_t capacity = 32)
      : DeviceDriver(device, 4096), first_capacity_(capacity) {}

  struct Statistics {
    std::uint64_t overflows = 0;
    std::uint64_t most_rounds = 0;  ///< of repair, in one window
  };
  [[nodiscard]] const Statistics& statistics() const { return statistics_; }

 private:
  void play(const Deck& deck, const Slice& slice) override;

  std::uint32_t first_capacity_;
  Statistics statistics_;
};

}  // namespace eastsim::gpu

// The tree engines on one GPU.
#pragma once

#include "device_driver.hpp"

namespace eastsim::gpu {

class TreeDriver final : public DeviceDriver {
 public:
  explicit TreeDriver(int device) : DeviceDriver(device, 128) {}

 private:
  void play(const Deck& deck, const Slice& slice) override;

  std::uint32_t budget_ = 0;  ///< of the next launch, which follows the time of the last
};

}  // namespace eastsim::gpu

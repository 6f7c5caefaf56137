// Replicas of any setups that went to a device together, and share its allocations.
#pragma once

#include <functional>
#include <vector>

#include "cuda/buffers.hpp"
#include "setup/setup.hpp"

namespace eastsim::gpu {

using Among = std::function<bool(const Replica*)>;
enum class Which { finished, all };

class Shipment {
 public:
  explicit Shipment(const std::vector<Replica*>& replicas);

  [[nodiscard]] DeviceReplica on_device(std::size_t index) const;
  [[nodiscard]] bool is_empty() const { return still_away_ == 0; }

  /// Returns those that it has downloaded. Each changes on the host as a whole, or not at all. The
  /// others have their events_away brought up to date.
  std::vector<Replica*> bring_back(const Among& among, Which which);

 private:
  struct Member {
    Replica* replica;  ///< null once it is back
    const void* job;
    std::size_t words, tallies, end;  ///< places in contents_
  };

  const void* upload_job(const Setup& setup);

  std::vector<Member> members_;
  std::size_t still_away_;
  std::vector<RawBuffer> jobs_;  ///< and their schedules
  Buffer<core::Progress> progress_;
  Buffer<std::uint64_t> contents_;
};

}  // namespace eastsim::gpu

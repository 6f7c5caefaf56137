// Replicas of any setups, laid out in device memory for a while.
#pragma once

#include <span>
#include <vector>

#include "buffers.hpp"
#include "setup/setup.hpp"

namespace eastsim::gpu {

/// One replica, with device addresses.
struct Card {
  const void* job;  ///< a ChainJob or a SuperdomainJob
  core::ReplicaView replica;
};

class Deck {
 public:
  explicit Deck(std::span<Replica* const> replicas);

  [[nodiscard]] std::span<Replica* const> replicas() const { return replicas_; }
  [[nodiscard]] const Card* cards() const { return cards_.data(); }
  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(replicas_.size()); }
  [[nodiscard]] bool all_done() const { return count_unfinished(progress_) == 0; }

  /// Changes the host's replicas all together, or not at all.
  void download() const;

 private:
  const void* upload_job(const Setup& setup);

  std::span<Replica* const> replicas_;
  std::vector<RawBuffer> jobs_;  ///< and their schedules
  Buffer<core::Progress> progress_;
  Buffer<std::uint64_t> contents_;  ///< each replica's words, then its tallies
  Buffer<Card> cards_;
};

}  // namespace eastsim::gpu

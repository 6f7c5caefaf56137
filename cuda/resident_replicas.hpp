// The replicas that are on a device. They stay there until they are done or recalled.
#pragma once

#include <list>
#include <span>
#include <unordered_map>
#include <vector>

#include "cuda/shipment.hpp"

namespace eastsim::gpu {

class Deck {
 public:
  /// Makes these the replicas that kernels see, and uploads those that are not there yet.
  void deal(std::span<Replica* const> replicas);

  [[nodiscard]] std::span<Replica* const> replicas() const { return dealt_; }
  [[nodiscard]] const Card* cards() const { return cards_.data(); }
  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(dealt_.size()); }
  [[nodiscard]] bool all_done() const { return count_unfinished(cards_) == 0; }

  /// Downloads replicas, and lets go of them.
  void bring_back(const Among& among, Which which);

 private:
  std::list<Shipment> shipments_;
  std::unordered_map<const Replica*, Card> on_device_;
  std::vector<Replica*> dealt_;
  Buffer<Card> cards_;
};

}  // namespace eastsim::gpu

#include "cuda/resident_replicas.hpp"

#include <algorithm>

namespace eastsim::gpu {

void Deck::deal(std::span<Replica* const> replicas) {
  // The host makes a copy of this much while it moves it.
  constexpr std::size_t kShipmentBytes = 64 << 20;
  if (std::ranges::equal(replicas, dealt_)) return;
  dealt_.clear();
  for (auto next = replicas.begin(); next != replicas.end();) {
    std::vector<Replica*> newcomers;
    for (std::size_t bytes = 0; next != replicas.end() && bytes < kShipmentBytes; ++next) {
      if (on_device_.contains(*next)) continue;
      newcomers.push_back(*next);
      bytes += (*next)->setup->bytes();
    }
    if (newcomers.empty()) break;
    const Shipment& shipment = shipments_.emplace_back(newcomers);
    for (std::size_t i = 0; i < newcomers.size(); ++i) on_device_[newcomers[i]] = shipment.card(i);
  }
  std::vector<Card> cards;
  cards.reserve(replicas.size());
  for (const Replica* replica : replicas) cards.push_back(on_device_.at(replica));
  cards_ = Buffer(cards);
  dealt_.assign(replicas.begin(), replicas.end());
}

void Deck::bring_back(const Among& among, Which which) {
  for (Shipment& shipment : shipments_) {
    for (const Replica* replica : shipment.bring_back(among, which)) {
      on_device_.erase(replica);
      dealt_.clear();
    }
  }
  shipments_.remove_if([](const Shipment& shipment) { return shipment.is_empty(); });
  if (dealt_.empty()) cards_ = Buffer<Card>();
}

}  // namespace eastsim::gpu

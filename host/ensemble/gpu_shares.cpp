#include "ensemble/gpu_shares.hpp"

#include <algorithm>
#include <map>
#include <sstream>

namespace eastsim {

std::vector<Cards> shares_of_cards(const std::vector<Cards>& seen) {
  std::map<std::uint64_t, std::vector<std::size_t>> ranks_seeing;
  Cards cards;
  for (std::size_t rank = 0; rank < seen.size(); ++rank) {
    for (const std::uint64_t card : seen[rank]) {
      if (ranks_seeing[card].empty()) cards.push_back(card);
      ranks_seeing[card].push_back(rank);
    }
  }
  // Those with the least choice go first, of cards and of ranks alike.
  std::ranges::stable_sort(cards, {},
                           [&](std::uint64_t card) { return ranks_seeing[card].size(); });
  std::vector<Cards> shares(seen.size());
  for (const std::uint64_t card : cards) {
    const std::size_t rank = std::ranges::min(ranks_seeing[card], {}, [&](std::size_t one) {
      return std::pair(shares[one].size(), seen[one].size());
    });
    shares[rank].push_back(card);
  }
  std::map<std::uint64_t, unsigned> guests;
  for (std::size_t rank = 0; rank < seen.size(); ++rank) {
    if (!shares[rank].empty() || seen[rank].empty()) continue;
    shares[rank] = {
        std::ranges::min(seen[rank], {}, [&](std::uint64_t card) { return guests[card]; })};
    ++guests[shares[rank].front()];
  }
  return shares;
}

std::vector<Cards> gather_cards(Cluster& cluster, const Cards& mine) {
  std::string text;
  for (const std::uint64_t card : mine) text += std::to_string(card) + ' ';
  std::vector<Cards> all;
  for (const std::string& theirs : cluster.gather(text)) {
    std::istringstream words(theirs);
    Cards& cards = all.emplace_back();
    for (std::uint64_t card = 0; words >> card;) cards.push_back(card);
  }
  return all;
}

std::vector<gpu::Device> share_of(std::vector<gpu::Device> seen, Cluster& cluster) {
  Cards mine;
  for (const gpu::Device& device : seen) mine.push_back(device.card);
  std::vector<Cards> all = gather_cards(cluster, mine);
  std::size_t rank = cluster.in_world().index;
  if (all.size() == 1) {
    // Ranks of mpirun that work apart cannot ask each other, and it shows them all the same.
    all.resize(cluster.on_node().count, mine);
    rank = cluster.on_node().index;
  }
  const Cards share = shares_of_cards(all).at(rank);
  std::erase_if(seen,
                [&](const gpu::Device& one) { return std::ranges::count(share, one.card) == 0; });
  return seen;
}

}  // namespace eastsim

#include "run/schedule/cluster/cluster.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <stdexcept>

#include "base/files.hpp"
#include "base/text.hpp"
#include "eastsim/error.hpp"

namespace eastsim {
namespace {

constexpr char kBadInput = '2';

}  // namespace

Cluster& LaunchedRanks::join() {
  Cluster& cluster = join_if_possible();
  if (refusal_) throw BadInput(*refusal_);
  return cluster;
}

Cluster& LaunchedRanks::join_if_possible() {
  if (!cluster_ && !refusal_) {
    const Launch launch = Launch::from_environment();
    try {
      // A rank's script may run one shard after another, and MPI starts only once for a rank.
      if (std::ifstream(launch.note))
        throw BadInput("these ranks work apart, so each run needs its own --shard");
      cluster_ = launch.rank.count > 1 ? join_mpi(launch) : std::make_unique<Cluster>();
    } catch (const BadInput& error) {
      refusal_ = error.what();
    }
  }
  return cluster_ ? *cluster_ : apart_;
}

Cluster& LaunchedRanks::for_run(const std::string& shard) {
  const std::vector<std::string> all =
      join_if_possible().gather(shard.empty() ? "" : digest(shard));
  const bool are_same = std::ranges::count(all, all[0]) == std::ssize(all);
  are_apart_ = std::ranges::count(all, "") == 0 && (refusal_ || !are_same);
  if (!are_apart_) return join();
  std::ofstream(Launch::from_environment().note) << "apart\n";
  return apart_;
}

void Cluster::agree_on(const std::map<std::string, std::string>& items) {
  if (in_world().count == 1) return;
  // This text reads as a failure in together(), so a rank that is waiting there stops as well.
  std::string mine = kBadInput + std::string("the ranks run different builds of eastsim;");
  for (const auto& [name, value] : items) mine += fmt::format("{}={};", name, digest(value));
  const std::vector<std::string> all = gather(mine);
  for (std::size_t rank = 1; rank < all.size(); ++rank) {
    for (const auto& [one, other] : {std::pair{all[0], all[rank]}, {all[rank], all[0]}}) {
      const std::vector<std::string> entries = split(one, ';');
      for (std::size_t i = 1; i + 1 < entries.size(); ++i) {
        if (other.find(';' + entries[i] + ';') != std::string::npos) continue;
        throw BadInput(
            fmt::format("ranks 0 and {} differ in {}; all must run one build with the same flags",
                        rank, entries[i].substr(0, entries[i].find('='))));
      }
    }
  }
}

Reply Cluster::ask(const Message&) { throw std::logic_error("a lone process has no one to ask"); }

void Cluster::together(const std::function<void()>& step) {
  if (in_world().count == 1) return step();
  std::string failure;
  try {
    step();
  } catch (const BadInput& error) {
    failure = kBadInput + std::string(error.what());
  } catch (const std::exception& error) {
    failure = '1' + std::string(error.what());
  }
  const std::vector<std::string> failures = gather(failure);
  for (std::size_t rank = 0; rank < failures.size(); ++rank) {
    if (failures[rank].empty()) continue;
    const std::string text =
        (rank == 0 ? "" : fmt::format("rank {}: ", rank)) + failures[rank].substr(1);
    if (failures[rank][0] == kBadInput) throw BadInput(text);
    throw std::runtime_error(text);
  }
}

}  // namespace eastsim

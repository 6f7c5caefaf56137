#include "ensemble/cluster.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <stdexcept>

#include "eastsim/error.hpp"

namespace eastsim {
namespace {

unsigned from_environment(const char* name) {
  const char* text = std::getenv(name);
  return text != nullptr ? static_cast<unsigned>(std::strtoul(text, nullptr, 10)) : 0;
}

Place place_from(const char* index, const char* count) {
  return {from_environment(index), std::max(1U, from_environment(count))};
}

}  // namespace

Place Cluster::in_world() { return place_from("OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"); }

Place Cluster::on_node() {
  return place_from("OMPI_COMM_WORLD_LOCAL_RANK", "OMPI_COMM_WORLD_LOCAL_SIZE");
}

Cluster& Cluster::instance() {
  static const std::unique_ptr<Cluster> cluster =
      in_world().count > 1 ? join_mpi() : std::make_unique<Cluster>();
  return *cluster;
}

Reply Cluster::ask(const Message&) { throw std::logic_error("a lone process has no one to ask"); }

void Cluster::together(const std::function<void()>& step) {
  if (in_world().count == 1) return step();
  constexpr char kBadInput = '2';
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

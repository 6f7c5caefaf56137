#include "store/files/checkpoint.hpp"

#include <algorithm>
#include <bit>
#include <cstring>
#include <utility>

#include "store/files/format_one.hpp"
#include "store/files/seal.hpp"

namespace eastsim::store {
namespace {

static_assert(std::endian::native == std::endian::little && sizeof(core::Progress) == 56,
              "a checkpoint is an image of memory, so this would be a new format");

/// Calls visit(bytes, size) on the parts of a replica, in the order of the file.
template <class AnyReplica, class Visit>
void for_each_part(AnyReplica& replica, Visit visit) {
  visit(&replica.progress, sizeof replica.progress);
  visit(replica.words.data(), 8 * replica.words.size());
  visit(replica.tallies.data(), 8 * replica.tallies.size());
}

/// If the engine has a state of its own, it follows those parts, after its length in bytes.
const StateFormat* state_format_of(const Replica& replica) {
  return replica.setup->method_at(replica.progress.sample).state;
}

}  // namespace

void write_checkpoint(const fs::path& path, std::span<const Replica> replicas) {
  EASTSIM_EXPECT(!replicas.empty());
  std::string content;
  content.reserve(replicas.size() * (sizeof(core::Progress) + replicas.front().setup->bytes()));
  for (const Replica& replica : replicas) {
    for_each_part(replica, [&](const void* bytes, std::size_t size) {
      content.append(static_cast<const char*>(bytes), size);
    });
    if (const StateFormat* format = state_format_of(replica)) {
      std::uint64_t size = 0;
      const std::size_t start = content.append(sizeof size, '\0').size();
      format->save(replica, content);
      size = content.size() - start;
      std::memcpy(&content[start - sizeof size], &size, sizeof size);
    }
  }
  write_sealed(path, content, replicas.front().setup->fingerprint);
}

std::vector<Replica> read_checkpoint(const fs::path& path, const Setup& setup, const Range& range) {
  const Unsealed file = read_sealed(path, setup.fingerprint);
  const auto misfit = [&] {
    return InvalidFile::from_other_run(path,
                                       "it does not hold the replicas that the manifest describes");
  };
  std::string_view rest = file.content;
  const auto take = [&](std::size_t size) {
    if (size > rest.size()) throw misfit();
    return std::exchange(rest, rest.substr(size)).substr(0, size);
  };
  const auto fill = [&](void* bytes, std::size_t size) {
    take(size).copy(static_cast<char*>(bytes), size);
  };
  std::vector<Replica> replicas;
  while (replicas.size() < range.size()) {
    Replica& replica = replicas.emplace_back(setup);
    for_each_part(replica, fill);
    if (const StateFormat* format = state_format_of(replica)) {
      std::uint64_t size = 0;
      fill(&size, sizeof size);
      format->load(replica, take(size));
    }
  }
  if (!rest.empty()) throw misfit();
  if (!file.has_fingerprint && !std::ranges::all_of(replicas, could_be_under_way)) {
    throw InvalidFile::from_other_run(path, "its replicas did not start as this run's do");
  }
  return replicas;
}

}  // namespace eastsim::store

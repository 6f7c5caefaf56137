#include "store/checkpoint.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

#include "store/format_one.hpp"
#include "store/seal.hpp"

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

}  // namespace

void write_checkpoint(const fs::path& path, std::span<const Replica> replicas) {
  std::string content;
  content.reserve(replicas.size() * (sizeof(core::Progress) + replicas.front().setup->bytes()));
  for (const Replica& replica : replicas) {
    for_each_part(replica, [&](const void* bytes, std::size_t size) {
      content.append(static_cast<const char*>(bytes), size);
    });
  }
  write_sealed(path, content, replicas.front().setup->fingerprint);
}

std::vector<Replica> read_checkpoint(const fs::path& path, const Setup& setup, const Range& range) {
  const Unsealed file = read_sealed(path, setup.fingerprint);
  const std::string& content = file.content;
  if (content.size() != range.size() * (sizeof(core::Progress) + setup.bytes())) {
    throw Unfit::stranger(path, "it does not hold the replicas that the manifest describes");
  }
  std::vector<Replica> replicas;
  for (std::size_t offset = 0; offset < content.size();) {
    Replica& replica = replicas.emplace_back(setup);
    for_each_part(replica, [&](void* bytes, std::size_t size) {
      std::memcpy(bytes, content.data() + offset, size);
      offset += size;
    });
  }
  if (!file.has_fingerprint && !std::ranges::all_of(replicas, could_be_under_way)) {
    throw Unfit::stranger(path, "its replicas did not start as this run's do");
  }
  return replicas;
}

}  // namespace eastsim::store

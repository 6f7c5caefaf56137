#include <thrust/binary_search.h>
#include <thrust/tabulate.h>

#include "cuda/replay/compaction.hpp"
#include "cuda/thrust.cuh"

namespace eastsim::gpu {
namespace {

struct HitAt {
  const RecordToPack* records;
  std::size_t count;
  std::uint32_t first_width;

  __host__ __device__ core::Hit operator()(std::size_t place) const {
    const RecordToPack& record = records[place % count];
    return record.packing(record.storage.hits[first_width + place / count]);
  }
};

/// Of the entries or the spins, which lie record after record.
template <class Item, Item* core::RecordStorage::*kItems, std::uint32_t core::Packing::*kFirst>
struct ItemAt {
  struct IsBefore {
    __host__ __device__ bool operator()(std::size_t place, const RecordToPack& record) const {
      return place < record.packing.*kFirst;
    }
  };

  const RecordToPack* records;
  std::size_t count;

  __host__ __device__ Item operator()(std::size_t place) const {
    const RecordToPack& record =
        thrust::upper_bound(thrust::seq, records, records + count, place, IsBefore())[-1];
    return record.packing((record.storage.*kItems)[place - record.packing.*kFirst]);
  }
};

}  // namespace

void pack(const Buffer<RecordToPack>& records, std::uint32_t first_width,
          Buffer<core::Hit>& packed) {
  thrust::tabulate(on_the_card(), packed.data(), packed.data() + packed.size(),
                   HitAt{records.data(), records.size(), first_width});
}

void pack(const Buffer<RecordToPack>& records, Buffer<core::Entry>& packed) {
  using EntryAt = ItemAt<core::Entry, &core::RecordStorage::entries, &core::Packing::entries>;
  thrust::tabulate(on_the_card(), packed.data(), packed.data() + packed.size(),
                   EntryAt{records.data(), records.size()});
}

void pack(const Buffer<RecordToPack>& records, Buffer<std::uint64_t>& packed) {
  using SpinAt = ItemAt<std::uint64_t, &core::RecordStorage::spins, &core::Packing::spins>;
  thrust::tabulate(on_the_card(), packed.data(), packed.data() + packed.size() - 1,
                   SpinAt{records.data(), records.size()});
}

}  // namespace eastsim::gpu

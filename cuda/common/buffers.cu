#include <thrust/count.h>
#include <thrust/device_vector.h>

#include "cuda/common/buffers.hpp"
#include "cuda/common/thrust.cuh"

namespace eastsim::gpu {
namespace {

struct IsUnfinished {
  __host__ __device__ bool operator()(const DeviceReplica& replica) const {
    return replica.view.progress->done == 0;
  }
};

}  // namespace

struct RawBuffer::Storage {
  explicit Storage(std::size_t size) : words(size) {}
  thrust::device_vector<std::uint64_t, CheckedAllocator<std::uint64_t>> words;
};

RawBuffer::RawBuffer(std::size_t bytes) : storage_(std::make_unique<Storage>((bytes + 7) / 8)) {}
RawBuffer::RawBuffer(RawBuffer&&) noexcept = default;
RawBuffer& RawBuffer::operator=(RawBuffer&&) noexcept = default;
RawBuffer::~RawBuffer() = default;

void* RawBuffer::address() const { return thrust::raw_pointer_cast(storage_->words.data()); }

void RawBuffer::clear(std::size_t bytes) {
  check(cudaMemset(address(), 0, bytes), "clearing memory");
}

std::uint32_t count_unfinished(const Buffer<DeviceReplica>& replicas) {
  wait_for_device();
  return static_cast<std::uint32_t>(thrust::count_if(
      device_policy(), replicas.data(), replicas.data() + replicas.size(), IsUnfinished()));
}

}  // namespace eastsim::gpu

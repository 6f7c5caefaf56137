#include <thrust/count.h>
#include <thrust/device_malloc_allocator.h>
#include <thrust/device_vector.h>
#include <thrust/execution_policy.h>

#include <new>

#include "cuda/buffers.hpp"
#include "cuda/runtime.hpp"

namespace eastsim::gpu {

/// Thrust's own allocator would hide the cause of a failure.
template <class T>
struct CheckedAllocator : thrust::device_malloc_allocator<T> {
  template <class Other>
  struct rebind {
    using other = CheckedAllocator<Other>;
  };

  thrust::device_ptr<T> allocate(std::size_t count) {
    void* address = nullptr;
    check(cudaMalloc(&address, count * sizeof(T)), "allocating memory");
    return thrust::device_ptr<T>(static_cast<T*>(address));
  }

  /// This fails only after an error that has been reported already, and a destructor cannot throw.
  void deallocate(thrust::device_ptr<T> address, std::size_t /*count*/) noexcept {
    static_cast<void>(cudaFree(address.get()));
  }
};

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

void RawBuffer::upload(const void* from, std::size_t bytes) {
  if (bytes != 0) check(cudaMemcpy(address(), from, bytes, cudaMemcpyHostToDevice), "uploading");
}

void RawBuffer::download(void* to, std::size_t offset, std::size_t bytes) const {
  if (bytes == 0) return;
  check(cudaMemcpy(to, static_cast<char*>(address()) + offset, bytes, cudaMemcpyDeviceToHost),
        "running a kernel, or downloading");
}

std::uint32_t count_unfinished(const Buffer<DeviceReplica>& replicas) {
  wait_for_device();
  try {
    return static_cast<std::uint32_t>(thrust::count_if(
        thrust::device, replicas.data(), replicas.data() + replicas.size(), IsUnfinished()));
  } catch (const std::bad_alloc&) {
    throw OutOfMemory("it has no memory left for a reduction");
  }
}

}  // namespace eastsim::gpu

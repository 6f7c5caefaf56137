#include <thrust/copy.h>
#include <thrust/count.h>
#include <thrust/device_malloc_allocator.h>
#include <thrust/device_vector.h>
#include <thrust/execution_policy.h>
#include <thrust/iterator/counting_iterator.h>

#include <new>

#include "buffers.hpp"
#include "runtime.hpp"

namespace eastsim::gpu {
namespace {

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

struct IsUnfinished {
  __host__ __device__ bool operator()(const core::Progress& progress) const {
    return progress.done == 0;
  }
};

struct IsSet {
  __host__ __device__ bool operator()(std::uint8_t flag) const { return flag != 0; }
};

/// Thrust's algorithms take working memory of their own.
template <class Algorithm>
std::uint32_t counted(Algorithm algorithm) {
  try {
    return static_cast<std::uint32_t>(algorithm());
  } catch (const std::bad_alloc&) {
    throw OutOfMemory("the GPU has no memory left for a reduction");
  }
}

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

void RawBuffer::clear() {
  check(cudaMemset(address(), 0, 8 * storage_->words.size()), "clearing memory");
}

void RawBuffer::upload(const void* from, std::size_t bytes) {
  if (bytes != 0) check(cudaMemcpy(address(), from, bytes, cudaMemcpyHostToDevice), "uploading");
}

void RawBuffer::download(void* to, std::size_t bytes) const {
  if (bytes != 0) check(cudaMemcpy(to, address(), bytes, cudaMemcpyDeviceToHost), "downloading");
}

std::uint32_t count_unfinished(const Buffer<core::Progress>& progress) {
  return counted([&] {
    return thrust::count_if(thrust::device, progress.data(), progress.data() + progress.size(),
                            IsUnfinished());
  });
}

std::uint32_t gather_flagged(const Buffer<std::uint8_t>& flags, Buffer<std::uint32_t>& places) {
  // With a 32-bit counter, Thrust's kernel spills registers from sm_100 on.
  const thrust::counting_iterator<std::uint64_t> first(0);
  return counted([&] {
    return thrust::copy_if(thrust::device, first, first + static_cast<std::ptrdiff_t>(flags.size()),
                           flags.data(), places.data(), IsSet()) -
           places.data();
  });
}

}  // namespace eastsim::gpu

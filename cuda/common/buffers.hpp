// Device memory, and a reduction over it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "cuda/common/runtime.hpp"
#include "eastsim/core/base/replica.hpp"

namespace eastsim::gpu {

/// Device memory that starts as zeros. The constructor throws OutOfMemory if there is too little.
class RawBuffer {
 public:
  explicit RawBuffer(std::size_t bytes);
  RawBuffer(RawBuffer&&) noexcept;
  RawBuffer& operator=(RawBuffer&&) noexcept;
  ~RawBuffer();

  [[nodiscard]] void* address() const;
  void clear(std::size_t bytes);

 private:
  struct Storage;
  std::unique_ptr<Storage> storage_;
};

template <class T>
class Buffer {
 public:
  Buffer() : Buffer(0) {}
  explicit Buffer(std::size_t size) : raw_(size * sizeof(T)), size_(size) {}
  explicit Buffer(const std::vector<T>& values) : Buffer(values.size()) {
    copy_up(data(), values.data(), size_);
  }

  [[nodiscard]] T* data() const { return static_cast<T*>(raw_.address()); }
  [[nodiscard]] std::size_t size() const { return size_; }
  /// Makes room for at least so many items, and a few more for next time. The content may be lost.
  void reserve(std::size_t size) {
    if (size <= size_) return;
    *this = Buffer();
    *this = Buffer(size + size / 8);
  }
  /// These two make room if need be, and then set the first items.
  void assign(const std::vector<T>& values) {
    reserve(values.size());
    copy_up(data(), values.data(), values.size());
  }
  void assign_zeros(std::size_t count) {
    reserve(count);
    if (count != 0) clear(count * sizeof(T));
  }

  void clear(std::size_t first_bytes = sizeof(T)) { raw_.clear(first_bytes); }

  [[nodiscard]] std::vector<T> download() const { return download(0, size_); }
  [[nodiscard]] std::vector<T> download(std::size_t first, std::size_t end) const {
    EASTSIM_EXPECT(first <= end && end <= size_);
    std::vector<T> values(end - first);
    copy_down(values.data(), data() + first, values.size());
    return values;
  }

 private:
  RawBuffer raw_;
  std::size_t size_;
};

/// Copies arrays of any type to the device, and keeps them there for as long as it lives.
class Uploads {
 public:
  template <class T>
  const T* operator()(const std::vector<T>& values) {
    return (*this)(values.data(), values.size());
  }

  template <class T>
  const T* operator()(const T* values, std::size_t count) {
    auto* copy = static_cast<T*>(arrays_.emplace_back(count * sizeof(T)).address());
    copy_up(copy, values, count);
    return copy;
  }

 private:
  std::vector<RawBuffer> arrays_;
};

/// One replica, with device addresses.
struct DeviceReplica {
  const void* job;  ///< The job, which is a SpinJob or a SuperdomainJob.
  core::ReplicaView view;
  /// Memory for the engine's own use. It starts as zeros, and is never downloaded.
  std::uint64_t* workspace;
};

std::uint32_t count_unfinished(const Buffer<DeviceReplica>& replicas);

}  // namespace eastsim::gpu

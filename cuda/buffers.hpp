// Device memory, and a reduction over it. Thrust is slow to compile, so only buffers.cu sees it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "eastsim/core/base/replica.hpp"

namespace eastsim::gpu {

/// Starts as zeros. Throws OutOfMemory.
class RawBuffer {
 public:
  explicit RawBuffer(std::size_t bytes);
  RawBuffer(RawBuffer&&) noexcept;
  RawBuffer& operator=(RawBuffer&&) noexcept;
  ~RawBuffer();

  [[nodiscard]] void* address() const;
  void clear(std::size_t bytes);
  void upload(const void* from, std::size_t bytes);
  void download(void* to, std::size_t offset, std::size_t bytes) const;

 private:
  struct Storage;
  std::unique_ptr<Storage> storage_;
};

template <class T>
class Buffer {
 public:
  explicit Buffer(std::size_t size = 0) : raw_(size * sizeof(T)), size_(size) {}
  explicit Buffer(const std::vector<T>& values) : Buffer(values.size()) {
    raw_.upload(values.data(), size_ * sizeof(T));
  }

  [[nodiscard]] T* data() const { return static_cast<T*>(raw_.address()); }
  [[nodiscard]] std::size_t size() const { return size_; }
  void clear(std::size_t first_bytes = sizeof(T)) { raw_.clear(first_bytes); }

  [[nodiscard]] std::vector<T> download() const { return download(0, size_); }
  [[nodiscard]] std::vector<T> download(std::size_t first, std::size_t end) const {
    std::vector<T> values(end - first);
    raw_.download(values.data(), first * sizeof(T), values.size() * sizeof(T));
    return values;
  }

 private:
  RawBuffer raw_;
  std::size_t size_;
};

/// One replica, with device addresses.
struct DeviceReplica {
  const void* job;  ///< a ChainJob or a SuperdomainJob
  core::ReplicaView view;
};

std::uint32_t count_unfinished(const Buffer<DeviceReplica>& replicas);

}  // namespace eastsim::gpu

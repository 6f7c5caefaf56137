// Device memory, and reductions over it. Thrust is slow to compile, so only buffers.cu sees it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "eastsim/core/replica.hpp"

namespace eastsim::gpu {

/// Starts as zeros. Throws OutOfMemory.
class RawBuffer {
 public:
  explicit RawBuffer(std::size_t bytes);
  RawBuffer(RawBuffer&&) noexcept;
  RawBuffer& operator=(RawBuffer&&) noexcept;
  ~RawBuffer();

  [[nodiscard]] void* address() const;
  void clear();
  void upload(const void* from, std::size_t bytes);
  void download(void* to, std::size_t bytes) const;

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
  void clear() { raw_.clear(); }

  [[nodiscard]] std::vector<T> download() const {
    std::vector<T> values(size_);
    raw_.download(values.data(), size_ * sizeof(T));
    return values;
  }

 private:
  RawBuffer raw_;
  std::size_t size_;
};

std::uint32_t count_unfinished(const Buffer<core::Progress>& progress);

/// Writes the places of the nonzero flags in order, and returns how many there are.
std::uint32_t gather_flagged(const Buffer<std::uint8_t>& flags, Buffer<std::uint32_t>& places);

}  // namespace eastsim::gpu

// Fetches the records of a span before the sweep needs them. A level is far larger than a core's
// cache, so a lone sweep would spend most of its time waiting for memory.
#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "eastsim/core/engines/doubling/span.hpp"

namespace eastsim::doubling {

using core::doubling::Span;
using core::doubling::Uniforms;

/// Most up-spins survive a span. Which records cover their lives then follows from their random
/// numbers alone. A wrong guess costs only time.
class LookAhead {
 public:
  explicit LookAhead(const Span& span) : span_(span) {}

  /// Calls sweep(i, uniforms) for each i below `count`, with the random numbers of stream_of(i).
  template <class StreamOf, class Sweep>
  void for_each(std::size_t count, StreamOf stream_of, Sweep sweep) {
    std::array<Uniforms, kAtOnce> streams;
    for (std::size_t first = 0; first < count; first += kAtOnce) {
      const std::size_t size = std::min(kAtOnce, count - first);
      for (std::size_t i = 0; i < size; ++i) streams[i] = {span_.key, stream_of(first + i)};
      for (std::size_t i = 0; i < size; ++i) guess(streams[i]);
      fetch();
      for (std::size_t i = 0; i < size; ++i) sweep(first + i, streams[i]);
    }
  }

 private:
  static constexpr std::size_t kAtOnce = 32;

  void guess(Uniforms uniforms);
  void fetch();

  const Span& span_;
  core::doubling::Sweep<std::vector> scout_;
  std::vector<core::doubling::Ticket> tickets_;
};

}  // namespace eastsim::doubling

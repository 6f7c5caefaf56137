// Fetches the records of a span before the sweep needs them. A level is far larger than a core's
// cache, so a lone sweep would spend most of its time waiting for memory.
#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "eastsim/core/engines/doubling/span.hpp"

namespace eastsim::doubling {

using core::doubling::Span;

/// Most up-spins survive a span. Which records cover their lives then follows from their random
/// numbers alone. A wrong guess costs only time.
class LookAhead {
 public:
  struct Guess {
    core::doubling::Request request;
    core::doubling::Ticket ticket;
    core::doubling::Draw draw;
  };

  /// Gives the same as core::doubling::PlainDraws.
  struct Draws {
    const Span& span;
    core::doubling::Uniforms uniforms;
    const Guess *next, *end;

    core::doubling::Draw draw(const core::doubling::Request& request) {
      if (next != end && next->request.level == request.level &&
          next->request.uniform == request.uniform)
        return (next++)->draw;
      return span.ticket_for(request).look_up(true);
    }
  };

  explicit LookAhead(const Span& span) : span_(span) {}

  /// Calls sweep(i, draws) for each i below `count`, with the draws of stream_of(i).
  template <class StreamOf, class Sweep>
  void for_each(std::size_t count, StreamOf stream_of, Sweep sweep) {
    for (std::size_t first = 0; first < count; first += kAtOnce) {
      const std::size_t size = std::min(kAtOnce, count - first);
      for (std::size_t i = 0; i < size; ++i) streams_[i] = {span_.key, stream_of(first + i)};
      guess(size);
      for (std::size_t i = 0; i < size; ++i) {
        sweep(first + i, Draws{span_, streams_[i], guesses_.data() + firsts_[i],
                               guesses_.data() + firsts_[i + 1]});
      }
    }
  }

 private:
  static constexpr std::size_t kAtOnce = 32;

  void guess(std::size_t streams);

  const Span& span_;
  std::array<core::doubling::Uniforms, kAtOnce> streams_;
  std::array<std::size_t, kAtOnce + 1> firsts_{};  ///< Where each stream's guesses begin.
  std::vector<Guess> guesses_;
};

}  // namespace eastsim::doubling

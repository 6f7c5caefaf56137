// One step in time of a chain or of a set of passages.
#pragma once

#include <algorithm>
#include <array>

#include "eastsim/core/engines/doubling/sweep.hpp"
#include "eastsim/core/engines/doubling/variates.hpp"
#include "engines/doubling/library/level.hpp"

namespace eastsim::doubling {

using core::doubling::Draw;
using core::doubling::Process;

struct Span {
  double start, end;
  double unit;  ///< The duration of the library's first level. The span is no longer than this.
  LibraryView library;
  Resolution resolution;
  core::Key key;
};

/// Sweeps through a span, and takes every record with its true chance.
class PlainSweep {
 public:
  /// Anchors beyond `last_site` are left out.
  PlainSweep(const Span& span, std::int64_t last_site)
      : span_(span), last_site_(last_site), uniforms_(span.key, 0), stocks_(span.library.count) {}

  /// Sweeps a clamped up-spin and the up-spins on its right. It calls observer.on_anchor(site,
  /// survives) for each anchor, and then observer.on_process(process, front) for each of its
  /// records.
  template <class Observer>
  void run(std::int64_t clamp, std::span<const std::int64_t> up, Observer& observer) {
    sweep_.begin(span_.library.count, span_.resolution.last_share,
                 std::min(1.0, (span_.end - span_.start) / span_.unit), last_site_);
    Visitor<Observer> visitor{uniforms_, observer};
    sweep_.add({clamp});
    for (std::size_t next = 0; next <= up.size(); ++next) {
      const std::int64_t up_to = next < up.size() ? up[next] - 1 : last_site_;
      for (core::doubling::Request request{}; sweep_.next(up_to, visitor, request); ++draws_) {
        const Draw& draw = take(request.level);
        observer.on_process(sweep_.supply(draw, 0), static_cast<std::int64_t>(draw.record->front));
      }
      if (next < up.size()) sweep_.add({up[next]});
    }
  }

  [[nodiscard]] std::uint64_t draws() const { return draws_; }

 private:
  template <class Observer>
  struct Visitor {
    core::doubling::Uniforms& uniforms;
    Observer& observer;

    double uniform() { return uniforms.next_coarse(); }
    void on_anchor(std::int64_t site, bool survives) { observer.on_anchor(site, survives); }
  };

  /// Plain draws are independent of who needs them. So they are made in advance, many at a time,
  /// and their waits for memory overlap.
  struct Stock {
    std::array<Draw, 32> draws;
    std::size_t left = 0;
  };

  const Draw& take(std::uint32_t level) {
    Stock& stock = stocks_[level];
    if (stock.left == 0) refill(span_.library.levels[level], stock);
    return stock.draws[--stock.left];
  }
  void refill(const LevelView& level, Stock& stock);

  Span span_;
  std::int64_t last_site_;
  core::doubling::Uniforms uniforms_;
  std::vector<Stock> stocks_;  ///< There is one for each level.
  core::doubling::Sweep<std::vector> sweep_;
  std::uint64_t draws_ = 0;
};

}  // namespace eastsim::doubling

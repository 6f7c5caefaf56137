// Takes a chain through a span, up-spin by up-spin.
//
// Each up-spin at the start of the span has random numbers of its own, which serve every anchor
// from its site up to the next such spin. Where no front from the left reaches one of these spins,
// nothing on its right depends on anything on its left. That cuts the chain into clusters, which a
// GPU sweeps side by side.
#pragma once

#include "eastsim/core/engines/doubling/span.hpp"

namespace eastsim::core::doubling {

/// Values that fronts have passed, from `first` up to, but not including, `end`. They hold 2y if
/// site y has had a legal ring, and 2y + 1 if it has flipped.
struct FrontValues {
  int64_t first, end;

  friend bool operator==(const FrontValues&, const FrontValues&) = default;
};

/// Where a chain begins and ends. The measured sites are counted from 0.
struct ChainExtent {
  /// The clamped up-spin. It is so far to the left that no measured site feels it.
  int64_t clamp;
  int64_t last_site;  ///< The last site of a domain or a pair that is counted.
};

/// A chain at the start of a span. Its up-spins are numbered from the clamped one, which is 0.
struct ChainView {
  ChainExtent extent;
  const int64_t* up;  ///< All but the clamped one.
  uint32_t up_count;
  const FrontValues* passed;  ///< Their first values rise. They may overlap.
  uint32_t passed_count;

  /// One beyond the last up-spin, this is one beyond the last site.
  [[nodiscard]] EASTSIM_INLINE int64_t site_of(uint32_t spin) const {
    return spin == 0 ? extent.clamp : spin <= up_count ? up[spin - 1] : extent.last_site + 1;
  }
};

/// Collects the survivors of a sweep, and merges what its fronts pass into the earlier intervals.
/// The two lists need only push_back().
template <class Sites, class Intervals>
class ChainObserver {
 public:
  /// The earlier intervals are taken from number `first_earlier` on.
  EASTSIM_INLINE ChainObserver(const ChainView& before, uint32_t first_earlier, Sites& up,
                               Intervals& passed)
      : before_(before),
        earlier_(first_earlier),
        last_up_(before.extent.clamp),
        up_(up),
        passed_(passed) {}

  // The first legal ring of an up-spin counts as its flip. See docs/doubling.md for the error.
  EASTSIM_INLINE void on_anchor(int64_t site, bool survives) {
    if (!survives) {
      pass({2 * site + 1, 2 * site + 2});
    } else if (site != last_up_) {
      up_.push_back(last_up_ = site);
    }
  }

  EASTSIM_INLINE void on_process(const Process& process, int64_t front) {
    if (front > 1) pass({2 * process.site + 2, 2 * process.site + front + 1});
  }

  /// Completes the intervals that begin before a site.
  EASTSIM_INLINE void end_before(int64_t site) {
    add_earlier_up_to(2 * site - 1);
    if (open_.end != kNone) passed_.push_back(open_);
  }

 private:
  static constexpr int64_t kNone = INT64_MIN;

  EASTSIM_INLINE void pass(const FrontValues& values) {
    add_earlier_up_to(values.first);
    join(values);
  }

  EASTSIM_INLINE void add_earlier_up_to(int64_t value) {
    for (; earlier_ != before_.passed_count && before_.passed[earlier_].first <= value; ++earlier_)
      join(before_.passed[earlier_]);
  }

  EASTSIM_INLINE void join(const FrontValues& values) {
    if (values.first <= open_.end) {
      open_.end = larger(open_.end, values.end);
      return;
    }
    if (open_.end != kNone) passed_.push_back(open_);
    open_ = values;
  }

  const ChainView& before_;
  uint32_t earlier_;
  int64_t last_up_;
  FrontValues open_{kNone, kNone};  ///< The last interval, which may still grow.
  Sites& up_;
  Intervals& passed_;
};

/// Runs all anchors from one up-spin to the next. The draws are those of the stream `spin`.
template <class Draws, class Sweep, class Observer>
EASTSIM_INLINE void sweep_from_spin(const ChainView& chain, uint32_t spin, Draws draws,
                                    Sweep& sweep, Observer& observer) {
  sweep.run(chain.site_of(spin), chain.site_of(spin + 1) - 1, draws, observer);
}

/// The site before which every interval begins, if a sweep ends before this up-spin. The front of
/// an anchor at the last site begins one site further on.
EASTSIM_INLINE int64_t bound_before(const ChainView& chain, uint32_t spin) {
  return chain.site_of(spin) + (spin > chain.up_count ? 1 : 0);
}

}  // namespace eastsim::core::doubling

// The events that softness adds to a sweep of zones. docs/zones.md has their table.
//
// Softness sets each site up at the rate softness * eps, and down at the rate softness, whatever
// the spins are. An anchor answers for the sites up to and including the next anchor. Leaving out
// the events that cannot change a spin, its clock rings at a constant rate while its zone lasts.
#pragma once

#include "eastsim/core/base/random.hpp"
#include "eastsim/core/base/variates.hpp"

namespace eastsim::core {

/// The longest window of a soft chain, in units of 1 / softness. Softness kills the head of a
/// window at its own rate, however well the head was chosen.
inline constexpr double kLongestSoftWindow = 0.125;

/// The sites that an anchor answers for: `gap` sites, of which the first `width` are its zone, and
/// then the next anchor.
struct SoftSites {
  uint32_t width, gap;
  double eps;

  /// The rate of all their events, in units of the softness.
  [[nodiscard]] EASTSIM_INLINE double rate() const {
    return static_cast<int32_t>(width + 1) + eps * static_cast<int32_t>(gap);
  }
};

/// One site is set up or down. The site next to the anchor is number 0, and the next anchor's
/// number is the gap.
struct SoftEvent {
  uint32_t site;
  bool sets_up;

  /// Chooses an event by a uniform variate.
  EASTSIM_INLINE static SoftEvent among(const SoftSites& sites, double uniform) {
    const double share = uniform * sites.rate();
    const double beyond_falls = share - (sites.width + 1);
    if (beyond_falls > 0)
      return {smaller(static_cast<uint32_t>(beyond_falls / sites.eps), sites.gap - 1), true};
    const auto site = static_cast<uint32_t>(share);
    return {site < sites.width ? site : sites.gap, false};
  }
};

/// One clock serves all the zones of a sweep in turn, since it has no memory. So a zone in which it
/// does not ring takes no random number. It counts upwards, which keeps its digits however small
/// the softness is.
struct SoftClock {
  double exposure;   ///< The sum of rate times duration since the clock was set.
  double threshold;  ///< The exposure at which it rings.

  EASTSIM_INLINE static SoftClock set_by(const RandomBlock& x, double softness) {
    return {0, hazard_of(fine_uniform(x.a, x.b)) / softness};
  }

  /// Runs the clock for a `span`, unless it would ring in that time.
  EASTSIM_INLINE bool rings_within(double span, const SoftSites& sites) {
    const double later = exposure + span * sites.rate();
    if (later >= threshold) return true;
    exposure = later;
    return false;
  }

  [[nodiscard]] EASTSIM_INLINE double time_to_ring(const SoftSites& sites) const {
    return (threshold - exposure) / sites.rate();
  }
};

}  // namespace eastsim::core

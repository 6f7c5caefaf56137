// The measured stretch of a long chain: its anchors at the start, and what a sample sees of them.
#pragma once

#include <span>
#include <vector>

#include "engines/replay/machine/span.hpp"
#include "model/setup/setup.hpp"

namespace eastsim::replay {

/// The chain is a clamped up-spin at site 0, a lead-in, the replica's own sites, and a tail.
class MeasuredRegion {
 public:
  MeasuredRegion(const Setup& setup, double lead_in);

  [[nodiscard]] std::uint32_t last_site() const { return first_ + job_.sites() + tail_ - 1; }

  /// To the replica's next sample.
  [[nodiscard]] Span next_span(const Replica& replica) const {
    return {replica.progress.until(job_.schedule.times[replica.progress.sample]), last_site()};
  }

  /// With a sentinel after them. The lead-in and the tail are drawn as the replica's spins were.
  [[nodiscard]] std::vector<Entry> first_anchors(const Replica& replica) const;

  /// Brings the replica's bit planes up to date, and fills in the tallies that reach into the tail.
  /// Returns the job whose observables take the others.
  core::SpinJob show(std::span<const Entry> anchors, Replica& replica) const;

 private:
  /// Counted from the first measured site, and with `end` beyond it.
  struct Interval {
    std::int64_t first, end;
  };

  [[nodiscard]] std::vector<Interval> flipped_sites(std::span<const Entry> anchors) const;
  void count_domains(std::span<const Entry> anchors, Replica& replica) const;
  void count_pairs(const std::vector<Interval>& flipped, Replica& replica) const;

  core::SpinJob job_;
  double density_;
  std::uint32_t first_, tail_;
};

}  // namespace eastsim::replay

// The measured region of a long chain: its anchors at the start, and how a sample measures them.
#pragma once

#include <span>
#include <vector>

#include "engines/replay/machine/span.hpp"
#include "model/setup/listed_chain.hpp"
#include "model/setup/setup.hpp"

namespace eastsim::replay {

/// The chain is a clamped up-spin at site 0, a lead-in, the replica's own sites, and a tail.
class MeasuredRegion {
 public:
  MeasuredRegion(const Setup& setup, double lead_in);

  [[nodiscard]] std::uint32_t last_site() const { return first_ + job_.sites() + tail_ - 1; }

  /// The span that takes the replica to its next sample time.
  [[nodiscard]] Span next_span(const Replica& replica) const {
    return {replica.progress.until(job_.schedule.times[replica.progress.sample]), last_site()};
  }

  /// The anchors at time zero, followed by a sentinel. The lead-in and the tail are drawn at the
  /// same density as the replica's own spins.
  [[nodiscard]] std::vector<Entry> first_anchors(const Replica& replica) const;

  /// Takes the replica's next sample, from the anchors at the end of a span.
  void take_sample(std::span<const Entry> anchors, Replica& replica) const;

 private:
  [[nodiscard]] std::vector<SiteInterval> flipped_sites(std::span<const Entry> anchors) const;

  core::SpinJob job_;
  double density_;
  std::uint32_t first_, tail_;
};

}  // namespace eastsim::replay

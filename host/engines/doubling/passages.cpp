#include "engines/doubling/passages.hpp"

#include "engines/doubling/look_ahead.hpp"

namespace eastsim::doubling {

// A target that starts up flips at its first legal ring, and one that starts down when it is up.
std::vector<std::int64_t> passage_targets(const Setup& setup) {
  std::vector<std::int64_t> targets;
  targets.reserve(setup.passage.distances.size());
  for (const std::uint64_t distance : setup.passage.distances)
    targets.push_back(2 * static_cast<std::int64_t>(distance) + (setup.passage.start_up ? 0 : 1));
  return targets;
}

std::span<std::int64_t> passage_times(Replica& replica) {
  const auto samples = replica.setup->spin_job().get<core::PassageSamples>();
  return std::span(replica.tallies)
      .subspan(samples.at(0, 0), std::size_t{samples.distances} * samples.passages);
}

Passages Passages::at_start(const Setup& setup) {
  Passages all;
  const std::uint32_t count = setup.spin_job().get<core::PassageSamples>().passages;
  for (std::uint32_t index = 0; index < count; ++index) all.unfinished.push_back({index, 0, 0, 0});
  return all;
}

std::uint64_t Passages::advance(const Span& span, Replica& replica) {
  const std::vector<std::int64_t> targets = passage_targets(*replica.setup);
  const auto samples = replica.setup->spin_job().get<core::PassageSamples>();
  const core::doubling::PassageCourse course{targets.data(), samples.distances, samples.passages};
  std::int64_t* times = passage_times(replica).data();

  Passages after;
  core::doubling::PlainSweep<std::vector> sweep;
  LookAhead(span).for_each(
      unfinished.size(), [this](std::size_t i) { return unfinished[i].index; },
      [&](std::size_t i, const LookAhead::Draws& draws) {
        const auto first_spin = static_cast<std::uint32_t>(after.spins.size());
        const Passage now = sweep_passage(span, course, unfinished[i], spins.data(), draws, sweep,
                                          after.spins, times);
        if (now.passed < course.distances) {
          after.unfinished.push_back({now.index, now.passed, first_spin, now.spins});
        } else {
          after.spins.resize(first_spin);
        }
      });
  *this = std::move(after);
  return sweep.draws();
}

}  // namespace eastsim::doubling

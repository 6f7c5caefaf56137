#include "engines/doubling/passages.hpp"

#include <algorithm>

namespace eastsim::doubling {
namespace {

/// Collects the survivors of one passage after another, and notes when fronts pass the distances.
class PassageObserver {
 public:
  PassageObserver(const Span& span, Replica& replica, std::vector<std::int64_t>& survivors)
      : span_(span),
        samples_(replica.setup->spin_job().get<core::PassageSamples>()),
        tallies_(replica.tallies),
        survivors_(survivors) {
    // A target that starts up flips at its first legal ring, and one that starts down when it is
    // up.
    const PassageTargets& passage = replica.setup->passage;
    for (const std::uint64_t distance : passage.distances)
      targets_.push_back(2 * static_cast<std::int64_t>(distance) + (passage.start_up ? 0 : 1));
  }

  void begin(const Passages::Unfinished& passage) {
    passed_before_ = passage.passed;
    now_ = {passage.index, passage.passed, 0};
  }
  [[nodiscard]] const Passages::Unfinished& passage() const { return now_; }

  void on_anchor(std::int64_t site, bool survives) {
    if (!survives || site == 0 || (now_.spins != 0 && survivors_.back() == site)) return;
    survivors_.push_back(site);
    ++now_.spins;
  }

  void on_process(const Process& process, std::int64_t own_front) {
    const std::int64_t origin = 2 * process.site;
    const std::int64_t front = origin + own_front;
    if (front < targets_[passed_before_]) return;
    auto target = std::upper_bound(targets_.begin() + passed_before_, targets_.end(), origin + 1);
    for (; target != targets_.end() && *target <= front; ++target) {
      const auto index = static_cast<std::uint32_t>(target - targets_.begin());
      const double time =
          span_.start + span_.unit * process.time_of(process.step_to(*target - origin));
      std::int64_t& tally = tallies_[samples_.at(index, now_.index)];
      if (tally == 0 || time < core::same_bits<double>(tally))
        tally = core::same_bits<std::int64_t>(time);
      now_.passed = std::max(now_.passed, index + 1);
    }
  }

 private:
  const Span& span_;
  core::PassageSamples samples_;
  std::vector<std::int64_t>& tallies_;
  std::vector<std::int64_t>& survivors_;
  std::vector<std::int64_t> targets_;  ///< The front at which each distance is passed.
  std::uint32_t passed_before_ = 0;
  Passages::Unfinished now_{};
};

}  // namespace

Passages Passages::at_start(const Setup& setup) {
  Passages all;
  const std::uint32_t count = setup.spin_job().get<core::PassageSamples>().passages;
  for (std::uint32_t index = 0; index < count; ++index) all.unfinished.push_back({index, 0, 0});
  return all;
}

std::uint64_t Passages::advance(const Span& span, Replica& replica) {
  const std::vector<std::uint64_t>& distances = replica.setup->passage.distances;
  Passages after;
  PassageObserver observer(span, replica, after.spins);
  PlainSweep sweep(span, static_cast<std::int64_t>(distances.back()));
  std::span<const std::int64_t> rest = spins;
  for (const Unfinished& passage : unfinished) {
    observer.begin(passage);
    sweep.run(0, rest.first(passage.spins), observer);
    rest = rest.subspan(passage.spins);
    if (observer.passage().passed < distances.size()) {
      after.unfinished.push_back(observer.passage());
    } else {
      after.spins.resize(after.spins.size() - observer.passage().spins);
    }
  }
  *this = std::move(after);
  return sweep.draws();
}

}  // namespace eastsim::doubling

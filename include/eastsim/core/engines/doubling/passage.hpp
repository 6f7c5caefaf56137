// Takes one passage through a span. A passage is a lone process that goes on until its front has
// passed the longest distance. Each has random numbers of its own.
#pragma once

#include "eastsim/core/engines/doubling/span.hpp"

namespace eastsim::core::doubling {

struct Passage {
  uint32_t index;
  uint32_t passed;  ///< How many of the distances it has passed.
  /// Its up-spins are a part of a list that all passages share.
  uint32_t first_spin, spins;

  friend bool operator==(const Passage&, const Passage&) = default;
};

/// What all passages of a replica have in common.
struct PassageCourse {
  const int64_t* targets;  ///< The front at which each distance is passed.
  uint32_t distances;
  uint32_t passages;

  [[nodiscard]] EASTSIM_INLINE int64_t last_site() const { return targets[distances - 1] / 2; }
};

/// Collects the survivors of a passage, and notes when its front passes the distances.
template <class Sites>
class PassageObserver {
 public:
  EASTSIM_INLINE PassageObserver(const Span& span, const PassageCourse& course,
                                 const Passage& before, Sites& survivors, int64_t* times)
      : span_(span),
        course_(course),
        passed_before_(before.passed),
        now_{before.index, before.passed, 0, 0},
        survivors_(survivors),
        times_(times) {}

  [[nodiscard]] EASTSIM_INLINE const Passage& passage() const { return now_; }

  EASTSIM_INLINE void on_anchor(int64_t site, bool survives) {
    if (!survives || site == last_up_) return;
    survivors_.push_back(last_up_ = site);
    ++now_.spins;
  }

  EASTSIM_INLINE void on_process(const Process& process, int64_t own_front) {
    const int64_t origin = 2 * process.site;
    for (uint32_t i = passed_before_; i < course_.distances; ++i) {
      const int64_t needed = course_.targets[i] - origin;
      if (needed > own_front) return;
      if (needed <= 1) continue;
      now_.passed = larger(now_.passed, i + 1);
      if (times_ == nullptr) continue;
      const double time = span_.start + span_.unit * process.time_of(process.step_to(needed));
      int64_t& tally = times_[size_t{i} * course_.passages + now_.index];
      if (tally == 0 || time < same_bits<double>(tally)) tally = same_bits<int64_t>(time);
    }
  }

 private:
  const Span& span_;
  const PassageCourse& course_;
  uint32_t passed_before_;
  Passage now_;
  int64_t last_up_ = 0;
  Sites& survivors_;
  int64_t* times_;
};

/// Returns the passage at the end of the span, with a first_spin of zero, and appends its up-spins
/// to `survivors`. The times at which it passes distances go to `times`, unless that is null. They
/// are laid out as in PassageSamples. The draws are those of the stream passage.index.
template <class Draws, class Sweep, class Sites>
EASTSIM_INLINE Passage sweep_passage(const Span& span, const PassageCourse& course,
                                     const Passage& passage, const int64_t* all_spins, Draws draws,
                                     Sweep& sweep, Sites& survivors, int64_t* times) {
  PassageObserver<Sites> observer(span, course, passage, survivors, times);
  const int64_t* spins = all_spins + passage.first_spin;
  sweep.begin(span, course.last_site());
  for (uint32_t i = 0; i <= passage.spins; ++i) {
    sweep.run(i == 0 ? 0 : spins[i - 1], i < passage.spins ? spins[i] - 1 : course.last_site(),
              draws, observer);
  }
  return observer.passage();
}

}  // namespace eastsim::core::doubling

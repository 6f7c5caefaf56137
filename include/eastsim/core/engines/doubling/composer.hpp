// Makes one record of twice the duration of a library's longest level. The first half is a record
// of that level. The second half is a sweep of the anchor and of that record's up-spins.
#pragma once

#include "eastsim/core/engines/doubling/sweep.hpp"
#include "eastsim/core/engines/doubling/variates.hpp"

namespace eastsim::core::doubling {

/// The chances of a tilted draw. They change the variance, and not the mean.
struct Tilts {
  double first_half = 0.65;
  /// For the anchor's second half. After a common first half it seeks a rare one, and the reverse.
  double after_common = 0.8;
  double after_rare = 0.05;
  double first_spins = 0.6;  ///< For the up-spins of the first half.
  double later_spins = 0.2;
};

/// What is the same for all records of a new level.
struct LevelJob {
  LibraryView library;
  Resolution resolution;
  Tilts tilts;
  EvenUniforms uniforms;
};

/// What a new record has, apart from its steps and spins.
struct Composed {
  double weight;  ///< The product of its draws' likelihood ratios.
  float front;
};

/// Makes record after record. compose() shows the order of the calls.
template <template <class...> class List>
class Composer {
 public:
  Composer() = default;
  /// For lists that take their memory from a `room`.
  template <class Room>
  EASTSIM_INLINE explicit Composer(Room& room)
      : survivors_(room), sweep_(room), later_steps_(room) {}

  /// Makes the record of this index. Only finish() is left to do.
  EASTSIM_INLINE void compose(const LevelJob& job, uint32_t index) {
    Ticket ticket = begin(job, index);
    take_first_half(ticket.look_up());
    while (next(ticket)) supply(ticket.look_up());
  }

  /// Returns the ticket for the first half. The job must outlive the record.
  EASTSIM_INLINE Ticket begin(const LevelJob& job, uint32_t index) {
    job_ = &job;
    index_ = index;
    draws_ = 0;
    later_steps_.clear();
    survivors_.clear();
    return {job.library.levels[0], uniform(), job.tilts.first_half};
  }

  EASTSIM_INLINE void take_first_half(const Draw& draw) {
    const Tilts& tilts = job_->tilts;
    first_ = draw;
    weight_ = draw.likelihood_ratio;
    sweep_.begin(job_->library.count, job_->resolution.last_share, 1, kFarthestSite);
    for (uint32_t i = draw.record->spins; i-- != 0;)
      sweep_.add({draw.spins[i], 0, tilts.first_spins});
    sweep_.add({0, 0, draw.likelihood_ratio > 1 ? tilts.after_common : tilts.after_rare});
  }

  /// Gives the next ticket of the second half, or returns false if that half is complete.
  EASTSIM_INLINE bool next(Ticket& ticket) {
    Request request{};
    if (!sweep_.next(kFarthestSite, *this, request)) return false;
    ticket = {job_->library.levels[request.level], request.uniform, request.tilt};
    return true;
  }

  EASTSIM_INLINE void supply(const Draw& draw) {
    const Process& process = sweep_.supply(draw, job_->tilts.later_spins);
    weight_ *= draw.likelihood_ratio;
    const int64_t needed = static_cast<int64_t>(first_.record->front) + 1 - 2 * process.site;
    if (static_cast<int64_t>(draw.record->front) < needed) return;
    for (uint32_t i = process.step_count; i-- != 0;) {
      const auto front = static_cast<int64_t>(process.steps[i].front);
      if (front < needed) break;
      const auto time = static_cast<float>(0.5 + process.time_of(process.steps[i]) / 2);
      add_later_step({time, rounded_front(2 * process.site + front)});
    }
  }

  [[nodiscard]] EASTSIM_INLINE uint32_t draws() const { return draws_; }
  /// The room that finish() needs. The record has fewer steps if some are merged.
  [[nodiscard]] EASTSIM_INLINE uint32_t most_steps() const {
    return first_.record->steps + static_cast<uint32_t>(later_steps_.size());
  }
  [[nodiscard]] EASTSIM_INLINE uint32_t spin_count() const {
    return static_cast<uint32_t>(survivors_.size());
  }

  /// Appends the record's steps and its up-spins to the two lists.
  template <class Steps, class Sites>
  EASTSIM_INLINE Composed finish(Steps& steps, Sites& spins) const {
    EASTSIM_NO_UNROLL
    for (uint32_t i = 0; i < spin_count(); ++i) spins.push_back(survivors_[i]);
    const auto first_step = steps.size();
    append_first_half(first_.steps, first_.record->steps, steps);
    return {weight_, append_second_half(first_.record->front, first_step, steps)};
  }

  // The composer is the visitor of its own sweep.
  EASTSIM_INLINE double uniform() { return job_->uniforms.at(index_, draws_++); }
  EASTSIM_INLINE void on_anchor(int64_t site, bool survives) {
    if (survives && site != 0 && (survivors_.empty() || survivors_.back() != site))
      survivors_.push_back(site);
  }

 private:
  static constexpr int64_t kFarthestSite = int64_t{1} << 60;

  /// Keeps the later steps in falling order of time.
  EASTSIM_INLINE void add_later_step(const Step& step) {
    later_steps_.push_back(step);
    auto slot = later_steps_.size() - 1;
    for (; slot != 0 && step.time > later_steps_[slot - 1].time; --slot)
      later_steps_[slot] = later_steps_[slot - 1];
    later_steps_[slot] = step;
  }

  /// The first half's steps move closer together, and those that come too close are merged. The
  /// earliest ones become one step at time zero, since an anchor that they kill lives too briefly
  /// for any record.
  template <class Steps>
  EASTSIM_INLINE void append_first_half(const Step* first, uint32_t count, Steps& steps) const {
    if (count == 0) return;
    const float earliest = 4.0F / static_cast<float>(uint64_t{1} << job_->resolution.kept_levels);
    const float closest = job_->resolution.merged_within / 8;
    auto last = steps.size();
    steps.resize(last + count);
    float time = first[0].time < earliest ? 0 : first[0].time;
    for (uint32_t i = 0; i < count; ++i) {
      const bool is_apart = first[i].time > larger(earliest, time + closest);
      last += static_cast<uint32_t>(is_apart);
      time = is_apart ? first[i].time : time;
      steps[last] = {time / 2, first[i].front};
    }
    steps.resize(last + 1);
  }

  /// Appends the running maximum of the later steps, and returns the last front.
  template <class Size, class Steps>
  EASTSIM_INLINE float append_second_half(float front, Size first_step, Steps& steps) const {
    for (auto i = later_steps_.size(); i-- != 0;) {
      const Step& step = later_steps_[i];
      if (step.front <= front) continue;
      front = step.front;
      if (steps.size() != first_step &&
          step.time - steps.back().time <= job_->resolution.merged_within * step.time) {
        steps.back().front = front;
      } else {
        steps.push_back(step);
      }
    }
    return front;
  }

  const LevelJob* job_ = nullptr;
  uint32_t index_ = 0;
  uint32_t draws_ = 0;  ///< The variates that the record has used.
  Draw first_{};
  double weight_ = 0;
  List<int64_t> survivors_;
  Sweep<List> sweep_;
  List<Step> later_steps_;  ///< The steps of the second half that pass the first half's front.
};

}  // namespace eastsim::core::doubling

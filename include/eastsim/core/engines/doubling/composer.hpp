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

/// The steps of a process of the second half that pass the first half's front.
struct LaterFront {
  Step next;  ///< The first of them, in the time and the sites of the new record.
  const Step* source;
  int64_t origin;
  double start, duration;
  uint64_t steps_left;

  EASTSIM_INLINE static LaterFront of(const Process& process, uint32_t first) {
    LaterFront front{{},
                     process.steps + first,
                     2 * process.site,
                     process.start,
                     process.end - process.start,
                     process.step_count - first};
    front.load();
    return front;
  }

  EASTSIM_INLINE void move_on() {
    ++source;
    if (--steps_left != 0) load();
  }

 private:
  EASTSIM_INLINE void load() {
    const Step step = *source;
    next = {static_cast<float>(0.5 + (start + duration * step.time) / 2),
            rounded_front(origin + static_cast<int64_t>(step.front))};
  }
};

/// Makes record after record. compose() shows the order of the calls.
template <template <class...> class List>
class Composer {
 public:
  Composer() = default;
  /// For lists that take their memory from a `room`.
  template <class Room>
  EASTSIM_INLINE explicit Composer(Room& room)
      : survivors_(room), sweep_(room), later_fronts_(room) {}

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
    later_steps_ = 0;
    later_fronts_.clear();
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
    const uint32_t first = process.steps_short_of(needed);
    if (first == process.step_count) return;
    later_steps_ += process.step_count - first;
    later_fronts_.push_back(LaterFront::of(process, first));
  }

  [[nodiscard]] EASTSIM_INLINE uint32_t draws() const { return draws_; }
  /// The room that finish() needs. The record has fewer steps if some are merged.
  [[nodiscard]] EASTSIM_INLINE uint32_t most_steps() const {
    return first_.record->steps + later_steps_;
  }
  [[nodiscard]] EASTSIM_INLINE uint32_t spin_count() const {
    return static_cast<uint32_t>(survivors_.size());
  }

  /// Appends the record's steps and its up-spins to the two lists.
  template <class Steps, class Sites>
  EASTSIM_INLINE Composed finish(Steps& steps, Sites& spins) {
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

  /// Exchanges `front` for the one whose next step is the earliest. If it has no step left, it is
  /// dropped. Returns the earliest time among the others.
  EASTSIM_INLINE float take_earliest(LaterFront& front) {
    if (front.steps_left != 0) later_fronts_.push_back(front);
    auto earliest = later_fronts_.size() - 1;
    float first = later_fronts_[earliest].next.time;
    float second = 2;
    EASTSIM_NO_UNROLL
    for (auto i = earliest; i-- != 0;) {
      const float time = later_fronts_[i].next.time;
      second = smaller(second, larger(first, time));
      earliest = time < first ? i : earliest;
      first = smaller(first, time);
    }
    front = later_fronts_[earliest];
    later_fronts_[earliest] = later_fronts_.back();
    later_fronts_.pop_back();
    return second;
  }

  /// Appends the running maximum of the later fronts, and returns its last value.
  template <class Size, class Steps>
  EASTSIM_INLINE float append_second_half(float front, Size first_step, Steps& steps) {
    const float merged_within = job_->resolution.merged_within;
    float last_time = steps.size() != first_step ? steps.back().time : -1;
    LaterFront earliest{};
    float until = 0;
    while (earliest.steps_left != 0 || !later_fronts_.empty()) {
      if (earliest.steps_left == 0 || earliest.next.time > until) until = take_earliest(earliest);
      const Step step = earliest.next;
      earliest.move_on();
      if (step.front <= front) continue;
      front = step.front;
      if (step.time - last_time <= merged_within * step.time) {
        steps.back().front = front;
      } else {
        steps.push_back(step);
        last_time = step.time;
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
  List<LaterFront> later_fronts_;
  uint32_t later_steps_ = 0;  ///< The steps that those have in all.
};

}  // namespace eastsim::core::doubling

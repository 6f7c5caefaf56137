// One window of the zone engine. Before and after it, a chain is plain bit planes.
//
// A ring is cut open at the anchor that is hardest to reach. Should the sweep come round and kill
// that head after all, everything up to that moment still stands. The window then ends there, and a
// second sweep with the same random numbers finds the zones that were under way.
//
// An open chain must have Stop::at_passage, since no table describes a zone at its free end. A
// soft chain must be a ring.
#pragma once

#include "eastsim/core/engines/zones/softness.hpp"
#include "eastsim/core/engines/zones/sweep.hpp"
#include "eastsim/core/jobs/sampling.hpp"

namespace eastsim::core {

/// Scratch memory that the caller owns. Nothing in it outlasts a window.
struct ZoneStorage {
  static constexpr uint32_t kPlanes = 4;
  EASTSIM_INLINE static uint32_t plane_words(uint32_t sites) { return words_for(sites) + 3; }

  uint64_t* planes;  ///< There are kPlanes times plane_words() words.
  Anchor* stack;
  uint32_t stack_size;
};

/// How a call ended. Apart from noting passages, a window changes its replica only when it closes.
enum class WindowEnd { closed, paused, stack_full };

/// Everything that a paused window needs to go on, apart from its ZoneStorage. It starts as zeros.
struct PausedWindow {
  PausedSweep sweep;
  Moment cut;
  uint32_t head, anchors;
  uint32_t is_in_second_sweep;

  [[nodiscard]] EASTSIM_INLINE bool is_under_way() const { return sweep.draws != 0; }
};

/// `kSoft` says whether the job's rule has softness.
template <class Group, bool kSoft>
class ZoneWindow {
 public:
  EASTSIM_INLINE ZoneWindow(const SpinJob& job, const ZoneTables& tables,
                            const ReplicaView& replica, const ZoneStorage& storage)
      : job_(job), tables_(tables), replica_(replica), storage_(storage) {}

  /// Runs a whole window. If the stack is too small, a second try with a larger one gives the
  /// result that the first would have given.
  EASTSIM_INLINE WindowEnd run() {
    span_ = window_span(job_, *replica_.progress);
    choose_head();
    if (kSoft && anchors_ == 0) return wait_for_up_spin();
    lay_out_planes();
    return run_sweeps(NoBudget(), false);
  }

  /// Starts a window, or goes on with one that has paused. Each sweep pauses after `draws` draws.
  EASTSIM_INLINE WindowEnd run(PausedWindow& paused, uint32_t draws) {
    span_ = window_span(job_, *replica_.progress);
    const bool goes_on = paused.is_under_way();
    if (goes_on) {
      head_ = paused.head;
      anchors_ = paused.anchors;
      cut_ = paused.cut;
    } else {
      choose_head();
      if (kSoft && anchors_ == 0) return wait_for_up_spin();
      lay_out_planes();
    }
    const WindowEnd end =
        run_sweeps(SweepBudget{&paused.sweep, draws}, goes_on && paused.is_in_second_sweep != 0);
    if (end == WindowEnd::paused && Group::leader()) {
      paused.head = head_;
      paused.anchors = anchors_;
      paused.cut = cut_;
      paused.is_in_second_sweep = is_cut_short_ ? 1 : 0;
    }
    Group::sync();
    return end;
  }

 private:
  template <class Budget>
  EASTSIM_INLINE WindowEnd run_sweeps(const Budget& budget, bool is_in_second_sweep) {
    uint64_t exits = 0;
    is_cut_short_ = is_in_second_sweep;
    if (!is_in_second_sweep) {
      const SweepEnd end = sweep<false>(budget, exits);
      if (end == SweepEnd::stack_full) return WindowEnd::stack_full;
      if (end == SweepEnd::paused) return WindowEnd::paused;
      is_cut_short_ = end == SweepEnd::stopped;
      if (is_cut_short_ && job_.ring()) lay_out_planes();
    }
    if (is_cut_short_ && job_.ring() && sweep<true>(budget, exits) == SweepEnd::paused)
      return WindowEnd::paused;
    if (!is_cut_short_ || job_.ring()) commit(is_cut_short_);
    close(is_cut_short_, exits);
    return WindowEnd::closed;
  }

  /// The window of a soft ring with no up-spin ends at its first flip, or else at the next sample.
  EASTSIM_INLINE WindowEnd wait_for_up_spin() {
    Progress& progress = *replica_.progress;
    const RandomBlock x = Group::philox(
        job_.key, counter_of(Stream::zone_softness, progress.replica, progress.step << 28));
    const double rate = job_.rule.unaided_rate() * job_.rates.up * job_.sites();
    const double hazard = hazard_of(fine_uniform(x.a, x.b));
    const double left = larger(0.0, progress.until(job_.schedule.times[progress.sample]));
    const bool flips = hazard < rate * left;
    Group::sync();
    if (Group::leader()) {
      if (flips) {
        const uint32_t site = below(job_.sites(), x.c, x.d);
        set_bit(plane(Plane::up), site);
        set_bit(plane(Plane::flipped), site);
        ++progress.events;
      }
      progress.advance(flips ? hazard / rate : left);
      ++progress.step;
    }
    Group::sync();
    if (!flips) take_sample<Group>(job_, replica_);
    return WindowEnd::closed;
  }

  /// The scratch planes, whose bits are places counted from the head.
  enum Scratch : uint32_t { kUpBefore, kFlippedSoFar, kUpAfter, kFlippedByCut };

  template <bool kSecondSweep>
  struct Observer {
    ZoneWindow& window;

    EASTSIM_INLINE void zone_ended(const PastZone& zone) const {
      if constexpr (kSecondSweep) {
        const double age = window.cut_.since(zone.start);
        if (age >= 0 && window.cut_.since(zone.end) < 0) window.reveal(zone, age);
      }
    }
    EASTSIM_INLINE void zone_survived(const PastZone& zone) const {
      if constexpr (kSecondSweep) return zone_ended(zone);
      window.reveal(zone, zone.end.since(zone.start));
    }
    EASTSIM_INLINE void end_killed(uint32_t place, uint32_t zone, const Moment& time) const {
      if constexpr (kSecondSweep) return window.put(place, zone);
      window.cut_ = time;
    }
    [[nodiscard]] EASTSIM_INLINE bool first_flip(uint32_t place, const Moment& time) const {
      if constexpr (kSecondSweep) {
        if (Group::leader() && window.cut_.since(time) >= 0) {
          set_bit(window.scratch(kFlippedByCut), place);
        }
        return false;
      }
      return !window.job_.ring() && window.note_passage(place - 1, time);
    }
  };

  [[nodiscard]] EASTSIM_INLINE uint64_t* scratch(Scratch which) const {
    return storage_.planes + size_t{which} * ZoneStorage::plane_words(job_.sites());
  }
  [[nodiscard]] EASTSIM_INLINE uint64_t* plane(Plane which) const {
    return replica_.words + job_.plane(which);
  }

  /// The head is the up-spin after the longest run of down-spins.
  EASTSIM_INLINE void choose_head() {
    const uint64_t* up = plane(Plane::up);
    uint32_t first = 0;
    uint32_t last = 0;
    uint32_t longest = 0;
    for (uint32_t w = 0; w < job_.words(); ++w) {
      for (uint64_t rest = up[w]; rest != 0; rest &= rest - 1) {
        const uint32_t site = 64 * w + lowest_bit(rest);
        if (anchors_++ == 0) first = last = site;
        if (site - last > longest) {
          longest = site - last;
          head_ = site;
        }
        last = site;
      }
    }
    if (first + job_.sites() - last > longest) head_ = first;
  }

  /// On an open chain, place 0 is the clamped spin.
  [[nodiscard]] EASTSIM_INLINE uint64_t places_in(Plane which, uint32_t word) const {
    const uint64_t* sites = plane(which);
    if (!job_.ring()) {
      const uint64_t carried = word == 0 ? 1 : word <= job_.words() ? sites[word - 1] >> 63 : 0;
      return (word < job_.words() ? sites[word] << 1 : 0) | carried;
    }
    if (word >= job_.words()) return 0;
    return read_sites(sites, job_.sites(), wrapped(head_ + 64 * word, job_.sites()),
                      smaller(64U, job_.sites() - 64 * word));
  }

  /// The place of the anchor that ends the sweep. If an open chain's last site is down, this is an
  /// imaginary anchor that is out of reach.
  [[nodiscard]] EASTSIM_INLINE uint32_t end_place() const {
    const bool closed = job_.ring() || bit_at(plane(Plane::up), job_.sites() - 1) != 0;
    return job_.sites() + (closed ? 0 : 1);
  }

  EASTSIM_INLINE void lay_out_planes() const {
    EASTSIM_EXPECT(job_.is_directed_chain() && job_.rule.is_soft() == kSoft);
    EASTSIM_EXPECT(job_.ring() || (!kSoft && job_.stop == Stop::at_passage));
    const uint32_t end = end_place();
    Group::sync();
    for (uint32_t w = Group::lane(); w < ZoneStorage::plane_words(job_.sites());
         w += Group::kWidth) {
      scratch(kUpBefore)[w] = places_in(Plane::up, w) | uint64_t{w == end / 64} << (end % 64);
      scratch(kFlippedSoFar)[w] = scratch(kFlippedByCut)[w] = places_in(Plane::flipped, w);
      scratch(kUpAfter)[w] = 0;
    }
    Group::sync();
  }

  template <bool kSecondSweep, class Budget>
  EASTSIM_INLINE SweepEnd sweep(const Budget& budget, uint64_t& exits) {
    const uint32_t end = end_place();
    Observer<kSecondSweep> observer{*this};
    const Progress& progress = *replica_.progress;
    ZoneSweep<Group, Observer<kSecondSweep>, kSoft> sweep(
        tables_,
        {job_.key, progress.replica, progress.step, span_, scratch(kUpBefore),
         scratch(kFlippedSoFar), end, storage_.stack, storage_.stack_size, job_.rule.unaided_rate(),
         job_.rates.up},
        observer);
    const SweepEnd result = sweep.run(budget);
    exits = sweep.exits();
    if (!job_.ring() && end == job_.sites()) put(end, 0);
    return result;
  }

  /// Writes an anchor and its zone to the planes, as they are when the window ends.
  EASTSIM_INLINE void put(uint32_t place, uint32_t zone) const {
    if (!Group::leader()) return;
    const uint64_t spins = uint64_t{zone} << 1 | 1;
    scratch(kUpAfter)[place / 64] |= spins << (place % 64);
    scratch(kUpAfter)[place / 64 + 1] |= spins >> 1 >> (63 - place % 64);
  }

  EASTSIM_INLINE void reveal(const PastZone& zone, double age) const {
    const auto block = [&](uint32_t which) {
      const Progress& progress = *replica_.progress;
      return Group::philox(job_.key, counter_of(Stream::zone_reveals, progress.replica,
                                                (progress.step << 28) + 2 * zone.place + which));
    };
    const RandomBlock x = block(0);
    const bool calm = ((uint64_t{x.a} << 32) | x.b) <= zone.type.calm;
    put(zone.place, calm ? 0 : zone.type.draw_state(age, block(1)));
  }

  /// Notes a site's first flip. Returns true if it is the last site.
  EASTSIM_INLINE bool note_passage(uint32_t site, const Moment& time) const {
    if (Group::leader() && bit_at(plane(Plane::origin), site) != 0) {
      const auto& passages = job_.get<PassageTimes>();
      passages.note_any_time(replica_, passages.target_of(job_.schedule, site),
                             replica_.progress->after(time.high + time.low));
    }
    return site + 1 == job_.sites();
  }

  EASTSIM_INLINE void commit(bool head_killed) const {
    uint64_t* flipped = scratch(head_killed ? kFlippedByCut : kFlippedSoFar);
    Group::sync();
    if (Group::leader() && head_killed) {
      scratch(kUpAfter)[0] &= ~uint64_t{1};
      flipped[0] |= 1;
    }
    Group::sync();
    for (uint32_t w = Group::lane(); w < job_.words(); w += Group::kWidth) {
      const uint32_t places = job_.sites() + (job_.ring() ? 0 : 1);
      const uint32_t first = job_.ring() ? wrapped(64 * w + places - head_, places) : 64 * w + 1;
      const uint32_t count = smaller(64U, job_.sites() - 64 * w);
      plane(Plane::up)[w] = read_sites(scratch(kUpAfter), places, first, count);
      plane(Plane::flipped)[w] = read_sites(flipped, places, first, count);
    }
  }

  /// Chooses the length of the next window: long enough to repay its overhead, and short enough
  /// that the head is seldom killed.
  [[nodiscard]] EASTSIM_INLINE double next_window(bool stopped, uint64_t exits) const {
    if (stopped) return 0.5 * larger(cut_.high, 0.5 * span_);
    const double size = anchors_ + job_.words() / 8.0;
    const double done = static_cast<double>(larger(exits, uint64_t{1}));
    const double aim = larger(1024.0, smaller(96 * size, larger(0x1p22, 2 * size)));
    const bool careful = job_.ring() && done > 16 * size;
    const double factor = smaller(aim / done, exits == 0 ? 16 : careful ? 1.03 : 3);
    // If a sample time cut the window short, that is no reason to shorten the next one.
    return factor < 1 ? span_ * factor : larger(replica_.progress->window, span_ * factor);
  }

  EASTSIM_INLINE void close(bool stopped, uint64_t exits) const {
    Progress& progress = *replica_.progress;
    const bool sample_due =
        !stopped && span_ >= progress.until(job_.schedule.times[progress.sample]);
    Group::sync();
    if (Group::leader()) {
      progress.window = next_window(stopped, exits);
      if (kSoft)
        progress.window = smaller(progress.window, kLongestSoftWindow / job_.rule.unaided_rate());
      progress.advance(stopped ? cut_.high : span_);
      if (stopped) progress.advance(cut_.low);
      progress.events += exits;
      ++progress.step;
      if (stopped && !job_.ring()) progress.done = 1;
    }
    Group::sync();
    if (sample_due) take_sample<Group>(job_, replica_);
  }

  const SpinJob& job_;
  ZoneTables tables_;
  const ReplicaView& replica_;
  ZoneStorage storage_;
  double span_ = 0;
  Moment cut_{};  ///< The moment at which the head was killed.
  uint32_t head_ = 0;
  uint32_t anchors_ = 0;
  bool is_cut_short_ = false;
};

}  // namespace eastsim::core

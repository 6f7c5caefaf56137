// One ring of superdomains, run by a warp or by one CPU thread.
#pragma once

#include <array>

#include "eastsim/core/base/variates.hpp"
#include "eastsim/core/engines/tree/superdomains/min_tree.hpp"
#include "eastsim/core/jobs/superdomain_job.hpp"

namespace eastsim::core {

template <class Group>
class SuperdomainSystem {
 public:
  EASTSIM_INLINE SuperdomainSystem(const SuperdomainJob& job, const ReplicaView& replica,
                                   const MinTreeStorage& storage)
      : job_(job),
        replica_(replica),
        tree_(storage, job.size,
              [words = replica.words](uint32_t i) {
                const uint64_t length = SuperdomainSlot::load(words, i).domain.length;
                return length == 0 ? kNoKey : key_of(length, i);
              }),
        draws_used_(replica.progress->step) {}

  /// Runs up to `cascades` cascades. Where a run pauses has no effect on its result.
  EASTSIM_INLINE void run(uint32_t cascades) {
    refill();
    uint32_t sample = replica_.progress->sample;
    bool wants_example = replica_.tallies[job_.cascade()] == 0;
    uint64_t horizon = reach_at(sample);
    for (; cascades != 0 && sample < job_.samples; --cascades) {
      const uint64_t reach = tree_.least() >> kIndexBits;
      if (reach > horizon) {
        measure(sample, horizon);
        // A sample takes a warp about as long as a cascade for every 256 superdomains.
        cascades -= smaller(cascades - 1, job_.size / 256);
        if (++sample < job_.samples) horizon = reach_at(sample);
        continue;
      }
      const uint32_t index = index_of(tree_.least());
      // A GPU hides the wait for memory behind other warps, but a CPU thread has to prefetch.
      if constexpr (Group::kWidth == 1) {
        const uint32_t likely = tree_.guess_runner_up();
        Group::prefetch(replica_.words + size_t{2} * likely, 24);
        tree_.prefetch(likely);
      }
      if (load(index).next == index) {
        sample = job_.samples;
      } else if (wants_example && reach >= job_.example_reach) {
        wants_example = !cascade_as_example(index, reach);
      } else {
        cascade(index, reach);
      }
    }
    Group::sync();
    if (Group::leader()) {
      Progress& progress = *replica_.progress;
      progress.step = draws_used_;
      progress.events = draws_used_;
      progress.sample = sample;
      progress.done = sample == job_.samples ? 1 : 0;
    }
    Group::sync();
  }

 private:
  [[nodiscard]] EASTSIM_INLINE uint64_t reach_at(uint32_t sample) const {
    return static_cast<uint64_t>(job_.schedule[sample] * kSuperdomainUnit);
  }

  [[nodiscard]] EASTSIM_INLINE SuperdomainSlot load(uint32_t index) const {
    return SuperdomainSlot::load(replica_.words, index);
  }

  /// Each lane turns one Philox block into one draw for each of the four rows.
  EASTSIM_INLINE void refill() {
    draws_ = Group::philox_rows(job_.key,
                                counter_of(Stream::superdomain_steps, replica_.progress->replica,
                                           draws_used_ / kDrawsInRefill * kFanOut));
    for (typename Group::Row& row : draws_) {
      for (uint32_t& word : row) word = bits_of(exponential(word));
    }
    for (uint32_t row = draws_used_ % kDrawsInRefill / kFanOut; row != 0; --row) next_row();
  }

  EASTSIM_INLINE void next_row() {
    for (uint32_t row = 0; row < 3; ++row) draws_[row] = draws_[row + 1];
  }

  EASTSIM_INLINE uint64_t draw() {
    const float variate = float_of(Group::fetch(draws_[0], draws_used_ % kFanOut));
    if (++draws_used_ % kFanOut == 0) draws_used_ % kDrawsInRefill == 0 ? refill() : next_row();
    return static_cast<uint64_t>(static_cast<int64_t>(variate * 0x1p32F));
  }

  /// Stores a slot. The tree is mended when the cascade leaves a node of leaves.
  EASTSIM_INLINE void store(uint32_t index, const SuperdomainSlot& slot, uint32_t& open_node) {
    if (index / kFanOut != open_node) {
      tree_.mend(open_node);
      open_node = index / kFanOut;
    }
    tree_.set(index, slot.domain.length == 0 ? kNoKey : key_of(slot.domain.length, index));
    Group::sync();
    if (Group::leader()) slot.store(replica_.words, index);
    Group::sync();
  }

  EASTSIM_INLINE void cascade(uint32_t index, uint64_t reach) {
    uint32_t open_node = index / kFanOut;
    SuperdomainSlot left = load(index);
    for (;;) {
      const uint32_t next = left.next;
      SuperdomainSlot right = load(next);
      const bool regenerated =
          relax_superspin(left.domain, right.domain, reach, draw(), job_.regenerate != 0);
      if (!regenerated) {
        left.next = right.next;
        right.domain.length = 0;
      }
      store(index, left, open_node);
      if (!regenerated || right.domain.length > reach) {
        store(next, right, open_node);
        break;
      }
      index = next;
      left = right;
    }
    tree_.mend(open_node);
  }

  /// Runs a cascade, and records it as the example if it regenerated exactly two superspins.
  EASTSIM_INLINE bool cascade_as_example(uint32_t index, uint64_t reach) {
    const uint32_t second = load(index).next;
    const uint32_t third = load(second).next;
    const uint64_t second_length = load(second).domain.length;
    const uint64_t third_length = load(third).domain.length;
    const uint64_t draws_before = draws_used_;
    cascade(index, reach);
    if (draws_used_ != draws_before + 2 || third == index || load(third).domain.length == 0) {
      return false;
    }
    if (Group::leader()) {
      int64_t* example = replica_.tallies + job_.cascade();
      example[0] = example[1] = static_cast<int64_t>(reach);
      example[2] = static_cast<int64_t>(second_length);
      example[3] = static_cast<int64_t>(third_length);
      example[4] = static_cast<int64_t>(load(index).domain.length);
      example[5] = static_cast<int64_t>(load(second).domain.length);
    }
    return true;
  }

  EASTSIM_INLINE void measure(uint32_t sample, uint64_t reach) const {
    uint32_t superspins = 0;
    uint32_t persistent = 0;
    uint64_t unswept = 0;
    uint64_t total = 0;
    int64_t* lengths = replica_.tallies + job_.lengths(sample);
    const uint32_t bins = job_.bins;
    const float bins_per_unit = 0x1p-32F / static_cast<float>(job_.schedule[job_.samples + sample]);
    EASTSIM_NO_UNROLL
    for (uint32_t i = Group::lane(); i < job_.size; i += Group::kWidth) {
      const Superdomain domain = load(i).domain;
      if (domain.length == 0) continue;
      const uint64_t beyond = domain.length - reach;
      ++superspins;
      persistent += domain.persistent ? 1 : 0;
      unswept += smaller(domain.unswept, beyond);
      total += domain.length;
      const float bin = static_cast<float>(static_cast<int64_t>(beyond)) * bins_per_unit;
      if (bin < to_float(bins)) Group::add(lengths + to_word(bin), 1);
    }
    const auto add = [&](SuperdomainCount which, uint64_t amount) {
      Group::add(replica_.tallies + job_.count(which, sample), static_cast<int64_t>(amount));
    };
    add(SuperdomainCount::superspins, superspins);
    add(SuperdomainCount::persistent, persistent);
    add(SuperdomainCount::unswept, unswept);
    add(SuperdomainCount::total_length, total);
  }

  static constexpr uint32_t kDrawsInRefill = 4 * kFanOut;

  std::array<typename Group::Row, 4> draws_{};
  const SuperdomainJob& job_;
  const ReplicaView& replica_;
  MinTree<Group> tree_;
  uint64_t draws_used_;
};

}  // namespace eastsim::core

// A level is a weighted sample of records of one duration. This file draws from one.
#pragma once

#include "eastsim/core/base/scalar_lane.hpp"
#include "eastsim/core/engines/doubling/record.hpp"

namespace eastsim::core::doubling {

/// The sum of all chances in a Distribution.
inline constexpr uint32_t kCertain = 1U << 31;

/// Chances for the records of a level, in their order. Nearby random numbers give nearby records,
/// so evenly spread numbers give an evenly spread sample.
struct Distribution {
  /// The chance of each record and all before it. The last is kCertain.
  const uint32_t* cumulative;
  /// Entry i is the record for the random number i << guide_shift. A search starts there.
  const uint32_t* guide;
  uint32_t guide_shift;

  [[nodiscard]] EASTSIM_INLINE const uint32_t* guide_for(uint32_t number) const {
    return guide + (number >> guide_shift);
  }
  /// The index of the record for a random number below kCertain.
  [[nodiscard]] EASTSIM_INLINE uint32_t record_for(uint32_t number) const {
    uint32_t index = *guide_for(number);
    index += static_cast<uint32_t>(cumulative[index] <= number);
    while (cumulative[index] <= number) ++index;
    return index;
  }
};

struct LevelView {
  const Record* records;
  const Step* steps;
  const int64_t* spins;  ///< Each record's up-spins, as rising distances from its anchor.
  Distribution plain;    ///< The true chances, which are the records' weights.
  Distribution tilted;   ///< Chances that favour the rare records on which later times depend.
};

/// A record that has been drawn.
struct Draw {
  const Record* record;
  const Step* steps;
  const int64_t* spins;
  double likelihood_ratio;  ///< The record's true chance, over the chance that it had in this draw.
};

/// A draw that has been decided, and has not yet been looked up. Looking it up waits for memory
/// three times, so a CPU does that for many tickets side by side.
class Ticket {
 public:
  Ticket() = default;

  /// Takes the tilted distribution with the chance `tilt`, and else the plain one.
  EASTSIM_INLINE Ticket(const LevelView& level, double uniform, double tilt)
      : level_(&level), tilt_(tilt) {
    EASTSIM_EXPECT(tilt >= 0 && tilt < 1 && uniform >= 0 && uniform <= 1);
    const bool is_tilted = uniform < tilt;
    // Products stand in for branches here, which no processor could predict.
    const double below = tilt * static_cast<double>(!is_tilted);
    const double width = (tilt - below) + (1 - tilt) * static_cast<double>(!is_tilted);
    chances_ = is_tilted ? &level.tilted : &level.plain;
    number_ = smaller(static_cast<uint32_t>((uniform - below) / width * kCertain), kCertain - 1);
  }

  /// A plain draw.
  EASTSIM_INLINE Ticket(const LevelView& level, double uniform)
      : level_(&level),
        chances_(&level.plain),
        number_(smaller(static_cast<uint32_t>(uniform * kCertain), kCertain - 1)) {}

  EASTSIM_INLINE void prefetch_guide() const { prefetch_line(chances_->guide_for(number_)); }
  EASTSIM_INLINE void prefetch_record() const {
    const uint32_t index = *chances_->guide_for(number_);
    prefetch_line(chances_->cumulative + index);
    prefetch_line(level_->records + index);
    prefetch_line(&level_->records[index].boost + 1);
  }

  /// Also prefetches the record's steps and spins. Saying that a draw is plain saves a division.
  [[nodiscard]] EASTSIM_INLINE Draw look_up(bool is_plain = false) const {
    const Record* record = level_->records + chances_->record_for(number_);
    const Draw draw{record, level_->steps + record->first_step, level_->spins + record->first_spin,
                    is_plain ? 1 : 1 / (1 - tilt_ + tilt_ * record->boost)};
    prefetch_line(draw.steps);
    prefetch_line(draw.steps + record->steps);
    prefetch_line(draw.spins);
    return draw;
  }

 private:
  const LevelView* level_ = nullptr;
  const Distribution* chances_ = nullptr;
  double tilt_ = 0;
  uint32_t number_ = 0;
};

/// The levels that a sweep draws from. The first has the duration 1 in the sweep's unit of time,
/// and each further one has half the duration of the one before.
struct LibraryView {
  const LevelView* levels;
  uint32_t count;
};

/// Where the method rounds. Only tests and validation use other values than these.
struct Resolution {
  /// The levels that are kept. Lives that are shorter than the last of them are mostly left out.
  uint32_t kept_levels = 16;
  /// The longest levels, which keep all their records. The others keep a quarter.
  uint32_t whole_levels = 4;
  /// Once no more than this share of a life is left, one stretched record covers it.
  double last_share = 0.25;
  /// A new step is merged into the one before if their times differ by less than this share. Older
  /// steps are merged once they are within a sixteenth of this share of the record's duration.
  float merged_within = 1e-3F;
};

}  // namespace eastsim::core::doubling

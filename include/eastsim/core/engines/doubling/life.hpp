// Covers the life of one anchor with records.
#pragma once

#include "eastsim/core/base/scalar_lane.hpp"

namespace eastsim::core::doubling {

/// A request for a record.
struct Request {
  uint32_t level;  ///< An index into LibraryView::levels.
  double uniform;  ///< The part of a variate that the choice of the level has left unused.
  double tilt;
};

/// A life gets one record for each of its leading binary digits, and one more for the rest. Times
/// are in units of the longest level's duration.
class Life {
 public:
  Life() = default;
  EASTSIM_INLINE Life(uint32_t levels, double last_share)
      : levels_(levels), last_share_(last_share) {}

  EASTSIM_INLINE void begin(double birth, double end, double tilt) {
    end_ = end;
    record_end_ = birth;
    left_ = length_ = end - birth;
    tilt_ = tilt;
  }

  /// Gives the next request, or returns false if there is none. source.uniform() gives a variate.
  template <class Source>
  EASTSIM_INLINE bool plan_record(Source& source, Request& request) {
    const double left = left_;
    if (!(left > 0)) return false;
    // The longest level that fits has this index, and the duration 2^-index.
    const auto exponent = static_cast<uint32_t>(same_bits<uint64_t>(left) >> 52);
    const uint32_t index = 1023 - exponent;
    const auto duration = same_bits<double>(uint64_t{exponent} << 52);
    const bool is_kept = index < levels_;
    const bool is_digit = is_kept && left > last_share_ * length_;
    left_ = is_digit ? left - duration : 0;
    record_start_ = record_end_;
    record_end_ = end_ - left_;

    // The rest gets the next longer level or the next shorter one, with the chances that make the
    // mean duration right. Below the last level, the shorter choice is no record at all.
    const auto last_level_rate = same_bits<double>(uint64_t{1022 + levels_} << 52);
    const auto rate = same_bits<double>(uint64_t{2046 - exponent} << 52);
    const double chance = is_digit ? 0 : is_kept ? left * rate - 1 : left * last_level_rate;
    if (!is_kept && chance < kLeastChance) return false;

    const double uniform = source.uniform();
    const bool is_longer = uniform < chance;
    request = {is_longer ? smaller(index, levels_) - 1 : index, uniform,
               tilt_ == 0 ? 0 : tilt_ * ((is_digit ? duration : left) / length_)};
    if (!is_digit)
      request.uniform = (uniform - (is_longer ? 0 : chance)) / (is_longer ? chance : 1 - chance);
    return is_kept || is_longer;
  }

  /// The times that the last request has to cover.
  [[nodiscard]] EASTSIM_INLINE double record_start() const { return record_start_; }
  [[nodiscard]] EASTSIM_INLINE double record_end() const { return record_end_; }

 private:
  /// A life that has less than this chance of a record gets none, and uses no random number.
  static constexpr double kLeastChance = 0x1p-12;

  uint32_t levels_ = 0;
  double last_share_ = 0;
  double end_ = 0, length_ = 0, tilt_ = 0;
  double left_ = 0;  ///< The part of the life that has no record yet.
  double record_start_ = 0, record_end_ = 0;
};

}  // namespace eastsim::core::doubling

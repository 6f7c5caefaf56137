// One step in time of a chain or of a passage, in which every record has its true chance.
#pragma once

#include "eastsim/core/engines/doubling/sweep.hpp"
#include "eastsim/core/engines/doubling/variates.hpp"

namespace eastsim::core::doubling {

struct Span {
  double start, end;
  double unit;  ///< The duration of the library's first level. The span is no longer than this.
  LibraryView library;
  Resolution resolution;
  Key key;

  /// The length in the sweep's unit of time.
  [[nodiscard]] EASTSIM_INLINE double length() const { return smaller(1.0, (end - start) / unit); }

  [[nodiscard]] EASTSIM_INLINE Ticket ticket_for(const Request& request) const {
    return {library.levels[request.level], request.uniform};
  }
};

/// The random numbers of one up-spin or one passage, and the records that they draw.
struct PlainDraws {
  const Span& span;
  Uniforms uniforms;

  EASTSIM_INLINE PlainDraws(const Span& of, uint64_t stream) : span(of), uniforms(of.key, stream) {}

  [[nodiscard]] EASTSIM_INLINE Draw draw(const Request& request) const {
    return span.ticket_for(request).look_up(true);
  }
};

/// Answers a sweep's requests from PlainDraws, or from something quicker that gives the same. It
/// calls observer.on_anchor(site, survives) for each anchor, and then observer.on_process(process,
/// front) for each of its records.
template <template <class...> class List>
class PlainSweep {
 public:
  PlainSweep() = default;
  template <class Room>
  EASTSIM_INLINE explicit PlainSweep(Room& room) : sweep_(room) {}

  /// Anchors beyond `last_site` are left out.
  EASTSIM_INLINE void begin(const Span& span, int64_t last_site) {
    sweep_.begin(span.library.count, span.resolution.last_share, span.length(), last_site);
  }

  /// Adds an up-spin, and runs all anchors up to the site `up_to`.
  template <class Draws, class Observer>
  EASTSIM_INLINE void run(int64_t site, int64_t up_to, Draws& draws, Observer& observer) {
    Visitor<Observer> visitor{draws.uniforms, observer};
    sweep_.add({site});
    for (Request request{}; sweep_.next(up_to, visitor, request); ++draws_) {
      const Draw draw = draws.draw(request);
      observer.on_process(sweep_.supply(draw, 0), static_cast<int64_t>(draw.record->front));
    }
  }

  [[nodiscard]] EASTSIM_INLINE bool reaches(int64_t site) const { return sweep_.reaches(site); }
  [[nodiscard]] EASTSIM_INLINE uint64_t draws() const { return draws_; }

 private:
  template <class Observer>
  struct Visitor {
    Uniforms& uniforms;
    Observer& observer;

    EASTSIM_INLINE double uniform() { return uniforms.next(); }
    EASTSIM_INLINE void on_anchor(int64_t site, bool survives) {
      observer.on_anchor(site, survives);
    }
  };

  Sweep<List> sweep_;
  uint64_t draws_ = 0;
};

}  // namespace eastsim::core::doubling

#include "engines/doubling/look_ahead.hpp"

namespace eastsim::doubling {

void LookAhead::guess(std::size_t streams) {
  struct Visitor {
    core::doubling::Uniforms uniforms;

    double uniform() { return uniforms.next(); }
  };

  guesses_.clear();
  for (std::size_t i = 0; i < streams; ++i) {
    Visitor visitor{streams_[i]};
    core::doubling::Life life(span_.library.count, span_.resolution.last_share);
    life.begin(0, span_.length(), 0);
    for (core::doubling::Request request{}; life.plan_record(visitor, request);) {
      Guess& guess = guesses_.emplace_back();
      guess.request = request;
      (guess.ticket = span_.ticket_for(request)).prefetch_guide();
    }
    firsts_[i + 1] = guesses_.size();
  }
  for (const Guess& guess : guesses_) guess.ticket.prefetch_record();
  for (Guess& guess : guesses_) guess.draw = guess.ticket.look_up(true);
}

}  // namespace eastsim::doubling

#include "engines/doubling/look_ahead.hpp"

namespace eastsim::doubling {

void LookAhead::guess(Uniforms uniforms) {
  struct Visitor {
    Uniforms& uniforms;

    double uniform() { return uniforms.next(); }
    static void on_anchor(std::int64_t /*site*/, bool /*survives*/) {}
  } visitor{uniforms};

  scout_.begin(span_.library.count, span_.resolution.last_share, span_.length(), 0);
  scout_.add({0});
  for (core::doubling::Request request{}; scout_.next(0, visitor, request);)
    tickets_.emplace_back(span_.ticket_for(request)).prefetch_guide();
}

void LookAhead::fetch() {
  for (const core::doubling::Ticket& ticket : tickets_) ticket.prefetch_record();
  tickets_.clear();
}

}  // namespace eastsim::doubling

#include "engines/doubling/span.hpp"

namespace eastsim::doubling {

void PlainSweep::refill(const LevelView& level, Stock& stock) {
  std::array<core::doubling::Ticket, std::tuple_size_v<decltype(stock.draws)>> tickets;
  for (core::doubling::Ticket& ticket : tickets) {
    ticket = {level, uniforms_.next_coarse(), 0};
    ticket.prefetch_guide();
  }
  for (const core::doubling::Ticket& ticket : tickets) ticket.prefetch_record();
  for (const core::doubling::Ticket& ticket : tickets) stock.draws[stock.left++] = ticket.look_up();
}

}  // namespace eastsim::doubling

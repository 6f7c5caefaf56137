#include "engines/doubling/library/composer_group.hpp"

namespace eastsim::doubling {

void ComposerGroup::look_up(std::size_t count) {
  for (std::size_t i = 0; i < count; ++i) tickets_[i].prefetch_record();
  for (std::size_t i = 0; i < count; ++i) draws_[i] = tickets_[i].look_up();
}

std::span<Composer> ComposerGroup::run(const core::doubling::LevelJob& job, std::size_t first,
                                       std::size_t count) {
  EASTSIM_EXPECT(count <= kSize);
  for (std::size_t i = 0; i < count; ++i) {
    active_[i] = &composers_[i];
    tickets_[i] = composers_[i].begin(job, static_cast<std::uint32_t>(first + i));
  }
  for (std::size_t waiting = count, round = 0; waiting != 0; ++round) {
    look_up(waiting);
    const std::size_t supplied = waiting;
    waiting = 0;
    for (std::size_t i = 0; i < supplied; ++i) {
      Composer& composer = *active_[i];
      round == 0 ? composer.take_first_half(draws_[i]) : composer.supply(draws_[i]);
      if (!composer.next(tickets_[waiting])) continue;
      tickets_[waiting].prefetch_guide();
      active_[waiting++] = &composer;
    }
  }
  return std::span(composers_).first(count);
}

}  // namespace eastsim::doubling

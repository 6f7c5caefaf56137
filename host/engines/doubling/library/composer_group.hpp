// Makes several records side by side on one thread. A level is far larger than a core's cache, so a
// lone composer would spend most of its time waiting for memory.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "eastsim/core/engines/doubling/composer.hpp"

namespace eastsim::doubling {

using Composer = core::doubling::Composer<std::vector>;

class ComposerGroup {
 public:
  static constexpr std::size_t kSize = 64;

  /// Makes up to kSize records, from the index `first` on. Only Composer::finish() is left to do.
  std::span<Composer> run(const core::doubling::LevelJob& job, std::size_t first,
                          std::size_t count);

 private:
  void look_up(std::size_t count);

  std::array<Composer, kSize> composers_;
  /// The composers that still need a record. The tickets and draws are in the same order.
  std::array<Composer*, kSize> active_{};
  std::array<core::doubling::Ticket, kSize> tickets_;
  std::array<core::doubling::Draw, kSize> draws_{};
};

}  // namespace eastsim::doubling

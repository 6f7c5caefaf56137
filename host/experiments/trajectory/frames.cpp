#include "experiments/trajectory/frames.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "experiments/spin_sweep.hpp"

namespace eastsim {
namespace {

/// A picture cannot show more sites than these along a chain, or along the side of a lattice.
constexpr std::uint32_t kMostDrawnOfChain = 2048;
constexpr std::uint32_t kMostDrawnOfSide = 256;
constexpr double kMostFrameBytes = 2.5e8;

core::Frames drawn_corner(const core::Lattice& lattice) {
  if (lattice.is_chain() || lattice.is_graph())
    return {{}, std::min(lattice.sites, kMostDrawnOfChain), 1};
  const std::uint32_t edge = std::min(lattice.circumference(), kMostDrawnOfSide);
  return {{}, edge, edge};
}

}  // namespace

void complete_frames(Settings& settings) {
  const core::Lattice lattice = SpinSweep(settings).model().lattice();
  const core::Frames corner = drawn_corner(lattice);
  settings.numbers.try_emplace("frames", 1, corner.height == 1 && lattice.sites >= 64 ? 500 : 50);
  // A row of the table has two digits for each site, and a few numbers.
  const double bytes = number(settings, "frames") * corner.height * (2.0 * corner.width + 20);
  if (bytes <= kMostFrameBytes) return;
  throw BadInput(fmt::format(
      "--frames {} would take {} on disk for each point, and the limit is {}; take fewer --frames",
      number_text(number(settings, "frames")), bytes_text(bytes), bytes_text(kMostFrameBytes)));
}

void ask_for_frames(Point& point) {
  measure<core::Frames>(point) = drawn_corner(point.setup.spin_job().lattice);
}

void add_frame_rows(const Point& point, Tallies tallies, Rows& table) {
  const core::SpinJob job = point.setup.spin_job();
  const auto& frames = job.get<core::Frames>();
  const auto* words = reinterpret_cast<const std::uint64_t*>(tallies.data());
  for (std::uint32_t sample = 0; sample < job.schedule.samples; ++sample) {
    for (std::uint32_t y = 0; y < frames.height; ++y) {
      const auto digits = [&](core::Plane plane) {
        std::string text(frames.width, '0');
        for (std::uint32_t x = 0; x < frames.width; ++x) {
          if (core::bit_at(words + frames.row(sample, plane, y), x) != 0) text[x] = '1';
        }
        return text;
      };
      table.add({{"eps", point.value},
                 {"t", job.schedule.times[sample]},
                 {"y", y},
                 {"spins", digits(core::Plane::up)},
                 {"flipped", digits(core::Plane::flipped)}});
    }
  }
}

}  // namespace eastsim

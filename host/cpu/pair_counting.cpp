// Along one axis, a lattice is rings of consecutive sites. They are laid out twice, with a gap
// after each: once empty, and once filled with the ring's beginning. Every distance is then one
// plain shift of the second copy against the first.
#include "cpu/pair_counting.hpp"

#include <algorithm>
#include <bit>
#include <cstring>
#include <vector>

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cpu/pair_counting.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace eastsim::cpu::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// Counts the bits that two arrays have in common, over a multiple of 64 words. Vectors are added
/// bit by bit, in binary digits that are vectors too, so that only one vector in eight has its bits
/// counted (Harley and Seal's method).
std::uint64_t count_common_bits(const std::uint64_t* first, const std::uint8_t* second,
                                std::size_t words) {
  const hn::CappedTag<std::uint64_t, 8> d;
  using Vector = hn::Vec<decltype(d)>;
  const std::size_t lanes = hn::Lanes(d);
  const auto common = [&](std::size_t word) HWY_ATTR {
#if HWY_TARGET == HWY_SCALAR
    std::uint64_t unaligned = 0;
    std::memcpy(&unaligned, second + 8 * word, 8);
    return hn::Set(d, first[word] & unaligned);
#else
    const hn::Repartition<std::uint8_t, decltype(d)> bytes;
    return hn::LoadU(d, first + word) & hn::BitCast(d, hn::LoadU(bytes, second + 8 * word));
#endif
  };
  const auto carry_of = [](Vector& digit, Vector a, Vector b) HWY_ATTR {
    const Vector odd = a ^ b;
    const Vector carry = (a & b) | (odd & digit);
    digit = digit ^ odd;
    return carry;
  };
  Vector ones = hn::Zero(d);
  Vector twos = ones;
  Vector fours = ones;
  Vector eights = ones;
  const auto add_four = [&](std::size_t word) HWY_ATTR {
    const Vector early = carry_of(ones, common(word), common(word + lanes));
    return carry_of(twos, early,
                    carry_of(ones, common(word + 2 * lanes), common(word + 3 * lanes)));
  };
  for (std::size_t word = 0; word < words; word += 8 * lanes) {
    const Vector early = add_four(word);
    eights = eights + hn::PopulationCount(carry_of(fours, early, add_four(word + 4 * lanes)));
  }
  Vector sum = eights;
  for (const Vector& digit : {fours, twos, ones}) sum = sum + sum + hn::PopulationCount(digit);
  return hn::GetLane(hn::SumOfLanes(d, sum));
}

}  // namespace eastsim::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace eastsim::cpu {

HWY_EXPORT(count_common_bits);

namespace {

/// Copies bits to a place where all bits are still zero.
void copy_bits(const std::uint64_t* from, std::uint32_t first, std::uint32_t count,
               std::uint64_t* to, std::size_t place) {
  to += place / 64;
  for (std::uint32_t done = 0; done < count; done += 64, ++to) {
    const std::uint64_t bits =
        core::bits_from(from, first + done) & core::low_bits(std::min(64U, count - done));
    to[0] |= bits << (place % 64);
    to[1] |= bits >> 1 >> (63 - place % 64);
  }
}

}  // namespace

void count_pairs(const core::Lattice& lattice, const std::uint64_t* plane, std::uint32_t distances,
                 std::int64_t* pairs) {
  std::fill_n(pairs, distances, 0);
  std::vector<std::uint64_t> rings;
  std::vector<std::uint64_t> continued;
  lattice.for_each_axis([&](const core::AxisBlocks& axis) {
    const auto [stride, turn] = axis;
    const std::uint32_t gap = (distances - 1) * stride;
    const std::size_t words =
        (std::size_t{lattice.sites / turn} * (turn + gap) - gap + 4095) / 4096 * 64;
    rings.assign(words + 1, 0);
    continued.assign(words + gap / 64 + 3, 0);
    std::size_t place = 0;
    for (std::uint32_t first = 0; first < lattice.sites; first += turn, place += turn + gap) {
      copy_bits(plane, first, turn, rings.data(), place);
      copy_bits(plane, first, turn, continued.data(), place);
      copy_bits(plane, first, gap, continued.data(), place + turn);
    }
    // A shift by whole bytes is done by moving the address, which needs a little-endian machine.
    static_assert(std::endian::native == std::endian::little);
    for (std::uint32_t bits = 0; bits < 8; ++bits) {
      for (std::uint32_t distance = 0; distance < distances; ++distance) {
        if (distance * stride % 8 != bits) continue;
        pairs[distance] += static_cast<std::int64_t>(HWY_DYNAMIC_DISPATCH(count_common_bits)(
            rings.data(), reinterpret_cast<std::uint8_t*>(continued.data()) + distance * stride / 8,
            words));
      }
      if (stride % 8 == 0) break;
      for (std::size_t word = 0; word + 1 < continued.size(); ++word)
        continued[word] = core::bits_from(&continued[word], 1);
    }
  });
}

}  // namespace eastsim::cpu
#endif

// One bit for each site of a chain, 64 sites to a word, site 0 in the lowest bit. Bits past the
// last site are zero.
#pragma once

#include "eastsim/core/base/scalar_lane.hpp"

namespace eastsim::core {

EASTSIM_INLINE uint32_t words_for(uint32_t sites) { return (sites + 63) / 64; }

/// A word with its lowest `count` bits set, for 1 <= count <= 64.
EASTSIM_INLINE uint64_t low_bits(uint32_t count) {
  EASTSIM_EXPECT(count >= 1 && count <= 64);
  return ~uint64_t{0} >> (64 - count);
}

EASTSIM_INLINE uint32_t bit_at(const uint64_t* plane, uint32_t site) {
  return static_cast<uint32_t>(plane[site / 64] >> (site % 64)) & 1;
}

EASTSIM_INLINE void set_bit(uint64_t* plane, uint32_t site) {
  plane[site / 64] |= uint64_t{1} << (site % 64);
}

EASTSIM_INLINE void toggle_bit(uint64_t* plane, uint32_t site) {
  plane[site / 64] ^= uint64_t{1} << (site % 64);
}

/// Calls visit(site) for each set bit, in order.
template <class Visit>
EASTSIM_INLINE void for_each_set(const uint64_t* plane, uint32_t words, Visit visit) {
  EASTSIM_NO_UNROLL
  for (uint32_t word = 0; word < words; ++word) {
    for (uint64_t rest = plane[word]; rest != 0; rest &= rest - 1)
      visit(64 * word + lowest_bit(rest));
  }
}

/// The first set bit from `site` on. There must be one.
EASTSIM_INLINE uint32_t next_set(const uint64_t* plane, uint32_t site) {
  uint32_t word = site / 64;
  uint64_t rest = plane[word] & (~uint64_t{0} << (site % 64));
  while (rest == 0) rest = plane[++word];
  return 64 * word + lowest_bit(rest);
}

/// The 64 bits from `site` on. It also reads the word after the one that holds the site.
EASTSIM_INLINE uint64_t bits_from(const uint64_t* plane, uint32_t site) {
  const uint64_t* word = plane + site / 64;
  return (word[0] >> (site % 64)) | (word[1] << 1 << (63 - site % 64));
}

/// Brings a position below 2 * sites back onto the ring.
EASTSIM_INLINE uint32_t wrapped(uint32_t position, uint32_t sites) {
  EASTSIM_EXPECT(position < 2 * sites);
  return position >= sites ? position - sites : position;
}

/// Reads `count` sites (1 to 64) from `first` on, going round the ring as often as it takes.
EASTSIM_INLINE uint64_t read_sites(const uint64_t* plane, uint32_t sites, uint32_t first,
                                   uint32_t count) {
  EASTSIM_EXPECT(first < sites && count <= 64);
  uint64_t result = 0;
  for (uint32_t got = 0; got < count; first = 0) {
    const uint32_t piece = smaller(count - got, sites - first);
    const uint64_t* word = plane + first / 64;
    const uint32_t shift = first % 64;
    const uint64_t next = word[(shift + piece - 1) / 64];
    result |= (((word[0] >> shift) | (next << 1 << (63 - shift))) & low_bits(piece)) << got;
    got += piece;
  }
  return result;
}

/// The inverse of read_sites, for count <= sites.
EASTSIM_INLINE void write_sites(uint64_t* plane, uint32_t sites, uint32_t first, uint32_t count,
                                uint64_t values) {
  EASTSIM_EXPECT(first < sites && count <= sites);
  for (uint32_t put = 0; put < count; first = 0) {
    const uint32_t piece = smaller(count - put, sites - first);
    uint64_t* word = plane + first / 64;
    const uint32_t shift = first % 64;
    const uint64_t mask = low_bits(piece);
    const uint64_t part = (values >> put) & mask;
    word[0] = (word[0] & ~(mask << shift)) | (part << shift);
    uint64_t& next = word[(shift + piece - 1) / 64];
    next = (next & ~(mask >> 1 >> (63 - shift))) | (part >> 1 >> (63 - shift));
    put += piece;
  }
}

}  // namespace eastsim::core

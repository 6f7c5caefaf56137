#include "model/setup/flip_blocks.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

#include "eastsim/core/base/contracts.hpp"

namespace eastsim {
namespace {

/// Reads a little-endian number of this many bytes, and moves past it.
std::uint64_t take_number(std::string_view& bytes, std::size_t width) {
  std::uint64_t value = 0;
  bytes.copy(reinterpret_cast<char*>(&value), std::min(width, sizeof value));
  bytes.remove_prefix(width);
  return value;
}

std::uint64_t time_bits(const Flip& flip) { return std::bit_cast<std::uint64_t>(flip.time); }

}  // namespace

void encode_flips(std::span<const Flip> flips, std::string& block) {
  EASTSIM_EXPECT(!flips.empty());
  // Times that are close have close bit patterns, whose differences need few bytes.
  std::uint64_t any_step = 0;
  std::uint32_t any_site = flips[0].site;
  for (std::size_t i = 1; i < flips.size(); ++i) {
    any_step |= time_bits(flips[i]) - time_bits(flips[i - 1]);
    any_site |= flips[i].site;
  }
  const std::size_t step_bytes = (std::bit_width(any_step) + 7) / 8;
  const std::size_t site_bytes = (std::bit_width(any_site) + 7) / 8;
  const std::size_t size = kFlipBlockHeaderBytes + flips.size() * (step_bytes + site_bytes);

  // Each number is stored as eight bytes, and the next one overwrites those that are not needed.
  block.resize(size + sizeof(std::uint64_t));
  char* next = block.data();
  const auto put = [&next](std::uint64_t value, std::size_t width) {
    std::memcpy(next, &value, sizeof value);
    next += width;
  };
  std::uint64_t before = time_bits(flips[0]);
  put(flips.size(), 4);
  put(step_bytes, 1);
  put(site_bytes, 1);
  put(before, 8);
  for (const Flip flip : flips) {
    put(time_bits(flip) - before, step_bytes);
    put(flip.site, site_bytes);
    before = time_bits(flip);
  }
  block.resize(size);
}

std::size_t flip_block_bytes(std::string_view header) {
  const std::uint64_t flips = take_number(header, 4);
  const std::uint64_t step_bytes = take_number(header, 1);
  return kFlipBlockHeaderBytes + flips * (step_bytes + take_number(header, 1));
}

void decode_flips(std::string_view block, std::vector<Flip>& flips) {
  EASTSIM_EXPECT(block.size() == flip_block_bytes(block));
  flips.resize(take_number(block, 4));
  const std::size_t step_bytes = take_number(block, 1);
  const std::size_t site_bytes = take_number(block, 1);
  std::uint64_t bits = take_number(block, 8);
  for (Flip& flip : flips) {
    bits += take_number(block, step_bytes);
    flip = {std::bit_cast<double>(bits),
            static_cast<std::uint32_t>(take_number(block, site_bytes))};
  }
}

}  // namespace eastsim

// The blocks of which a log of flips consists. docs/run-folder.md gives their format.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace eastsim {

struct Flip {
  double time;
  std::uint32_t site;
};

inline constexpr std::size_t kFlipBlockHeaderBytes = 14;
/// What a flip usually takes in a log, for estimates.
inline constexpr double kUsualFlipBytes = 8;

/// Replaces `block` by the block of these flips. There must be at least one.
void encode_flips(std::span<const Flip> flips, std::string& block);

/// The length of the whole block that begins with this header.
std::size_t flip_block_bytes(std::string_view header);

/// Replaces `flips` by those of a whole block.
void decode_flips(std::string_view block, std::vector<Flip>& flips);

}  // namespace eastsim

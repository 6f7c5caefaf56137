#include "store/files/flip_log.hpp"

#include <fstream>

#include "base/interruption.hpp"
#include "base/text.hpp"

namespace eastsim::store {

bool is_flip_log_whole(const fs::path& path, const Setup& setup,
                       std::span<const std::int64_t> tallies) {
  constexpr std::int64_t kBytesAtOnce = 1 << 20;
  if (!setup.saves_flips()) return true;
  const core::FlipLogSeal seal = setup.spin_job().get<core::FlipLogSeal>();
  std::ifstream file(path, std::ios::binary);
  std::string piece;
  std::uint32_t sum = 0;
  for (std::int64_t left = tallies[seal.bytes()]; left > 0; left -= std::ssize(piece)) {
    Interruption::poll();
    piece.resize(static_cast<std::size_t>(std::min(left, kBytesAtOnce)));
    if (!file.read(piece.data(), std::ssize(piece))) return false;
    sum = checksum(piece, sum);
  }
  return sum == tallies[seal.checksum()];
}

void read_flip_log(const fs::path& path, const Setup& setup, std::span<const std::int64_t> tallies,
                   const std::function<void(std::span<const Flip>)>& visit) {
  const auto damaged = [&] {
    return std::runtime_error(in_quotes(path.string()) +
                              " is missing, short or changed; the run's command writes it again");
  };
  if (!is_flip_log_whole(path, setup, tallies)) throw damaged();
  std::ifstream file(path, std::ios::binary);
  std::string block;
  std::vector<Flip> flips;
  const auto read_up_to = [&](std::size_t size) {
    const std::size_t known = block.size();
    block.resize(size);
    if (!file.read(block.data() + known, static_cast<std::streamsize>(size - known)))
      throw damaged();
  };
  for (std::int64_t left = tallies[setup.spin_job().get<core::FlipLogSeal>().bytes()]; left > 0;
       left -= std::ssize(block)) {
    Interruption::poll();
    block.clear();
    read_up_to(kFlipBlockHeaderBytes);
    read_up_to(flip_block_bytes(block));
    decode_flips(block, flips);
    visit(flips);
  }
}

}  // namespace eastsim::store

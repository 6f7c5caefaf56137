#include "base/files.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <random>
#include <system_error>

#include "base/text.hpp"

namespace eastsim {
namespace {

constexpr std::string_view kTemporarySuffix = ".eastsim-partial";

[[noreturn]] void fail(int code, std::string_view action, const fs::path& path) {
  throw std::system_error(code, std::generic_category(),
                          fmt::format("cannot {} {}", action, in_quotes(path.string())));
}

bool write_all(int file, std::string_view content) {
  while (!content.empty()) {
    const ssize_t written = write(file, content.data(), content.size());
    if (written < 0 && errno != EINTR) return false;
    if (written > 0) content.remove_prefix(static_cast<std::size_t>(written));
  }
  return fsync(file) == 0;
}

}  // namespace

std::string read_file(const fs::path& path, std::size_t most) {
  const int file = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (file < 0) fail(errno, "read", path);
  std::string content;
  std::array<char, 1 << 16> buffer;
  ssize_t got = 0;
  do {
    got = read(file, buffer.data(), std::min(buffer.size(), most - content.size()));
    if (got > 0) content.append(buffer.data(), static_cast<std::size_t>(got));
  } while (got > 0 || (got < 0 && errno == EINTR));
  const int code = errno;
  close(file);
  if (got < 0) fail(code, "read", path);
  return content;
}

void make_folder(const fs::path& path) {
  std::error_code error;
  fs::create_directories(path, error);
  if (error) fail(error.value(), "create the folder", path);
}

void write_file(const fs::path& path, std::string_view content) {
  const std::string temporary =
      fmt::format("{}.{:08x}{}", path.string(), std::random_device()(), kTemporarySuffix);
  const int file = open(temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (file < 0) fail(errno, "write", path);
  int code = write_all(file, content) ? 0 : errno;
  if (close(file) != 0 && code == 0) code = errno;
  if (code == 0 && rename(temporary.c_str(), path.c_str()) != 0) code = errno;
  if (code != 0) {
    unlink(temporary.c_str());
    fail(code, "write", path);
  }
}

bool is_temporary(const fs::path& path) { return path.native().ends_with(kTemporarySuffix); }

std::uint32_t checksum(std::string_view content) {
  return static_cast<std::uint32_t>(
      crc32_z(0, reinterpret_cast<const Bytef*>(content.data()), content.size()));
}

}  // namespace eastsim

#include "store/seal.hpp"

#include <fmt/core.h>

#include "base/text.hpp"

namespace eastsim::store {
namespace {

constexpr std::size_t kSealSize = 512;

/// The name includes the point's folder, so a file that has strayed from its place is caught too.
std::string seal_opening(const fs::path& path, std::uintmax_t size) {
  return fmt::format("eastsim\nname {}/{}\nbytes {}\n", path.parent_path().filename().string(),
                     path.filename().string(), size);
}

std::string seal_of(const fs::path& path, std::string_view content) {
  std::string seal =
      seal_opening(path, content.size()) + fmt::format("crc32 {:08x}\n", checksum(content));
  seal.resize(kSealSize);
  return seal;
}

void check_opening(const fs::path& path, std::string_view start, std::uintmax_t size) {
  if (size < kSealSize || !start.starts_with(seal_opening(path, size - kSealSize))) {
    throw Damaged(path, "its length or its name is not the one in its checksum block");
  }
}

}  // namespace

Damaged::Damaged(const fs::path& path, const std::string& cause)
    : std::runtime_error(fmt::format("{} is damaged: {}", in_quotes(path.string()), cause)) {}

void write_sealed(const fs::path& path, std::string_view content) {
  make_folder(path.parent_path());
  write_file(path, seal_of(path, content).append(content));
}

std::string read_sealed(const fs::path& path) {
  std::string file = read_file(path);
  check_opening(path, file, file.size());
  if (!file.starts_with(seal_of(path, std::string_view(file).substr(kSealSize)))) {
    throw Damaged(path, "its checksum is wrong");
  }
  file.erase(0, kSealSize);
  return file;
}

void check_sealed_length(const fs::path& path) {
  check_opening(path, read_file(path, kSealSize), fs::file_size(path));
}

}  // namespace eastsim::store

#include "store/files/seal.hpp"

#include <fmt/format.h>

#include "base/text.hpp"

namespace eastsim::store {
namespace {

constexpr std::size_t kSealSize = 512;

/// The name includes the point's folder, so a file that has strayed from its place is caught too.
std::string seal_opening(const fs::path& path, std::uintmax_t size) {
  return fmt::format("eastsim\nname {}/{}\nbytes {}\n", path.parent_path().filename().string(),
                     path.filename().string(), size);
}

std::string seal_through_checksum(const fs::path& path, std::string_view content) {
  return seal_opening(path, content.size()) + fmt::format("crc32 {:08x}\n", checksum(content));
}

/// Returns whether the seal has a fingerprint.
bool check_opening(const fs::path& path, std::string_view start, std::uintmax_t size,
                   const std::string& fingerprint) {
  if (size < kSealSize || !start.starts_with(seal_opening(path, size - kSealSize))) {
    throw InvalidFile::damaged(path, "its length or its name is not the one in its checksum block");
  }
  const std::size_t line = start.substr(0, kSealSize).find("\nrun ");
  if (line == std::string_view::npos) return false;
  if (!start.substr(line).starts_with("\nrun " + fingerprint + '\n')) {
    throw InvalidFile::from_other_run(
        path, "its fingerprint is that of other parameters, or of another engine");
  }
  return true;
}

}  // namespace

InvalidFile InvalidFile::damaged(const fs::path& path, const std::string& cause) {
  return {fmt::format("{} is damaged: {}", in_quotes(path.string()), cause), ".damaged"};
}

InvalidFile InvalidFile::from_other_run(const fs::path& path, const std::string& cause) {
  return {fmt::format("{} is from another run: {}", in_quotes(path.string()), cause), ".stranger"};
}

void write_sealed(const fs::path& path, std::string_view content, const std::string& fingerprint) {
  std::string seal = seal_through_checksum(path, content) + "run " + fingerprint + '\n';
  seal.resize(kSealSize);
  NewFile file(path, NewFile::Folder::make);
  file.append(seal);
  file.append(content);
  file.commit();
}

Unsealed read_sealed(const fs::path& path, const std::string& fingerprint) {
  std::string file = read_file(path);
  const bool has_fingerprint = check_opening(path, file, file.size(), fingerprint);
  if (!file.starts_with(seal_through_checksum(path, std::string_view(file).substr(kSealSize)))) {
    throw InvalidFile::damaged(path, "its checksum is wrong");
  }
  file.erase(0, kSealSize);
  return {std::move(file), has_fingerprint};
}

void check_seal(const fs::path& path, const std::string& fingerprint) {
  check_opening(path, read_file(path, kSealSize), fs::file_size(path), fingerprint);
}

}  // namespace eastsim::store

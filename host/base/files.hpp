// Whole files, read and written so that a crash never leaves half of one.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace eastsim {

namespace fs = std::filesystem;

/// These throw std::system_error, naming the path and the cause.
std::string read_file(const fs::path& path, std::size_t most = std::string::npos);
void make_folder(const fs::path& path);

/// A file that takes its name only once it is whole and synced. Otherwise nothing of it is left.
class NewFile {
 public:
  enum class Folder { exists, make };

  explicit NewFile(fs::path path, Folder folder = Folder::exists);
  NewFile(const NewFile&) = delete;
  NewFile& operator=(const NewFile&) = delete;
  ~NewFile();

  [[nodiscard]] const fs::path& temporary() const { return temporary_; }
  void append(std::string_view content);
  /// Whether the file that it would replace has exactly the same content.
  [[nodiscard]] bool changes_nothing() const;
  void commit();

 private:
  fs::path path_, temporary_;
  int file_ = -1;
};

void write_file(const fs::path& path, std::string_view content);

/// Writes bytes at an offset of a file, and creates the file and its folder if need be. Unlike the
/// other ways to write, this changes the file in place and does not sync it.
void write_into_file(const fs::path& path, std::uint64_t offset, std::string_view content);

/// Copies a file, which appears under its new name only once it is whole.
void copy_whole_file(const fs::path& from, const fs::path& to);

/// A new name beside `path`. If the file is abandoned, a later run knows it by this name and
/// removes it.
fs::path temporary_name(const fs::path& path);
bool is_temporary(const fs::path& path);

/// Whether a file is temporary, and its writer has ended or has not written for a day. A lock could
/// not tell this, since on some file systems locks hold only within one node.
bool is_abandoned(const fs::path& path);

/// Sixteen hexadecimal digits: the CRC-32 and the Adler-32.
std::string digest(std::string_view content);

/// CRC-32, as zlib and gzip compute it. `before` is that of any bytes that come before these.
std::uint32_t checksum(std::string_view content, std::uint32_t before = 0);

/// Returns an empty list if there is no such folder.
std::vector<fs::path> entries_of(const fs::path& folder);
/// Removes every entry of a folder that is_abandoned().
void remove_abandoned(const fs::path& folder);

}  // namespace eastsim

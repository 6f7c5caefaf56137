#include "base/files.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <charconv>
#include <chrono>
#include <csignal>
#include <fstream>
#include <random>
#include <system_error>
#include <utility>

#include "base/text.hpp"

namespace eastsim {
namespace {

/// Another process may tidy a folder away while it is still empty. It is then made again.
bool has_vanished(int error) { return error == ENOENT || error == ESTALE; }
constexpr int kMostTries = 100;

constexpr std::string_view kTemporarySuffix = ".eastsim-partial";

[[noreturn]] void fail(int code, std::string_view action, const fs::path& path) {
  throw std::system_error(code, std::generic_category(),
                          fmt::format("cannot {} {}", action, in_quotes(path.string())));
}

/// Identifies the set of processes that can see each other by their ids, which are those of one
/// boot and one container.
std::string process_space() {
  std::error_code error;
  std::string boot;
  std::ifstream("/proc/sys/kernel/random/boot_id") >> boot;
  const std::string container = fs::read_symlink("/proc/self/ns/pid", error);
  return boot.empty() || error ? "" : digest(boot + container);
}

bool has_writer_ended(const std::string& name) {
  const std::string space = process_space();
  const std::size_t at = name.rfind('.' + space + '-');
  if (space.empty() || at == std::string::npos) return false;
  pid_t writer = 0;
  std::from_chars(name.data() + at + space.size() + 2, name.data() + name.size(), writer);
  return writer > 0 && kill(writer, 0) != 0 && errno == ESRCH;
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
  for (int tries = 1;; ++tries) {
    std::error_code error;
    fs::create_directories(path, error);
    if (!error) return;
    if (!has_vanished(error.value()) || tries == kMostTries)
      fail(error.value(), "create the folder", path);
  }
}

NewFile::NewFile(fs::path path, Folder folder)
    : path_(std::move(path)), temporary_(temporary_name(path_)) {
  for (int tries = 1; file_ < 0; ++tries) {
    std::error_code error;
    if (folder == Folder::make) fs::create_directories(path_.parent_path(), error);
    file_ = open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    const bool may_try_again = folder == Folder::make && has_vanished(errno);
    if (file_ < 0 && (!may_try_again || tries == kMostTries))
      fail(error ? error.value() : errno, "write", path_);
  }
}

NewFile::~NewFile() {
  if (file_ >= 0) close(file_);
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

void NewFile::append(std::string_view content) {
  while (!content.empty()) {
    const ssize_t written = write(file_, content.data(), content.size());
    if (written < 0 && errno != EINTR) fail(errno, "write", path_);
    if (written > 0) content.remove_prefix(static_cast<std::size_t>(written));
  }
}

bool NewFile::changes_nothing() const {
  std::error_code error;
  if (fs::file_size(path_, error) != fs::file_size(temporary_)) return false;
  std::ifstream old(path_, std::ios::binary);
  std::ifstream mine(temporary_, std::ios::binary);
  const auto next_block = [](std::ifstream& file) {
    std::string block(1 << 16, '\0');
    block.resize(static_cast<std::size_t>(file.read(block.data(), std::ssize(block)).gcount()));
    return block;
  };
  while (mine) {
    if (next_block(mine) != next_block(old)) return false;
  }
  return true;
}

void NewFile::commit() {
  if (fsync(file_) != 0 || close(std::exchange(file_, -1)) != 0 ||
      rename(temporary_.c_str(), path_.c_str()) != 0) {
    fail(errno, "write", path_);
  }
  temporary_.clear();
}

void write_file(const fs::path& path, std::string_view content) {
  NewFile file(path);
  file.append(content);
  file.commit();
}

void write_into_file(const fs::path& path, std::uint64_t offset, std::string_view content) {
  if (offset == 0) make_folder(path.parent_path());
  const int file = open(path.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
  if (file < 0) fail(errno, "write", path);
  int code = 0;
  while (!content.empty() && code == 0) {
    const ssize_t written =
        pwrite(file, content.data(), content.size(), static_cast<off_t>(offset));
    if (written < 0 && errno != EINTR) code = errno;
    if (written <= 0) continue;
    content.remove_prefix(static_cast<std::size_t>(written));
    offset += static_cast<std::uint64_t>(written);
  }
  if (close(file) != 0 && code == 0) code = errno;
  if (code != 0) fail(code, "write", path);
}

void copy_whole_file(const fs::path& from, const fs::path& to) {
  NewFile copy(to, NewFile::Folder::make);
  std::error_code error;
  fs::copy_file(from, copy.temporary(), fs::copy_options::overwrite_existing, error);
  if (error) fail(error.value(), "write", to);
  copy.commit();
}

fs::path temporary_name(const fs::path& path) {
  return fmt::format("{}.{}-{}-{:08x}{}", path.string(), process_space(), getpid(),
                     std::random_device()(), kTemporarySuffix);
}

std::string digest(std::string_view content) {
  return fmt::format("{:08x}{:08x}", checksum(content),
                     adler32_z(1, reinterpret_cast<const Bytef*>(content.data()), content.size()));
}

bool is_temporary(const fs::path& path) { return path.native().ends_with(kTemporarySuffix); }

bool is_abandoned(const fs::path& path) {
  if (!is_temporary(path)) return false;
  std::error_code error;
  const auto yesterday = fs::file_time_type::clock::now() - std::chrono::hours(24);
  return has_writer_ended(path.filename()) ||
         (fs::last_write_time(path, error) < yesterday && !error);
}

std::uint32_t checksum(std::string_view content, std::uint32_t before) {
  return static_cast<std::uint32_t>(
      crc32_z(before, reinterpret_cast<const Bytef*>(content.data()), content.size()));
}

std::vector<fs::path> entries_of(const fs::path& folder) {
  std::error_code error;
  const fs::directory_iterator entries(folder, error);
  if (error && error != std::errc::no_such_file_or_directory &&
      error != std::errc::not_a_directory) {
    throw std::system_error(error, "cannot read " + in_quotes(folder.string()));
  }
  return {begin(entries), end(entries)};
}

void remove_abandoned(const fs::path& folder) {
  std::error_code ignored;
  for (const fs::path& entry : entries_of(folder)) {
    if (is_abandoned(entry)) fs::remove_all(entry, ignored);
  }
}

}  // namespace eastsim

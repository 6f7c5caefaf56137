#include "store/folder.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <charconv>

#include "base/text.hpp"
#include "eastsim/error.hpp"
#include "store/files/batch.hpp"
#include "store/files/checkpoint.hpp"

namespace eastsim::store {
namespace {

/// Whether this is a log that a scheduler, a workflow manager or a shell has left, such as
/// slurm-12.out or job.o345.
bool is_log(const fs::path& entry) {
  const std::string name = lower_case(entry.filename().string());
  const std::string ending = lower_case(entry.extension().string());
  const bool numbered = ending.size() > 2 && (ending[1] == 'o' || ending[1] == 'e') &&
                        ending.find_first_not_of("0123456789-", 2) == std::string::npos;
  for (const char* kind : {".out", ".err", ".log", ".stdout", ".stderr"}) {
    if (ending == kind) return true;
  }
  return numbered || name == "log" || name == "logs" || name == "stdout" || name == "stderr" ||
         (name.starts_with('.') && name != ".eastsim");
}

}  // namespace

fs::path FileSeries::path(const Range& range) const {
  return folder_ / fmt::format("{}-{:09}-{}{}", seed_, range.first, range.size(), suffix_);
}

void FileSeries::check(const Range& range, const Setup& setup) const {
  if (suffix_ == ".h5") return check_batch(path(range), setup, range);
  read_checkpoint(path(range), setup, range);
}

std::vector<Range> FileSeries::ranges() const {
  std::vector<Range> found;
  for (const fs::path& entry : entries_of(folder_)) {
    const std::vector<std::string> parts = split(entry.stem().string(), '-');
    if (parts.size() != 3) continue;
    Range range;
    std::from_chars(parts[1].data(), parts[1].data() + parts[1].size(), range.first);
    std::from_chars(parts[2].data(), parts[2].data() + parts[2].size(), range.end);
    range.end += range.first;
    if (range.end > range.first && entry == path(range)) found.push_back(range);
  }
  std::ranges::sort(found);
  return found;
}

std::string Folder::name() const { return in_quotes(path_.string()); }

std::string Folder::full_name() const {
  return (fs::absolute(path_ / ".") / "").lexically_normal();
}

fs::path Folder::flip_log(const std::string& point, std::uint64_t seed,
                          std::uint64_t replica) const {
  return flip_logs(point) / fmt::format("{}-{:09}.flips", seed, replica);
}

bool Folder::is_marked_or_vacant(const fs::path& mark) const {
  if (path_.empty()) throw BadInput("--out is needed: the folder for the results");
  std::error_code error;
  for (fs::path part = path_; part.has_relative_path(); part = part.parent_path()) {
    if (!fs::exists(part, error) || fs::is_directory(part, error)) continue;
    throw BadInput(fmt::format("--out takes a folder, and {} is a file", in_quotes(part.string())));
  }
  // The folder is listed first, because another shard may be filling it, and writes the mark before
  // the rest.
  const std::vector<fs::path> entries = entries_of(path_);
  if (fs::exists(mark, error)) return true;
  for (const fs::path& entry : entries) {
    if (is_log(entry) || is_temporary(entry)) continue;
    throw BadInput(fmt::format("--out {} holds something else, such as {}; take a new folder",
                               name(), in_quotes(entry.filename().string())));
  }
  return false;
}

void Folder::reserve_for(const std::string& command) const {
  const fs::path mark = path_ / ".eastsim";
  if (is_marked_or_vacant(mark) && read_file(mark) != command) {
    throw BadInput(fmt::format("--out {} holds the output of {}, not of '{}'; take a new folder",
                               name(), in_quotes(read_file(mark)), command));
  }
  make_folder(path_);
  write_file(mark, command);
}

std::string Folder::reserved_for() const {
  std::error_code error;
  return fs::is_regular_file(path_ / ".eastsim", error) ? read_file(path_ / ".eastsim") : "";
}

void Folder::remove_leftovers() const {
  remove_abandoned(path_);
  remove_abandoned(timings());
  for (const fs::path& point : entries_of(path_ / "flips")) remove_abandoned(point);
  for (const fs::path& point : entries_of(path_ / "batches")) remove_abandoned(point);
  for (const fs::path& point : entries_of(path_ / "checkpoints")) {
    remove_abandoned(point);
    rmdir(point.c_str());
  }
  rmdir((path_ / "checkpoints").c_str());
}

}  // namespace eastsim::store

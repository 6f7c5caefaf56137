// Where everything lies in a run folder.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "base/files.hpp"
#include "model/setup/setup.hpp"
#include "store/files/range.hpp"

namespace eastsim::store {

/// The files of one kind, point and seed. Their names say which replicas they hold.
class FileSeries {
 public:
  FileSeries(fs::path folder, std::uint64_t seed, std::string suffix)
      : folder_(std::move(folder)), seed_(seed), suffix_(std::move(suffix)) {}

  [[nodiscard]] std::uint64_t seed() const { return seed_; }
  [[nodiscard]] fs::path path(const Range& range) const;
  /// Creates the folder of the files, if need be. Call it before ranges() wherever another machine
  /// may add files: NFS remembers for up to a minute that a folder was absent, and would hide them.
  void prepare() const { make_folder(folder_); }
  /// Reads a file in full. Throws InvalidFile.
  void check(const Range& range, const Setup& setup) const;
  /// The ranges of the files that exist, sorted. Ranges can overlap, and then hold the same
  /// tallies.
  [[nodiscard]] std::vector<Range> ranges() const;

 private:
  fs::path folder_;
  std::uint64_t seed_;
  std::string suffix_;
};

class Folder {
 public:
  explicit Folder(fs::path path) : path_(std::move(path)) {}

  [[nodiscard]] const fs::path& path() const { return path_; }
  [[nodiscard]] std::string name() const;
  /// The absolute, normalised path, which ranks can compare.
  [[nodiscard]] std::string full_name() const;
  [[nodiscard]] fs::path manifest() const { return path_ / "manifest.json"; }
  [[nodiscard]] fs::path lock_file() const { return path_ / ".lock"; }
  [[nodiscard]] FileSeries batches(const std::string& point, std::uint64_t seed) const {
    return {path_ / "batches" / point, seed, ".h5"};
  }
  [[nodiscard]] FileSeries checkpoints(const std::string& point, std::uint64_t seed) const {
    return {path_ / "checkpoints" / point, seed, ".checkpoint"};
  }

  [[nodiscard]] fs::path flip_logs(const std::string& point) const {
    return path_ / "flips" / point;
  }
  [[nodiscard]] fs::path flip_log(const std::string& point, std::uint64_t seed,
                                  std::uint64_t replica) const;
  [[nodiscard]] fs::path timings() const { return path_ / "timing"; }

  /// Returns whether the folder has the file `mark`. If it lacks that file and holds anything but
  /// logs, this throws BadInput.
  [[nodiscard]] bool is_marked_or_vacant(const fs::path& mark) const;

  /// Creates the folder for the output of a command that is not a simulation. Throws BadInput if
  /// it holds anything but earlier output of the same command.
  void reserve_for(const std::string& command) const;
  /// The command that has reserved the folder, or an empty text.
  [[nodiscard]] std::string reserved_for() const;

  /// Removes abandoned files and empty folders of checkpoints. It is safe while others are at work.
  void remove_leftovers() const;

 private:
  fs::path path_;
};

}  // namespace eastsim::store

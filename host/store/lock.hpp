// Who may write what in a run folder. These are the kernel's locks on byte ranges of one empty
// file, so they end with their process however it ends.
#pragma once

#include <cstdint>

#include "base/files.hpp"

namespace eastsim::store {

class Lock {
 public:
  /// Opens the lock file, and holds no lock yet. On a file system without locks, every request
  /// succeeds.
  explicit Lock(const fs::path& file);
  Lock(const Lock&) = delete;
  Lock& operator=(const Lock&) = delete;
  ~Lock();

  /// These two wait for the right to change the manifest, and the tables and plots.
  void wait_for_manifest() const;
  void wait_for_tables() const;

  /// Claims share `index` of `shares`. Returns false if that overlaps another process's share.
  [[nodiscard]] bool try_claim(unsigned index, unsigned shares) const;

  /// Whether any share is claimed. It writes nothing.
  static bool is_claimed(const fs::path& file);

 private:
  // NOLINTNEXTLINE(modernize-use-nodiscard): a wait cannot fail
  bool take(int command, std::int64_t first, std::int64_t end) const;

  int file_;
};

}  // namespace eastsim::store

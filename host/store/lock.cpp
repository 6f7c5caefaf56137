#include "store/lock.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "base/text.hpp"

namespace eastsim::store {
namespace {

/// The bytes below this offset stand for the work, so that the locks of shards of different counts
/// can overlap.
constexpr std::int64_t kWork = 1 << 30;
constexpr std::int64_t kManifest = kWork;
constexpr std::int64_t kTables = kWork + 1;

struct flock bytes(std::int64_t first, std::int64_t end) {
  struct flock range {};
  range.l_type = F_WRLCK;
  range.l_whence = SEEK_SET;
  range.l_start = first;
  range.l_len = end - first;
  return range;
}

}  // namespace

Lock::Lock(const fs::path& file) : file_(open(file.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666)) {
  if (file_ >= 0) return;
  const int code = errno;
  throw std::system_error(code, std::generic_category(),
                          "cannot write in " + in_quotes(file.parent_path().string()));
}

/// Closing the file would not release the lock while a forked child has it open too.
Lock::~Lock() {
  struct flock all = bytes(0, 0);
  all.l_type = F_UNLCK;
  fcntl(file_, F_OFD_SETLK, &all);
  close(file_);
}

void Lock::wait_for_manifest() const { take(F_OFD_SETLKW, kManifest, kManifest + 1); }

void Lock::wait_for_tables() const { take(F_OFD_SETLKW, kTables, kTables + 1); }

bool Lock::try_claim(unsigned index, unsigned shares) const {
  return take(F_OFD_SETLK, kWork * index / shares, kWork * (index + 1) / shares);
}

bool Lock::is_claimed(const fs::path& file) {
  const int reader = open(file.c_str(), O_RDONLY | O_CLOEXEC);
  if (reader < 0) return false;
  struct flock range = bytes(0, kWork);
  const bool claimed = fcntl(reader, F_OFD_GETLK, &range) == 0 && range.l_type != F_UNLCK;
  close(reader);
  return claimed;
}

bool Lock::take(int command, std::int64_t first, std::int64_t end) const {
  struct flock range = bytes(first, end);
  while (fcntl(file_, command, &range) != 0) {
    if (errno == EAGAIN || errno == EACCES) return false;
    if (errno != EINTR) break;
  }
  return true;
}

}  // namespace eastsim::store

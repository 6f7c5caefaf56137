// Preloaded, it makes every file lock fail as on a Lustre or NFS mount that has none. With
// LOCKS_ARE_LOCAL, each succeeds unseen by others, as between the nodes of a mount with localflock.
#include <fcntl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <cerrno>
#include <cstdarg>
#include <cstdlib>

extern "C" int fcntl(int file, int command, ...) {
  va_list rest;
  va_start(rest, command);
  void* argument = va_arg(rest, void*);
  va_end(rest);
  if (command == F_OFD_GETLK || command == F_OFD_SETLK || command == F_OFD_SETLKW) {
    if (std::getenv("LOCKS_ARE_LOCAL") != nullptr) {
      if (command == F_OFD_GETLK) static_cast<struct flock*>(argument)->l_type = F_UNLCK;
      return 0;
    }
    errno = getpid() % 2 == 0 ? ENOSYS : ENOLCK;
    return -1;
  }
  return static_cast<int>(syscall(SYS_fcntl, file, command, argument));
}

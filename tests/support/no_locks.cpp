// Preloaded, it makes every file lock fail as on a Lustre or NFS mount that has none.
#include <fcntl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <cerrno>
#include <cstdarg>

extern "C" int fcntl(int file, int command, ...) {
  if (command == F_OFD_GETLK || command == F_OFD_SETLK || command == F_OFD_SETLKW) {
    errno = getpid() % 2 == 0 ? ENOSYS : ENOLCK;
    return -1;
  }
  va_list rest;
  va_start(rest, command);
  void* argument = va_arg(rest, void*);
  va_end(rest);
  return static_cast<int>(syscall(SYS_fcntl, file, command, argument));
}

// Preloaded, it acts as a network file system. Closing a written file fails if the file starts with the text of
// OVER_QUOTA, and `flock` fails with the number in FLOCK_ERROR.
#include <fcntl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <string>

// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): the C library's is reserved.
extern "C" int close(int descriptor) {
  const char* mark = std::getenv("OVER_QUOTA");
  std::string start(64, '\0');
  const bool written = mark != nullptr && (fcntl(descriptor, F_GETFL) & O_ACCMODE) == O_WRONLY &&
                       lseek(descriptor, 0, SEEK_CUR) > 0;
  if (written) {
    const int copy = open(("/proc/self/fd/" + std::to_string(descriptor)).c_str(), O_RDONLY);
    if (read(copy, start.data(), start.size()) < 0) start.clear();
    syscall(SYS_close, copy);
  }
  const int result = static_cast<int>(syscall(SYS_close, descriptor));
  if (!written || !start.starts_with(mark)) return result;
  errno = EDQUOT;
  return -1;
}

extern "C" int flock(int descriptor, int operation) {
  const char* error = std::getenv("FLOCK_ERROR");
  if (error == nullptr) return static_cast<int>(syscall(SYS_flock, descriptor, operation));
  errno = std::stoi(error);
  return -1;
}

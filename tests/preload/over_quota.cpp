// Preloaded, it acts as a network file system over quota: closing a written file fails, if the file starts with
// the text of OVER_QUOTA.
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

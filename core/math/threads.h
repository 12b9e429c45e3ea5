#pragma once

#include <cstddef>
#include <functional>

namespace nashlag {

/// The threads that share the iterations of one simulation. This base class is the calling thread alone.
class Threads {
 public:
  using Part = std::function<void(std::size_t)>;

  virtual ~Threads() = default;

  virtual std::size_t count() const { return 1; }

  /// Calls `part` with each number below `parts`, which is at most `count`. Returns when all calls have.
  template <class Body>
  void for_each_part(std::size_t parts, const Body& part) {
    parts == 1 ? part(0) : run_parts(parts, std::cref(part));
  }

 protected:
  virtual void run_parts(std::size_t parts, const Part& part) {
    for (std::size_t number = 0; number < parts; ++number) part(number);
  }
};

inline Threads& one_thread() {
  static Threads calling;
  return calling;
}

/// Where a part starts, if that many things are divided evenly.
inline std::size_t start_of_part(std::size_t part, std::size_t parts, std::size_t things) {
  return (part * things + parts / 2) / parts;
}

}  // namespace nashlag

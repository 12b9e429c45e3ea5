#pragma once

#include <exception>
#include <new>
#include <utility>

namespace nashlag {

/// Whether a search is asking the game on this thread, so that a refusal costs nothing.
inline thread_local bool is_searching = false;

/// False if `call` says so, or if the game's code in it throws. A search visits points that play may never
/// reach, and a point that the game refuses fails only the runs that go there.
template <class Call>
bool answers(const Call& call) {
  struct Searching {
    bool before = std::exchange(is_searching, true);
    ~Searching() { is_searching = before; }
  } const searching;
  try {
    return call();
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception&) {
    return false;
  }
}

}  // namespace nashlag

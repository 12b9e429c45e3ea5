#pragma once

#include <exception>
#include <new>
#include <system_error>
#include <utility>

namespace nashlag {

/// As when memory, threads or files give out. That says nothing of a game or a run, so no result may rest on
/// it.
inline bool is_machine_fault(const std::exception& fault) {
  return dynamic_cast<const std::bad_alloc*>(&fault) != nullptr ||
         dynamic_cast<const std::system_error*>(&fault) != nullptr;
}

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
  } catch (const std::exception& fault) {
    if (is_machine_fault(fault)) throw;
    return false;
  }
}

}  // namespace nashlag

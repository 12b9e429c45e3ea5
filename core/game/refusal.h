#pragma once

#include <exception>
#include <new>

namespace nashlag {

/// False if `call` says so, or if the game's code in it throws. A search visits points that play may never
/// reach, and a point that the game refuses fails only the runs that go there.
template <class Call>
bool answers(const Call& call) {
  try {
    return call();
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception&) {
    return false;
  }
}

}  // namespace nashlag

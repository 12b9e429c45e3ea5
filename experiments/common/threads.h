// The only place that starts threads.
#pragma once

#include <sched.h>

#include <cstddef>
#include <functional>
#include <memory>

#include "core/math/threads.h"

namespace nashlag {

/// OMP_THREAD_LIMIT, or a vast number.
std::size_t thread_limit();

/// Under OMP_PLACES or OMP_PROC_BIND, OpenMP binds each of its threads to one place, and a thread or a program
/// inherits that. While this lives, what the calling thread starts may run on all places.
class OnAllPlaces {
 public:
  OnAllPlaces();
  OnAllPlaces(const OnAllPlaces&) = delete;
  OnAllPlaces& operator=(const OnAllPlaces&) = delete;
  ~OnAllPlaces();

 private:
  cpu_set_t before_ = {};
  bool is_widened_;
};

/// Calls `work` once on each of that many threads, and rethrows the first exception. One thread is the calling
/// one. With more, the calling thread waits, and calls `while_waiting` every `kPatience`.
void on_threads(std::size_t threads, const std::function<void()>& work,
                const std::function<void()>& while_waiting = {});

/// Calls `visit` with each index below `count`, in no fixed order.
void for_each_index(std::size_t count, std::size_t threads, const std::function<void(std::size_t)>& visit);

/// The calling thread and `count` - 1 more, for work of a few microseconds. They start when they are first
/// needed.
std::unique_ptr<Threads> make_threads(std::size_t count);

}  // namespace nashlag

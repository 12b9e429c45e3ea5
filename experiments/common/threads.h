// The only place that starts threads.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>

#include "core/math/threads.h"

namespace nashlag {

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

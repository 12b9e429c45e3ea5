// The only place that starts OpenMP threads.
#pragma once

#include <cstddef>
#include <functional>

namespace nashlag {

/// Calls `work` once on each of that many threads, and rethrows the first exception. One thread is the calling
/// one. With more, the calling thread waits, and calls `while_waiting` every `kPatience`.
void on_threads(std::size_t threads, const std::function<void()>& work,
                const std::function<void()>& while_waiting = {});

/// Calls `visit` with each index below `count`, in no fixed order.
void for_each_index(std::size_t count, std::size_t threads, const std::function<void(std::size_t)>& visit);

}  // namespace nashlag

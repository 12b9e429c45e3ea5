#include "experiments/common/threads.h"

#include <algorithm>
#include <atomic>
#include <future>

#include "experiments/common/listener.h"

namespace nashlag {
namespace {

void run_parallel_region(std::size_t threads, const std::function<void()>& work) {
  std::atomic<bool> failed = false;
  std::exception_ptr fault;
#pragma omp parallel num_threads(threads)
  try {
    work();
  } catch (...) {
    if (!failed.exchange(true)) fault = std::current_exception();
  }
  if (fault) std::rethrow_exception(fault);
}

}  // namespace

void on_threads(std::size_t threads, const std::function<void()>& work,
                const std::function<void()>& while_waiting) {
  // Even a region of one thread would make a user's own regions nested.
  if (threads <= 1) return work();
  // GNU OpenMP keeps idle threads for each thread that has started a region, and in a forked child it waits
  // for them for good. A new thread has none, and its own end with it.
  std::future<void> region = std::async(std::launch::async, [&] { run_parallel_region(threads, work); });
  while (while_waiting && region.wait_for(kPatience) != std::future_status::ready) while_waiting();
  region.get();
}

void for_each_index(std::size_t count, std::size_t threads, const std::function<void(std::size_t)>& visit) {
  std::atomic<std::size_t> next = 0;
  on_threads(std::min(threads, count), [&] {
    for (std::size_t index = next++; index < count; index = next++) visit(index);
  });
}

}  // namespace nashlag

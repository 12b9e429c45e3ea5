#include "experiments/common/threads.h"

#include <omp.h>

#include <algorithm>
#include <atomic>
#include <future>
#include <span>
#include <thread>
#include <utility>
#include <vector>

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

/// Waking a thread that sleeps takes longer than an iteration, so at first this keeps the core.
template <class Condition>
void wait_until(const Condition& holds) {
  constexpr std::size_t kSpins = 20'000;
  constexpr std::size_t kYields = 2'000;
  for (std::size_t tries = 0; !holds(); ++tries) {
    if (tries > kSpins + kYields) {
      std::this_thread::sleep_for(std::chrono::microseconds(200));
    } else if (tries > kSpins) {
      std::this_thread::yield();
    }
  }
}

/// Each part has its own helper, whose cache holds it. If a helper is late, as on a busy machine, the calling
/// thread takes its part rather than wait.
class WaitingThreads final : public Threads {
 public:
  explicit WaitingThreads(std::size_t count) : count_(count) {}

  std::size_t count() const override { return count_; }

 private:
  struct alignas(64) Helper {
    enum State { kIdle, kOffered, kBusy };

    void start() try {
      const OnAllPlaces unbound;
      thread = std::jthread(std::bind_front(&Helper::serve, this));
    } catch (const std::system_error& refusal) {
      throw std::system_error(refusal.code(), "cannot start a thread, so lower --threads");
    }

    void serve(const std::stop_token& stop) {
      while (!stop.stop_requested()) {
        wait_until([&] { return state.load(std::memory_order_relaxed) == kOffered || stop.stop_requested(); });
        take_part();
      }
    }

    void take_part() {
      if (State offered = kOffered; !state.compare_exchange_strong(offered, kBusy)) return;
      try {
        (*part)(number);
      } catch (...) {
        fault = std::current_exception();
      }
      state.store(kIdle, std::memory_order_release);
    }

    std::atomic<State> state = kIdle;
    const Part* part = nullptr;
    std::size_t number = 0;
    std::exception_ptr fault;
    std::jthread thread;
  };

  /// The first of them has no thread of its own.
  void run_parts(std::size_t parts, const Part& part) override {
    while (helpers_.size() < parts) {
      Helper& helper = *helpers_.emplace_back(std::make_unique<Helper>());
      helper.number = helpers_.size() - 1;
      if (helper.number > 0) helper.start();
    }
    const auto used = std::span(helpers_).first(parts);
    for (const auto& helper : used) {
      helper->part = &part;
      helper->state.store(Helper::kOffered, std::memory_order_release);
    }
    for (const auto& helper : used) helper->take_part();
    for (const auto& helper : used) wait_until([&] { return helper->state == Helper::kIdle; });
    for (const auto& helper : used) {
      if (helper->fault) std::rethrow_exception(std::exchange(helper->fault, nullptr));
    }
  }

  std::size_t count_;
  std::vector<std::unique_ptr<Helper>> helpers_;
};

}  // namespace

std::size_t thread_limit() { return omp_get_thread_limit(); }

OnAllPlaces::OnAllPlaces()
    : is_widened_(omp_get_num_places() > 0 && sched_getaffinity(0, sizeof before_, &before_) == 0) {
  if (!is_widened_) return;
  cpu_set_t all = before_;
  for (int place = 0; place < omp_get_num_places(); ++place) {
    std::vector<int> cores(omp_get_place_num_procs(place));
    omp_get_place_proc_ids(place, cores.data());
    for (const int core : cores) CPU_SET(core, &all);
  }
  sched_setaffinity(0, sizeof all, &all);
}

OnAllPlaces::~OnAllPlaces() {
  if (is_widened_) sched_setaffinity(0, sizeof before_, &before_);
}

std::unique_ptr<Threads> make_threads(std::size_t count) { return std::make_unique<WaitingThreads>(count); }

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

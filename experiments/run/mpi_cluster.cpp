#include "experiments/run/mpi_cluster.h"

#ifdef NASHLAG_HAS_MPI

#include <mpi.h>

#include <atomic>
#include <future>
#include <mutex>
#include <thread>

#include "experiments/common/files.h"
#include "experiments/run/mpi_groups.h"
#include "experiments/store/record.h"

namespace nashlag {
namespace {

enum Tag { kPlanTag, kAskTag, kJobTag, kResultsTag, kLeavingTag };

struct Message {
  int sender;
  int tag;
  std::string bytes;
};

void send_message(MPI_Comm group, int rank, Tag tag, const std::string& bytes = {}) {
  MPI_Send(bytes.data(), static_cast<int>(bytes.size()), MPI_BYTE, rank, tag, group);
}

/// Sleeps between looks, since a blocking receive would spin on a core that has runs to compute.
std::optional<Message> receive_message(MPI_Comm group, const std::function<bool()>& give_up) {
  MPI_Status status;
  for (int looks = 0, found = 0;; ++looks) {
    MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, group, &found, &status);
    if (found != 0) break;
    if (give_up()) return std::nullopt;
    if (looks > 2) std::this_thread::sleep_for(std::chrono::microseconds(std::min(20 * looks, 1000)));
  }
  int size = 0;
  MPI_Get_count(&status, MPI_BYTE, &size);
  Message message{status.MPI_SOURCE, status.MPI_TAG, std::string(size, '\0')};
  MPI_Recv(message.bytes.data(), size, MPI_BYTE, message.sender, message.tag, group, MPI_STATUS_IGNORE);
  return message;
}

std::string encode_order(const Plan& plan) {
  std::string bytes;
  append_bytes(plan.fingerprint(), bytes);
  append_bytes(plan.fresh ? plan.seeds.size() : 0, bytes);
  for (std::size_t c = 0; plan.fresh && c < plan.cells.size(); ++c) append_bytes(plan.cells[c].number, bytes);
  return bytes;
}

Order decode_order(std::string_view bytes) {
  Order order{take_bytes<Digest>(bytes), take_bytes<std::size_t>(bytes)};
  while (!bytes.empty()) order.chosen.push_back(take_bytes<std::size_t>(bytes));
  return order;
}

class RemoteQueue final : public JobQueue {
 public:
  RemoteQueue(MPI_Comm group, Listener& listener) : group_(group), listener_(listener) {}

  Job next_job() override {
    const std::lock_guard lock(mutex_);
    send_message(group_, 0, kAskTag);
    const std::optional<Message> reply = receive_message(group_, [&] { return listener_.wants_stop(); });
    Job job;
    if (!reply) return job;
    for (std::string_view rest = reply->bytes; !rest.empty();) job.push_back(take_bytes<std::size_t>(rest));
    return job;
  }

  void advanced(const Job& /*job*/, std::uint32_t /*iterations*/) override {}

  void hand_in(const Job& job, std::vector<RunResult> results) override {
    std::string bytes;
    for (std::size_t i = 0; i < job.size(); ++i) {
      append_bytes(job[i], bytes);
      append_record({}, 0, results[i], bytes);
    }
    const std::lock_guard lock(mutex_);
    send_message(group_, 0, kResultsTag, bytes);
  }

 private:
  MPI_Comm group_;
  Listener& listener_;
  std::mutex mutex_;
};

void answer(MPI_Comm group, const Message& message, JobQueue& queue, const Plan& plan) {
  if (message.tag == kAskTag) {
    std::string bytes;
    for (const std::size_t run : queue.next_job()) append_bytes(run, bytes);
    send_message(group, message.sender, kJobTag, bytes);
    return;
  }
  Job job;
  std::vector<RunResult> results;
  for (std::string_view rest = message.bytes; !rest.empty();) {
    job.push_back(take_bytes<std::size_t>(rest));
    std::optional<RunResult> result = take_record(rest);
    if (!result) throw std::runtime_error("rank " + std::to_string(message.sender) + " sent a damaged result");
    results.push_back(std::move(*result));
  }
  queue.advanced(job, plan.recorded.back());
  queue.hand_in(job, std::move(results));
}

class MpiCluster final : public Cluster {
 public:
  MpiCluster(MPI_Comm group, const Neighbours& neighbours, Listener& listener)
      : group_(group), listener_(listener) {
    MPI_Comm_rank(group_, &rank_);
    MPI_Comm_size(group_, &ranks_);
    neighbours_ = neighbours;
  }

  MpiCluster(const MpiCluster&) = delete;
  MpiCluster& operator=(const MpiCluster&) = delete;

  /// A rank that leaves in mid-work does not finalize, which makes the launcher end the others.
  ~MpiCluster() override {
    if (is_head() && !in_mid_work_) announce({});
    if (!in_mid_work_) MPI_Finalize();
  }

  bool is_head() const override { return rank_ == 0; }
  std::size_t ranks() const override { return ranks_; }

  void lead(JobQueue& queue, const Plan& plan, const std::function<void()>& own_work) override {
    announce(encode_order(plan));
    in_mid_work_ = true;
    std::atomic<bool> faulted = false;
    auto serving = std::async(std::launch::async, [&] {
      for (int present = ranks_ - 1; present > 0;) {
        const auto message = receive_message(group_, [&] { return faulted || listener_.wants_stop(); });
        if (!message) return false;
        message->tag == kLeavingTag ? void(--present) : answer(group_, *message, queue, plan);
      }
      return true;
    });
    try {
      own_work();
    } catch (...) {
      faulted = true;
      throw;
    }
    in_mid_work_ = !serving.get();
  }

  std::optional<Order> await_order() override {
    const std::optional<Message> message = receive_message(group_, [] { return false; });
    in_mid_work_ = message && !message->bytes.empty();
    return in_mid_work_ ? std::optional(decode_order(message->bytes)) : std::nullopt;
  }

  void follow(const std::function<void(JobQueue&)>& own_work) override {
    RemoteQueue queue(group_, listener_);
    own_work(queue);
    if (listener_.wants_stop()) throw std::runtime_error("rank " + std::to_string(rank_) + " was stopped");
    send_message(group_, 0, kLeavingTag);
    in_mid_work_ = false;
  }

 private:
  void announce(const std::string& order) const {
    for (int rank = 1; rank < ranks_; ++rank) send_message(group_, rank, kPlanTag, order);
  }

  MPI_Comm group_;
  Listener& listener_;
  int rank_ = 0;
  int ranks_ = 1;
  bool in_mid_work_ = false;
};

}  // namespace

Launcher::Protocol mpi_protocol() {
#ifdef OPEN_MPI
  return Launcher::Protocol::kPmix;
#else
  return Launcher::Protocol::kPmi;
#endif
}

bool mpi_would_abort([[maybe_unused]] const Launcher& launcher) {
#ifdef OPEN_MPI
  // Under Slurm's PMI-2, Open MPI needs a plug-in that only some sites build. Its tool interface lists the
  // plug-ins before MPI is started.
  if (!launcher.in_slurm_step || launcher.protocol != Launcher::Protocol::kPmi) return false;
  int provided = 0;
  int index = 0;
  if (MPI_T_init_thread(MPI_THREAD_SERIALIZED, &provided) != MPI_SUCCESS) return true;
  return MPI_T_cvar_get_index("pmix_s2_major_version", &index) != MPI_SUCCESS &&
         MPI_T_cvar_get_index("pmix_cray_major_version", &index) != MPI_SUCCESS;
#else
  return false;
#endif
}

std::unique_ptr<Cluster> start_mpi(const ClusterJob& job, std::size_t tasks, Listener& listener) {
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided);
  if (provided < MPI_THREAD_SERIALIZED) throw std::runtime_error("this MPI lacks MPI_THREAD_SERIALIZED");
  int ranks = 0;
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  if (ranks == 1 && tasks > 1) {
    MPI_Finalize();
    return nullptr;
  }
  const Neighbours neighbours = count_neighbours();
  return std::make_unique<MpiCluster>(group_for(job), neighbours, listener);
}

}  // namespace nashlag

#endif

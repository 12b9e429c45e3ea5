#include "experiments/run/mpi_cluster.h"

#ifdef NASHLAG_HAS_MPI

#include <mpi.h>

#include <atomic>
#include <future>
#include <mutex>
#include <set>
#include <thread>

#include "experiments/common/files.h"
#include "experiments/common/threads.h"
#include "experiments/run/mpi_groups.h"
#include "experiments/store/record.h"

namespace nashlag {
namespace {

enum Tag { kPlanTag, kAskTag, kJobTag, kResultsTag, kLeavingTag, kReadTag, kPieceTag, kWriteTag, kStopTag };

/// After a stop, a rank that says nothing for this long is taken to be dead.
constexpr double kSecondsOfSilence = 30;

struct RankMessage {
  int sender;
  int tag;
  std::string bytes;
};

void send_message(MPI_Comm group, int rank, Tag tag, const std::string& bytes = {}) {
  MPI_Send(bytes.data(), static_cast<int>(bytes.size()), MPI_BYTE, rank, tag, group);
}

/// Sleeps between looks, since a blocking receive would spin on a core that has runs to compute.
std::optional<RankMessage> receive_message(MPI_Comm group, int tag, const std::function<bool()>& give_up) {
  MPI_Status status;
  for (int looks = 0, found = 0;; ++looks) {
    MPI_Iprobe(MPI_ANY_SOURCE, tag, group, &found, &status);
    if (found != 0) break;
    if (give_up()) return std::nullopt;
    if (looks > 2) std::this_thread::sleep_for(std::chrono::microseconds(std::min(20 * looks, 1000)));
  }
  int size = 0;
  MPI_Get_count(&status, MPI_BYTE, &size);
  RankMessage message{status.MPI_SOURCE, status.MPI_TAG, std::string(size, '\0')};
  MPI_Recv(message.bytes.data(), size, MPI_BYTE, message.sender, message.tag, group, MPI_STATUS_IGNORE);
  return message;
}

std::string encode_order(const Plan& plan) {
  std::string bytes;
  append_bytes(plan.fingerprint(), bytes);
  append_bytes(plan.fresh ? plan.seeds.size() : 0, bytes);
  append_bytes(plan.searches.size(), bytes);
  for (const Search& search : plan.searches) {
    append_bytes(std::array{search.points.size(), search.axes.size()}, bytes);
    for (const SearchPoint& point : search.points) {
      for (const double value : point) append_bytes(value, bytes);
    }
  }
  for (std::size_t c = 0; plan.fresh && c < plan.cells.size(); ++c) append_bytes(plan.cells[c].number, bytes);
  return bytes;
}

Order decode_order(std::string_view bytes) {
  Order order{take_bytes<Digest>(bytes), take_bytes<std::size_t>(bytes)};
  order.points.resize(take_bytes<std::size_t>(bytes));
  for (std::vector<SearchPoint>& points : order.points) {
    const auto [count, axes] = take_bytes<std::array<std::size_t, 2>>(bytes);
    points.assign(count, SearchPoint(axes));
    for (SearchPoint& point : points) {
      for (double& value : point) value = take_bytes<double>(bytes);
    }
  }
  while (!bytes.empty()) order.chosen.push_back(take_bytes<std::size_t>(bytes));
  return order;
}

std::string encode_job(const Job& job) {
  std::string bytes;
  append_bytes(job.size(), bytes);
  for (const std::size_t run : job) append_bytes(run, bytes);
  return bytes;
}

Job take_job(std::string_view& bytes) {
  Job job(take_bytes<std::size_t>(bytes));
  for (std::size_t& run : job) run = take_bytes<std::size_t>(bytes);
  return job;
}

/// Only the head touches the output folder, so checkpoints travel through it too.
class RemoteQueue final : public JobQueue {
 public:
  RemoteQueue(MPI_Comm group, Listener& listener) : group_(group), listener_(listener) {}

  Assignment next() override {
    const std::string reply = ask(kAskTag, encode_job({}), kJobTag);
    std::string_view rest = reply;
    return reply.empty() ? Assignment() : Assignment{take_job(rest), take_bytes<std::uint32_t>(rest)};
  }

  /// The head hears of it with the results.
  void advanced(const Job& job, std::uint32_t iterations) override {
    const std::lock_guard lock(mutex_);
    iterations_[job] += iterations;
  }

  void hand_in(const Job& job, std::vector<RunResult> results) override {
    std::string bytes = encode_job(job);
    for (const RunResult& result : results) append_record({}, 0, result, bytes);
    const std::lock_guard lock(mutex_);
    append_bytes(iterations_[job], bytes);
    iterations_.erase(job);
    send_message(group_, 0, kResultsTag, bytes);
  }

  std::string read_checkpoint(const Job& job, std::size_t offset) override {
    std::string bytes = encode_job(job);
    append_bytes(offset, bytes);
    return ask(kReadTag, bytes, kPieceTag);
  }

  void write_checkpoint(const Job& job, const Piece& piece) override {
    std::string bytes = encode_job(job);
    append_bytes(std::array<std::uint32_t, 3>{piece.k, piece.first ? 1U : 0U, piece.last ? 1U : 0U}, bytes);
    const std::lock_guard lock(mutex_);
    send_message(group_, 0, kWriteTag, bytes.append(piece.bytes));
  }

  bool stopping() override {
    const std::lock_guard lock(mutex_);
    return stopping_ = stopping_ || receive_message(group_, kStopTag, [] { return true; });
  }

 private:
  /// Empty if the head has died.
  std::string ask(Tag question, const std::string& bytes, Tag answer) {
    const std::lock_guard lock(mutex_);
    send_message(group_, 0, question, bytes);
    const Stopwatch silence;
    const auto give_up = [&] { return listener_.wants_stop() && silence.seconds() > kSecondsOfSilence; };
    return receive_message(group_, answer, give_up).value_or(RankMessage()).bytes;
  }

  MPI_Comm group_;
  Listener& listener_;
  std::mutex mutex_;
  std::map<Job, std::uint32_t> iterations_;
  bool stopping_ = false;
};

void answer(MPI_Comm group, const RankMessage& message, HeadQueue& queue) {
  if (message.tag == kStopTag) return queue.stop();
  std::string_view rest = message.bytes;
  const Job job = take_job(rest);
  if (message.tag == kAskTag) {
    const Assignment next = queue.next();
    std::string bytes = encode_job(next.job);
    append_bytes(next.saved, bytes);
    send_message(group, message.sender, kJobTag, bytes);
  } else if (message.tag == kReadTag) {
    send_message(group, message.sender, kPieceTag, queue.read_checkpoint(job, take_bytes<std::size_t>(rest)));
  } else if (message.tag == kWriteTag) {
    const auto [k, first, last] = take_bytes<std::array<std::uint32_t, 3>>(rest);
    queue.write_checkpoint(job, {k, first != 0, last != 0, rest});
  } else {
    std::vector<RunResult> results;
    while (results.size() < job.size()) {
      std::optional<RunResult> result = take_record(rest);
      if (!result)
        throw std::runtime_error("rank " + std::to_string(message.sender) + " sent a damaged result");
      results.push_back(std::move(*result));
    }
    queue.advanced(job, take_bytes<std::uint32_t>(rest));
    queue.hand_in(job, std::move(results));
  }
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

  void lead(HeadQueue& queue, const Plan& plan, const std::function<void()>& own_work) override {
    announce(encode_order(plan));
    in_mid_work_ = true;
    std::atomic<bool> faulted = false;
    auto serving = [&] {
      const OnAllPlaces unbound;
      return std::async(std::launch::async, [&] { return serve(queue, faulted); });
    }();
    try {
      own_work();
    } catch (...) {
      faulted = true;
      throw;
    }
    in_mid_work_ = !serving.get();
  }

  std::optional<Order> await_order() override {
    std::optional<RankMessage> message;
    // A stop may have crossed this rank's leaving.
    while (!message || message->tag != kPlanTag)
      message = receive_message(group_, MPI_ANY_TAG, [] { return false; });
    in_mid_work_ = !message->bytes.empty();
    return in_mid_work_ ? std::optional(decode_order(message->bytes)) : std::nullopt;
  }

  void follow(const std::function<void(JobQueue&)>& own_work) override {
    RemoteQueue queue(group_, listener_);
    own_work(queue);
    if (listener_.wants_stop()) send_message(group_, 0, kStopTag);
    send_message(group_, 0, kLeavingTag);
    in_mid_work_ = false;
  }

 private:
  /// Until all other ranks have left, or else it returns false. At a stop they first send their checkpoints.
  bool serve(HeadQueue& queue, const std::atomic<bool>& faulted) {
    std::set<int> present;
    for (int rank = 1; rank < ranks_; ++rank) present.insert(rank);
    std::optional<Stopwatch> silence;  // From the stop on.
    const auto give_up = [&] {
      if (!silence && (listener_.wants_stop() || queue.stopping())) {
        queue.stop();
        for (const int rank : present) send_message(group_, rank, kStopTag);
        silence.emplace();
      }
      return faulted || (silence && silence->seconds() > kSecondsOfSilence);
    };
    while (!present.empty()) {
      const auto message = give_up() ? std::nullopt : receive_message(group_, MPI_ANY_TAG, give_up);
      if (!message) return false;
      message->tag == kLeavingTag ? void(present.erase(message->sender)) : answer(group_, *message, queue);
      if (silence) silence.emplace();
    }
    return true;
  }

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

// A temporary folder in which the real program is run.
#pragma once

#include <sys/types.h>

#include <filesystem>
#include <map>

#include "tests/support/check.h"

namespace nashlag::test {

using Words = std::vector<std::string>;
using CsvRecord = std::map<std::string, std::string>;

/// Two firms, 8 cells and 5 seeds, in a few milliseconds.
inline constexpr const char* kSmallStudy = R"({
  "game": {"type": "cournot", "intercept": 2, "slope": 1, "costs": [0.2, 0.4], "capacity": 1},
  "iterations": 2000, "seeds": 5,
  "methods": [{"type": "rpg", "step": {"scale": [1, 2, 3]}}, {"type": "gold"}],
  "delays": [{"type": "uniform", "max": 20}, {"type": "power", "scale": 2, "exponent": 0.5}]})";

struct Outcome {
  int status;  ///< 128 plus the signal, if one ended it.
  std::string out;
  std::string err;
};

class Sandbox {
 public:
  /// Holds `kSmallStudy` as study.json. Its path has a space and a quote in it.
  Sandbox();
  Sandbox(const Sandbox&) = delete;
  Sandbox& operator=(const Sandbox&) = delete;
  ~Sandbox();

  std::filesystem::path path(const std::string& name = "") const { return root_ / name; }
  void write(const std::string& name, const std::string& bytes) const;
  std::string read(const std::string& name) const;
  bool has(const std::string& name) const { return std::filesystem::exists(path(name)); }

  /// `before` are the words of a launcher.
  pid_t start(const Words& arguments, const Words& before = {}) const;
  Outcome wait(pid_t child) const;
  Outcome call(const Words& arguments, const Words& before = {}) const {
    return wait(start(arguments, before));
  }
  /// Runs study.json into `out`, without a report.
  static Words run_words(const std::string& out, const Words& more = {});
  Outcome run(const std::string& out, const Words& more = {}) const { return call(run_words(out, more)); }
  /// The whole records in the log. Its size does not tell: it grows during a write, which a kill cuts short.
  std::size_t stored_runs(const std::string& out) const;
  /// Returns once a job has stored its first batch.
  void await_stored_runs(const std::string& out) const;

  std::vector<CsvRecord> csv(const std::string& name) const;
  /// The CSV files of an output folder, end to end.
  std::string tables(const std::string& out) const;
  double manifest(const std::string& out, const std::string& key) const;

 private:
  std::filesystem::path root_;
};

/// The arguments that make `kSmallStudy` take about a second, in many batches.
#ifdef NASHLAG_SANITIZED
inline const Words kLonger = {"--set", "iterations=500", "--set", "seeds=200"};
#else
inline const Words kLonger = {"--set", "iterations=2e4", "--set", "seeds=200"};
#endif

inline const Words kFaultyDisk = {"env", "LD_PRELOAD=" NASHLAG_FAULTY_DISK,
                                  "ASAN_OPTIONS=verify_asan_link_order=0"};

/// On loopback only. Open MPI keeps memory at exit, which is not ours to report.
inline const Words kThreeRanks = {"env",
                                  "ASAN_OPTIONS=detect_leaks=0",
                                  "mpirun",
                                  "--allow-run-as-root",
                                  "--oversubscribe",
                                  "--bind-to",
                                  "none",
                                  "--mca",
                                  "pml",
                                  "ob1",
                                  "--mca",
                                  "btl",
                                  "self,tcp",
                                  "--mca",
                                  "btl_tcp_if_include",
                                  "lo",
                                  "--mca",
                                  "oob_tcp_if_include",
                                  "lo",
                                  "-n",
                                  "3"};
/// After a launcher's words, these make each rank write its process id into a file such as rank-0.
inline const Words kNotingIds = {"sh", "-c", R"(echo $$ > "rank-$OMPI_COMM_WORLD_RANK"; exec "$@")", "sh"};

Words operator+(Words a, const Words& b);

}  // namespace nashlag::test

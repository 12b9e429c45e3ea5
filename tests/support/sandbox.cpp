#include "tests/support/sandbox.h"

#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <thread>

#include "experiments/common/files.h"
#include "experiments/common/json.h"
#include "experiments/read/series/sheet.h"
#include "experiments/store/record.h"
#include "nashlag/input.h"

namespace nashlag::test {

Words operator+(Words a, const Words& b) {
  a.insert(a.end(), b.begin(), b.end());
  return a;
}

Sandbox::Sandbox() {
  std::string pattern = std::filesystem::temp_directory_path() / "nashlag's test XXXXXX";
  REQUIRE(mkdtemp(pattern.data()) != nullptr);
  root_ = pattern;
  write("study.json", kSmallStudy);
}

Sandbox::~Sandbox() {
  std::error_code ignored;
  std::filesystem::remove_all(root_, ignored);
}

void Sandbox::write(const std::string& name, const std::string& bytes) const {
  std::filesystem::create_directories(path(name).parent_path());
  write_bytes(path(name), bytes);
}

std::string Sandbox::read(const std::string& name) const { return read_bytes(path(name)); }

pid_t Sandbox::start(const Words& arguments, const Words& before) const {
  Words words = before + Words{NASHLAG_PROGRAM} + arguments;
  std::vector<char*> pointers;
  for (std::string& word : words) pointers.push_back(word.data());
  pointers.push_back(nullptr);
  const pid_t child = fork();
  if (child != 0) return child;
  if (chdir(root_.c_str()) != 0) _exit(126);
  dup2(open("/dev/null", O_RDONLY), STDIN_FILENO);
  for (const int stream : {STDOUT_FILENO, STDERR_FILENO}) {
    dup2(creat(fmt::format(".{}-{}", getpid(), stream).c_str(), 0600), stream);
  }
  execvp(pointers[0], pointers.data());
  _exit(127);
}

Outcome Sandbox::wait(pid_t child) const {
  int status = 0;
  REQUIRE(waitpid(child, &status, 0) == child);
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), read(fmt::format(".{}-1", child)),
          read(fmt::format(".{}-2", child))};
}

Words Sandbox::run_words(const std::string& out, const Words& more) {
  return Words{"run", "study.json", "--no-report", "--out", out} + more;
}

std::size_t Sandbox::stored_runs(const std::string& out) const {
  const std::string log = out + "/nashlag-store/runs.log";
  const std::string bytes = has(log) ? read(log) : "";
  std::size_t count = 0;
  for (std::string_view rest = bytes; take_record(rest);) ++count;
  return count;
}

void Sandbox::await_stored_runs(const std::string& out) const {
  for (int looks = 0; stored_runs(out) < kLanes; ++looks) {
    if (looks > 100'000) FAIL("no run was stored");
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
}

std::vector<CsvRecord> Sandbox::csv(const std::string& name) const {
  const std::vector<SheetRow> rows = parse_sheet(read(name), ',').rows;
  std::vector<CsvRecord> records;
  for (const SheetRow& row : std::span(rows).subspan(1)) {
    REQUIRE(row.cells.size() == rows[0].cells.size());
    CsvRecord& record = records.emplace_back();
    for (std::size_t i = 0; i < row.cells.size(); ++i) record[rows[0].cells[i]] = row.cells[i];
  }
  return records;
}

std::string Sandbox::tables(const std::string& out) const {
  std::string all = read(out + "/runs.csv") + read(out + "/cells.csv") + read(out + "/curves.csv") +
                    read(out + "/comparisons.csv");
  for (const char* name :
       {"/tuned.csv", "/tuned_runs.csv", "/tuned_curves.csv", "/claims.csv", "/claims_by_game.csv",
        "/actions.csv", "/players.csv", "/tuned_actions.csv", "/tuned_players.csv"})
    all += has(out + name) ? read(out + name) : "";
  return all;
}

double Sandbox::manifest(const std::string& out, const std::string& key) const {
  const Value root = parse_json(read(out + "/manifest.json"), "manifest.json");
  return Input(root, "manifest.json")[key].number();
}

}  // namespace nashlag::test

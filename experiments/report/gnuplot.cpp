#include "experiments/report/gnuplot.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <deque>
#include <set>
#include <thread>

#include "experiments/common/shipped.h"
#include "experiments/common/threads.h"
#include "experiments/report/picture.h"

namespace nashlag {
namespace {

namespace fs = std::filesystem;

/// Collects what gnuplot prints, for the listener.
class Remarks {
 public:
  Remarks() { fcntl(descriptor_, F_SETFL, O_APPEND); }
  Remarks(const Remarks&) = delete;
  Remarks& operator=(const Remarks&) = delete;
  ~Remarks() { close(descriptor_); }

  int descriptor() const { return descriptor_; }

  void pass_on(Listener& listener) const {
    std::string text(4096, '\0');
    text.resize(std::max<ssize_t>(pread(descriptor_, text.data(), text.size(), 0), 0));
    text.erase(text.find_last_not_of(" \n") + 1);
    if (!text.empty()) listener.tell(text);
  }

 private:
  int descriptor_ = memfd_create("gnuplot", MFD_CLOEXEC);
};

/// With no shell, and from inside the folder. gnuplot enters that by a descriptor, so that no path is read as a
/// command; `posix_spawn` could change the folder itself only from glibc 2.29 on. 0 without gnuplot.
pid_t start_gnuplot(const fs::path& folder, const std::string& script, const Remarks& remarks) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (const int output : {STDOUT_FILENO, STDERR_FILENO})
    posix_spawn_file_actions_adddup2(&actions, remarks.descriptor(), output);
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&actions, 3, folder.c_str(), O_RDONLY | O_DIRECTORY, 0);
  std::array<std::string, 5> words = {"gnuplot", "--default-settings", "-e",
                                      "cd '/proc/self/fd/3'; wants_tex = 1", script};
  std::array<char*, words.size() + 1> arguments = {};
  std::ranges::transform(words, arguments.begin(), [](std::string& word) { return word.data(); });
  pid_t child = 0;
  const OnAllPlaces unbound;
  const int fault = posix_spawnp(&child, arguments[0], &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  return fault == 0 ? child : 0;
}

enum class DrawingEnd { kWell, kFailed, kTooSlow };

/// Where SIGCHLD is ignored or handled by others, the wait ends with the child but has no status. Its pictures
/// are checked in any case.
DrawingEnd await_drawing(pid_t child, std::chrono::milliseconds limit) {
  const auto deadline = std::chrono::steady_clock::now() + limit;
  int status = 0;
  pid_t ended = 0;
  while ((ended = waitpid(child, &status, WNOHANG)) == 0 && std::chrono::steady_clock::now() < deadline)
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  if (ended != 0) return status == 0 ? DrawingEnd::kWell : DrawingEnd::kFailed;
  kill(child, SIGKILL);
  waitpid(child, &status, 0);
  return DrawingEnd::kTooSlow;
}

/// False if one of its names is taken by a file that is not ours.
bool write_sources(Folder& folder, const Figure& figure) {
  const std::string stem = "figures/" + figure.name;
  const auto claimed = [&](const char* kind) {
    return folder.claim(stem + kind) && folder.claim(stem + std::string(drawn_as(kind)));
  };
  return std::all_of(kPictureKinds.begin(), kPictureKinds.end(), claimed) &&
         folder.write(stem + ".csv", figure.data) && folder.write(stem + ".gp", figure.script);
}

/// Keeps each of a figure's pictures that is whole, whatever became of the others, and returns its SVG.
std::string collect_pictures(Folder& folder, const Figure& figure, std::set<std::string>& lacking) {
  std::string svg;
  for (const std::string kind : kPictureKinds) {
    const fs::path path = folder.path() / fmt::format("figures/{}{}", figure.name, drawn_as(kind));
    std::optional<std::string> picture = finished_picture(fs::exists(path) ? read_bytes(path) : "", kind);
    fs::remove(path);
    if (!picture) {
      lacking.insert(kind == ".art.pdf" ? ".tex" : kind);
      continue;
    }
    if (kind == ".tex")
      picture = portable_tex(*picture, figure.name, figure.font_size > 0 ? figure.font_size : 8);
    folder.write(fmt::format("figures/{}{}", figure.name, kind), *picture);
    if (kind == ".svg") svg = *picture;
  }
  return svg;
}

}  // namespace

std::vector<std::string> draw_figures(Folder& folder, const std::vector<Figure>& figures, std::size_t threads,
                                      Listener& listener, std::chrono::milliseconds limit) {
  const fs::path place = folder.path() / "figures";
  for (const ShippedFile& file : shipped_files()) {
    if (file.name.starts_with("plots/"))
      folder.write_editable("figures/" + fs::path(file.name).filename().string(), file.text);
  }
  std::vector<std::string> pictures(figures.size());
  std::deque<std::pair<std::size_t, pid_t>> drawing;
  std::set<std::string> lacking;
  bool unfinished = false;
  const auto finish_oldest = [&] {
    const auto [index, child] = drawing.front();
    drawing.pop_front();
    const auto allowed = limit * static_cast<int>(1 + figures[index].data.size() / 1'000'000);
    if (const DrawingEnd end = await_drawing(child, allowed); end != DrawingEnd::kWell) {
      listener.warn(fmt::format(
          "gnuplot could not finish {}{}", (place / (figures[index].name + ".gp")).string(),
          end == DrawingEnd::kTooSlow
              ? fmt::format(" within {} s, and was stopped", std::chrono::duration<double>(allowed).count())
              : ""));
      unfinished = true;
    }
    pictures[index] = collect_pictures(folder, figures[index], lacking);
  };
  const Remarks remarks;
  const pid_t trial = start_gnuplot(place, "/dev/null", remarks);
  const bool has_gnuplot = trial != 0 && await_drawing(trial, limit) == DrawingEnd::kWell;
  for (std::size_t i = 0; i < figures.size(); ++i) {
    if (!write_sources(folder, figures[i]) || !has_gnuplot) continue;
    if (drawing.size() >= threads) finish_oldest();
    // An older picture must not pass for the new one.
    for (const char* kind : kPictureKinds) fs::remove(place / (figures[i].name + kind));
    const pid_t child = start_gnuplot(place, figures[i].name + ".gp", remarks);
    if (child == 0) throw std::runtime_error("cannot start gnuplot");
    drawing.emplace_back(i, child);
  }
  while (!drawing.empty()) finish_oldest();
  remarks.pass_on(listener);
  if (!has_gnuplot) {
    listener.warn(
        "gnuplot was not found or does not start, so no figure is drawn; the tables are complete. "
        "Install it (Debian: gnuplot-nox), then use `nashlag report`, or repeat this command");
  }
  if (!lacking.empty()) {
    listener.warn(fmt::format(
        "some figures in {} lack their {} file: {}", place.string(), fmt::join(lacking, " or "),
        unfinished ? "their scripts stopped at the error above"
                   : "gnuplot needs its svg, pdfcairo, pngcairo and cairolatex terminals, and room on the "
                     "disk. A plot script that you edited under an earlier release draws no TeX"));
  }
  return pictures;
}

}  // namespace nashlag

#include <map>
#include <regex>

#include "experiments/common/files.h"
#include "tests/support/check.h"

namespace nashlag::test {
namespace {

namespace fs = std::filesystem;

/// A folder may include itself and those of a lower number.
const std::map<std::string, int> kLayers = {{"core/archive", 0},
                                            {"core/input", 0},
                                            {"core/math", 0},
                                            {"core/random", 1},
                                            {"core/sets", 2},
                                            {"core/game", 3},
                                            {"core/formula", 4},
                                            {"core/minimiser", 4},
                                            {"core/games", 5},
                                            {"core/solver", 5},
                                            {"core/feedback", 5},
                                            {"core/learning", 6},
                                            {"core/limits", 6},
                                            {"core/drift", 7},
                                            {"core/measures", 8},
                                            {"core/methods", 7},
                                            {"core/player", 7},
                                            {"core/simulation", 9},
                                            {"baselines", 9},
                                            {"experiments/common", 10},
                                            {"experiments/search", 11},
                                            {"experiments/plan", 12},
                                            {"experiments/read", 13},
                                            {"experiments/store", 13},
                                            {"experiments/run", 14},
                                            {"experiments/summary", 14},
                                            {"experiments/report", 15},
                                            {"experiments/sweep", 16},
                                            {"experiments/findings", 17},
                                            {"experiments/cli", 18}};

/// The folder that each public header belongs to.
const std::map<std::string, std::string> kPublicHeaders = {
    {"input", "core/input"},       {"lanes", "core/math"},
    {"schedule", "core/math"},     {"slice", "core/math"},
    {"sets", "core/sets"},         {"space", "core/sets"},
    {"game", "core/game"},         {"method", "core/learning"},
    {"player", "core/player"},     {"catalog", "experiments/common"},
    {"program", "experiments/cli"}};

/// Of a path as an include writes it. It throws for one that has no layer.
std::string folder_of(const fs::path& path) {
  if (path.parent_path().filename() == "nashlag") return kPublicHeaders.at(path.stem());
  return *path.begin() == "baselines" ? "baselines" : *path.begin() / *std::next(path.begin());
}

template <class Check>
void on_every_source(const Check& check) {
  for (const char* top : {"core", "baselines", "experiments"}) {
    for (const auto& file : fs::recursive_directory_iterator(fs::path(NASHLAG_SOURCE) / top)) {
      const fs::path path = file.path().lexically_relative(NASHLAG_SOURCE);
      const bool is_source = path.extension() == ".h" || path.extension() == ".cpp";
      CAPTURE(path);
      if (is_source && path != "experiments/main.cpp") check(folder_of(path), read_bytes(file.path()));
    }
  }
}

TEST_CASE("includes point one way") {
  const std::regex include("#include \"((core|baselines|experiments|nashlag)/[^\"]+)\"");
  on_every_source([&](const std::string& folder, const std::string& text) {
    for (std::sregex_iterator at(text.begin(), text.end(), include), end; at != end; ++at) {
      const std::string included = folder_of((*at)[1].str());
      CAPTURE(at->str());
      CHECK((included == folder || kLayers.at(included) < kLayers.at(folder)));
      // The solver knows no kind of game.
      CHECK((folder != "core/solver" || included != "core/formula"));
    }
  });
}

TEST_CASE("only the command line prints or handles signals") {
  const std::regex forbidden(R"(fmt::print|\bstd(out|err)\b|printf|<iostream>|\bsig(nal|action)\()");
  on_every_source([&](const std::string& folder, const std::string& text) {
    CHECK((folder == "experiments/cli" || !std::regex_search(text, forbidden)));
    // Elsewhere, the header serves only to signal another process.
    const bool has_header =
        text.find("<csignal>") != std::string::npos || text.find("<signal.h>") != std::string::npos;
    CHECK((folder == "experiments/cli" || !has_header || text.find(" kill(") != std::string::npos));
  });
}

}  // namespace
}  // namespace nashlag::test

#include <map>
#include <regex>

#include "experiments/common/files.h"
#include "tests/support/check.h"

namespace nashlag::test {
namespace {

namespace fs = std::filesystem;

/// A folder of experiments/ may include itself and those of a lower number.
const std::map<std::string, int> kLayers = {{"common", 0},   {"plan", 1},    {"read", 2},   {"store", 2},
                                            {"run", 3},      {"summary", 3}, {"report", 4}, {"sweep", 5},
                                            {"findings", 6}, {"cli", 7}};

template <class Check>
void on_every_source(const Check& check) {
  for (const auto& [folder, layer] : kLayers) {
    for (const auto& file : fs::recursive_directory_iterator(NASHLAG_SOURCE "/experiments/" + folder)) {
      CAPTURE(file.path());
      if (file.is_regular_file()) check(folder, read_bytes(file.path()));
    }
  }
}

TEST_CASE("includes point one way") {
  const std::regex include("#include \"experiments/(\\w+)/");
  on_every_source([&](const std::string& folder, const std::string& text) {
    for (std::sregex_iterator at(text.begin(), text.end(), include), end; at != end; ++at) {
      CAPTURE(at->str());
      CHECK(((*at)[1] == folder || kLayers.at((*at)[1]) < kLayers.at(folder)));
    }
  });
}

TEST_CASE("only the command line prints or handles signals") {
  const std::regex forbidden(R"(fmt::print|\bstd(out|err)\b|printf|<iostream>|<csignal>|<signal\.h>)");
  on_every_source([&](const std::string& folder, const std::string& text) {
    CHECK((folder == "cli" || !std::regex_search(text, forbidden)));
  });
}

}  // namespace
}  // namespace nashlag::test

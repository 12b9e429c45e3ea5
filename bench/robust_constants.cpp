// The whole command line, with one more method: `robust-trial` is `robust` with its constants as parameters.
// bench/robust_constants.py uses it.
#include "core/methods/robust/robust.h"
#include "nashlag/program.h"

namespace {

using nashlag::robust::Constants;

constexpr std::array<std::pair<const char*, nashlag::Lanes Constants::*>, 8> kNames = {
    {{"margin", &Constants::margin},
     {"rate", &Constants::rate},
     {"agreement", &Constants::agreement},
     {"optimism", &Constants::optimism},
     {"relaxation", &Constants::relaxation},
     {"longest_window", &Constants::longest_window},
     {"width", &Constants::width},
     {"resolution", &Constants::resolution}}};

}  // namespace

int main(int argc, char** argv) {
  nashlag::MethodType trial = nashlag::robust_type();
  trial.name = "robust-trial";
  trial.allows_gaps = true;
  for (const auto& [name, member] : kNames)
    trial.parameters.push_back({name, "see docs/robust.md", (Constants().*member)[0], nashlag::kPositive});
  trial.make = [](const nashlag::LearnerSetup& setup) {
    Constants constants;
    for (const auto& [name, member] : kNames) constants.*member = setup.parameter(name);
    return nashlag::robust::make(setup, constants);
  };
  nashlag::Catalog catalog;
  catalog.add(trial);
  return nashlag::run_program(argc, argv, catalog);
}

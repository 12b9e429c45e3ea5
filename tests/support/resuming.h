// Simulations that are saved and loaded.
#pragma once

#include <numeric>

#include "core/random/streams.h"
#include "tests/support/studies.h"

namespace nashlag::test {

inline std::string state_of(Simulation& simulation) {
  std::string state;
  simulation.save([&](std::string_view bytes) { state += bytes; });
  return state;
}

inline void load_into(Simulation& simulation, std::string_view state) {
  simulation.load([&](std::span<char> bytes) {
    if (state.size() < bytes.size()) throw ArchiveError("too short");
    state.remove_prefix(state.copy(bytes.data(), bytes.size()));
  });
}

/// Each stretch is played by a new simulation, from what the one before saved.
inline void check_in_stretches(const Batch& batch, Sequence& random) {
  auto simulation = std::make_unique<Simulation>(batch);
  while (!simulation->finished()) {
    const std::string state = state_of(*simulation);
    simulation = std::make_unique<Simulation>(batch);
    load_into(*simulation, state);
    simulation->step(1 + random.below(random.uniform() < 0.5 ? 3 : 200));
  }
  const std::vector<RunResult> whole = run_batch(batch);
  const std::vector<RunResult> pieced = simulation->results();
  for (std::size_t lane = 0; lane < whole.size(); ++lane)
    CHECK((bytes_of(pieced[lane]) == bytes_of(whole[lane])));
}

/// Every run of the study has the same bits alone, in its batch, and saved and loaded along the way.
inline void check_repeatable(const Study& study) {
  const Results together = run_all(study);
  Sequence random(5, Purpose::kInstance);
  for (std::size_t run = 0; run < study.plan.run_count(); ++run) {
    CAPTURE(run);
    const Batch alone = study.batch_of(std::vector{run});
    REQUIRE(together.runs[run]->failed_at == 0);
    CHECK((bytes_of(run_batch(alone)[0]) == bytes_of(*together.runs[run])));
    if (run % study.plan.seeds.size() == 0) check_in_stretches(alone, random);
  }
}

}  // namespace nashlag::test

#include "core/engine/engine.h"

#include "core/engine/loop.h"
#include "core/feedback/in_flight.h"

namespace nashlag {

std::vector<RunResult> run_batch(const Batch& batch, const Heartbeat& heartbeat) {
  NoProbe probe;
  return Loop(batch, probe).run(heartbeat);
}

double workspace_bytes(const Batch& batch) {
  constexpr std::size_t kArrays = 26;
  auto numbers = static_cast<double>(kArrays * batch.game.space().dimension());
  if (batch.type.numbers_held) {
    double disorder = 0;
    for (const RunSpec& run : batch.runs)
      disorder = std::max(disorder, disorder_of(*run.delay, batch.iterations()));
    numbers += batch.type.numbers_held(dimensions_of(batch.game), disorder);
  }
  return numbers * sizeof(Lanes) + Directions::bytes_for(batch) + Environment::bytes_for(batch);
}

}  // namespace nashlag

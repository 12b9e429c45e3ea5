#include "core/engine/engine.h"

#include "core/engine/loop.h"

namespace nashlag {

std::vector<RunResult> run_batch(const Batch& batch, const Heartbeat& heartbeat) {
  NoProbe probe;
  return Loop(batch, probe).run(heartbeat);
}

}  // namespace nashlag

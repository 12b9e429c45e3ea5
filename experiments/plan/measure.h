// What a study can rank by, or make a claim about: one number for each run.
#pragma once

#include "core/engine/batch.h"
#include "experiments/plan/plan.h"
#include "nashlag/input.h"

namespace nashlag {

struct Measure {
  enum Kind {
    kFinal,
    kExponent,
    kOverFirst,
    kAtEqualQueries,
    kSoftDistance,
    kIterationsTo,
    kQueriesTo,
    kOfRun
  };

  std::string name = "distance";
  Kind kind = kFinal;
  Metric metric = kDistance;
  Statistic statistic = kIdleShare;  ///< For `kOfRun`.
  double target = 0;
};

Measure read_measure(const Input& name, const Plan& plan);

}  // namespace nashlag

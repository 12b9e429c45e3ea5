#pragma once

#include "experiments/plan/study.h"
#include "experiments/read/grid.h"

namespace nashlag {

/// The keys of a study that say what its players observe: "noise", "noise_law", "noise_unit", "cost_offset" and
/// "operator".
class ObservationKeys {
 public:
  explicit ObservationKeys(const Input& study);

  std::size_t size() const;
  /// Adds the keys to the resolved study.
  void resolve(Value& study) const;
  void add_levels(Study& study) const;

 private:
  struct Law {
    NoiseLaw::Type type;
    Grid degrees;
  };

  void read_law(const Input& input);
  void read_operator(const Input& input);

  Grid grid_;
  std::vector<Law> laws_;  ///< Empty if the study names none.
  bool in_spreads_ = false;
  Value resolved_ = Value::object();
};

}  // namespace nashlag

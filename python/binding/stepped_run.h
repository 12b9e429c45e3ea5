#pragma once

#include "core/simulation/simulation.h"
#include "python/binding/studies.h"

namespace nashlag::python {

/// One run of a study, behind `nashlag.Simulation`. An exception may leave an iteration half done. The run then
/// stands at its last pause, and is played again up to there when its state is next needed.
class SteppedRun {
 public:
  /// `choice` is JSON, with "cell" and "seed".
  SteppedRun(const Source& source, const std::string& choice, const py::object& console);

  /// As JSON that needs no other file.
  std::string resolved_study() const;
  std::uint32_t iterations() const { return study_.plan.recorded.back(); }
  std::vector<std::size_t> dimensions() const;
  const TraceStep& shown() const { return shown_; }

  void step(std::uint32_t count);
  std::vector<std::pair<std::string, double>> measures();

  /// Empty if the state cannot be saved.
  py::bytes save();
  /// Into a new run. State that does not fit is made again by playing k iterations.
  void load(const std::string& state, std::uint32_t k);

 private:
  /// Calls `work` with `simulation_` at the iteration that is shown.
  void with_state(const std::function<void()>& work);
  void advance(std::uint32_t count);

  Session session_;
  Catalog catalog_;
  Study study_;
  std::optional<Batch> batch_;
  std::unique_ptr<Simulation> simulation_;  ///< Null after an exception.
  TraceStep shown_;
};

}  // namespace nashlag::python

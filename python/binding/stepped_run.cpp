#include "python/binding/stepped_run.h"

#include <fmt/format.h>

#include "experiments/common/json.h"
#include "experiments/common/limits.h"
#include "experiments/common/wording.h"
#include "experiments/run/jobs.h"
#include "experiments/run/machine.h"

namespace nashlag::python {

SteppedRun::SteppedRun(const Source& source, const std::string& choice, const py::object& console)
    : session_(console), catalog_(catalog_for(source, session_)) {
  session_.perform([&] { study_ = study_from(source, {}, catalog_, session_); });
  const Value root = parse_json(choice, "Simulation");
  const Input input(root, "Simulation");
  const std::size_t cell = input["cell"].whole(0, study_.plan.cells.size() - 1);
  if (!study_.plan.cells[cell].valid()) input["cell"].reject("cannot run: " + study_.plan.cells[cell].note);
  const Job job = {cell * study_.plan.seeds.size()};
  if (const double bytes = job_bytes(study_, job); bytes > usable_memory())
    input["cell"].reject(
        fmt::format("needs an estimated {}, which is more than is free; lower iterations or the delay",
                    format_bytes(bytes)));
  batch_.emplace(study_.batch_of(job)).runs[0].seed = input["seed"].whole(0, kMaxSeed);
  with_state([&] { shown_ = simulation_->last_iteration(0); });
}

std::string SteppedRun::resolved_study() const { return to_json(study_.plan.study); }

std::vector<std::size_t> SteppedRun::dimensions() const {
  std::vector<std::size_t> sizes;
  for (const Slice& i : batch_->game.space().players()) sizes.push_back(i.size());
  return sizes;
}

void SteppedRun::with_state(const std::function<void()>& work) {
  session_.perform([&] {
    const RunsInProgress playing(session_);
    try {
      if (!simulation_) simulation_ = std::make_unique<Simulation>(*batch_);
      if (simulation_->k() < shown_.k) advance(shown_.k - simulation_->k());
      if (simulation_->k() == shown_.k) work();  // Unless it was interrupted on the way.
    } catch (...) {
      simulation_.reset();
      throw;
    }
  });
}

void SteppedRun::advance(std::uint32_t count) {
  simulation_->step(count, [&](std::uint32_t /*iterations*/) {
    if (!simulation_->all_failed() && simulation_->k() >= shown_.k) shown_ = simulation_->last_iteration(0);
    return !session_.wants_stop();
  });
  if (simulation_->all_failed())
    throw std::runtime_error(fmt::format("the run failed: no longer finite by iteration {}", simulation_->k()));
}

void SteppedRun::step(std::uint32_t count) {
  with_state([&] { advance(count); });
}

std::vector<std::pair<std::string, double>> SteppedRun::measures() {
  std::vector<std::pair<std::string, double>> values;
  with_state([&] {
    for (std::size_t m = 0; m < batch_->measures.size(); ++m)
      values.emplace_back(batch_->measures[m].name, simulation_->value_of(m)[0]);
  });
  return values;
}

py::bytes SteppedRun::save() {
  std::string state;
  with_state([&] {
    try {
      simulation_->save([&](std::string_view bytes) { state += bytes; });
      state += digest_of(state).hex();
    } catch (const ArchiveError&) {
      state.clear();
    }
  });
  return state;
}

void SteppedRun::load(const std::string& state, std::uint32_t k) {
  std::string_view rest =
      std::string_view(state).substr(0, state.size() - std::min(state.size(), Digest().hex().size()));
  with_state([&] {
    try {
      if (!state.ends_with(digest_of(rest).hex())) throw ArchiveError("it is missing or damaged");
      simulation_->load([&](std::span<char> bytes) {
        if (rest.size() < bytes.size()) throw ArchiveError("it ends too soon");
        rest.remove_prefix(rest.copy(bytes.data(), bytes.size()));
      });
      shown_ = simulation_->last_iteration(0);
    } catch (const ArchiveError&) {
      simulation_ = std::make_unique<Simulation>(*batch_);
      advance(k);
    }
  });
}

}  // namespace nashlag::python

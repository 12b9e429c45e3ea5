#include "tests/support/studies.h"

#include "core/math/lane_access.h"
#include "core/math/target.h"
#include "experiments/common/json.h"
#include "experiments/read/entries.h"
#include "experiments/run/jobs.h"
#include "experiments/store/record.h"
#include "experiments/summary/measures.h"

namespace nashlag::test {

const Catalog& builtins() {
  static const Catalog catalog;
  return catalog;
}

Study study_of(const std::string& json, const std::vector<std::string>& overrides) {
  return read_study(parse_json(json, "study.json"), kGames / "study.json", overrides, builtins());
}

std::string refusal_of(const std::string& json, const std::vector<std::string>& overrides) {
  return message_of<InputError>([&] { require_valid_cell(study_of(json, overrides)); });
}

std::shared_ptr<const Game> game_of(const std::string& json) {
  const Value root = parse_json(json, "game.json");
  return GameEntry(Input(root, "game.json"), {kGames, builtins()}).choice().game;
}

Study with_method(const MethodType& type, Study study) {
  study.methods[0].mix.methods[0].type = &type;
  return study;
}

Equilibrium only_equilibrium(const Game& game) {
  const Solution solution = solve_game(game);
  CAPTURE(solution.why_none);
  REQUIRE(solution.equilibria.size() == 1);
  return solution.equilibria[0];
}

std::vector<TraceStep> trace_of(const Study& study, const std::vector<std::size_t>& batch, std::size_t lane) {
  std::vector<TraceStep> steps;
  trace_batch(study.batch_of(batch), lane, [&](const TraceStep& step) { steps.push_back(step); });
  return steps;
}

Results run_all(const Study& study) {
  RunResults::Block runs(study.plan.run_count());
  for (const Job& job : pack_jobs(study, pending_runs(study.plan, {}), 1, 1e9)) {
    const std::vector<RunResult> done = run_batch(study.batch_of(job));
    for (std::size_t i = 0; i < job.size(); ++i) runs[job[i]] = done[i];
  }
  Results results{study.plan, {}};
  for (const std::optional<RunResult>& run : runs) results.runs.push_back(run);
  return results;
}

double median_distance(const Results& results, std::size_t cell) {
  return median_of(final_values(results, cell)).value;
}

RunResult run_with_distances(const Numbers& curve) {
  return {.series = series_of(std::span(builtin_measures()).first(1), curve.size(), false), .values = curve};
}

std::string bytes_of(const RunResult& result) {
  std::string bytes;
  append_record({}, 0, result, bytes);
  return bytes;
}

void on_every_jumping_study(const std::string& json,
                            const std::function<void(const Study&, const MethodType&)>& check) {
  for (const std::string game : {"thermal20.json", "mixed-sets.json", "oligopoly5.json", "inspection.nfg"}) {
    for (const MethodType& type : builtins().methods()) {
      if (type.name == "barrier" && game != "oligopoly5.json" && game != "inspection.nfg") continue;
      if (plays_pure_strategies(type) && game != "inspection.nfg") continue;
      CAPTURE(game, type.name);
      check(study_of(json, {"game=" + game, R"(methods=[{"type": ")" + type.name + R"("}])",
                            type.takes_step ? "methods.0.step.scale=500" : "seeds=1",
                            type.radius ? "methods.0.radius.max=0.2" : "seeds=1"}),
            type);
    }
  }
}

void on_every_target(const std::function<void()>& check) {
  for (const SimdTarget target : supported_simd_targets()) {
    CAPTURE(name_of(target));
    pin_simd_target(target);
    check();
  }
  pin_simd_target(supported_simd_targets().front());
}

Numbers projected(const Set& set, const Numbers& point) {
  LaneVector x = zero_lanes(point.size());
  set.project(in_every_lane(point), 1, x);
  return lane_of(x, kLanes - 1);
}

}  // namespace nashlag::test

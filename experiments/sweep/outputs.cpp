#include "experiments/sweep/outputs.h"

#include <fmt/format.h>

#include <cmath>

#include "core/math/target.h"
#include "experiments/common/json.h"
#include "experiments/common/wording.h"
#include "experiments/report/report.h"
#include "experiments/report/table_files.h"
#include "experiments/run/machine.h"
#include "experiments/store/plan_file.h"
#include "experiments/store/run_log.h"
#include "experiments/summary/problems.h"
#include "experiments/summary/tables.h"
#include "nashlag/catalog.h"

namespace nashlag {
namespace {

namespace fs = std::filesystem;

#ifdef __clang__
constexpr const char* kCompiler = __VERSION__;
#else
constexpr const char* kCompiler = "GCC " __VERSION__;
#endif

Value manifest_of(const Plan& plan, const Provenance& provenance) {
  Value manifest = Value::object();
  const auto count = [&](const char* key, std::size_t value) {
    manifest.set(key, Value::of(static_cast<double>(value)));
  };
  const auto text = [&](const char* key, std::string_view value) {
    manifest.set(key, Value::of(std::string(value)));
  };
  count("format_version", kFormatVersion);
  count("numerics_version", plan.numerics_version);
  text("nashlag_version", version());
  text("compiler", kCompiler);
  text("cpu", cpu_name());
  text("simd_target", name_of(simd_target()));
  count("threads", provenance.threads);
  count("ranks", provenance.ranks);
  text("shard", fmt::format("{}/{}", plan.shard.index, plan.shard.count));
  count("runs_computed", provenance.computed);
  count("runs_reused", provenance.reused);
  count("runs_resumed", provenance.resumed);
  manifest.set("wall_seconds", Value::of(std::round(1000 * provenance.seconds) / 1000));
  text("command", plan.command);
  manifest.set("study", plan.study);
  return manifest;
}

/// The manifest only adds detail to a report, so a missing or damaged one is passed over.
Value stored_manifest(const fs::path& folder) {
  try {
    return parse_json(read_bytes(folder / "manifest.json"), "manifest.json", false);
  } catch (const std::exception&) {
    return Value::object();
  }
}

}  // namespace

void store_first_plan(Folder& folder, const Plan& plan) {
  if (!fs::exists(folder.in_store(kPlanName))) folder.write_in_store(kPlanName, encode_plan(plan));
}

void write_outputs(Folder& folder, const Answer& answer, const Provenance& provenance, bool report,
                   Listener& listener) {
  const Plan& plan = answer.grid.results.plan;
  const std::string encoded = encode_plan(plan);
  const fs::path stored = folder.in_store(kPlanName);
  if (!fs::exists(stored) || read_bytes(stored) != encoded) {
    remove_report(folder);
    folder.write_in_store(kPlanName, encoded);
  }
  write_tables(folder, answer, provenance.threads);
  write_table_files(folder, answer);
  const Value manifest = manifest_of(plan, provenance);
  folder.write("manifest.json", to_json(manifest, 3) + "\n");
  if (report && plan.shard.count == 1) write_report(folder, answer, manifest, provenance.threads, listener);
}

Plan load_plan(const fs::path& folder) {
  Folder::require_store(folder);
  const fs::path file = folder / kStoreName / kPlanName;
  return decode_plan(read_bytes(file), file.string());
}

Question stored_question(const Plan& plan, const fs::path& folder) {
  return read_question(plan, (folder / kStoreName / kPlanName).string());
}

Answer load_answer(const fs::path& path, std::size_t threads, Listener& listener) {
  Results results{load_plan(path), {}};
  results.runs = load_runs(path, results.plan, listener);
  const std::size_t missing = pending_runs(results.plan, results.runs).size();
  if (missing > 0)
    listener.warn(fmt::format("the folder lacks {}; `nashlag run` computes them", counted(missing, "run")));
  const auto load_fresh = [&](const Plan& fresh) { return load_runs(path, fresh, nobody()); };
  Question question = stored_question(results.plan, path);
  Answer answer = answer_from(std::move(question), std::move(results), load_fresh, threads);
  if (answer.awaits_second_stage()) listener.warn(second_stage_hint(answer.grid.results.plan, path));
  return answer;
}

void redraw_report(const fs::path& path, std::size_t threads, Listener& listener) {
  Folder::require_store(path);
  Folder folder(path, listener);
  const Answer answer = load_answer(path, threads, listener);
  write_table_files(folder, answer);
  write_report(folder, answer, stored_manifest(path), threads, listener);
  listener.tell("wrote " + (path / "report.html").string());
}

}  // namespace nashlag

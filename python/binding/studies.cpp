#include "python/binding/studies.h"

#include "experiments/cli/arguments.h"
#include "experiments/common/json.h"
#include "experiments/read/entries.h"
#include "experiments/read/input_size.h"
#include "experiments/read/overrides.h"
#include "experiments/report/report.h"
#include "experiments/summary/tables.h"
#include "experiments/sweep/outputs.h"
#include "experiments/sweep/sweep.h"
#include "python/binding/own_code.h"

namespace nashlag::python {
namespace {

namespace fs = std::filesystem;

std::size_t own_threads() { return fitted_to_machine({}, Cluster(), nobody()).threads; }

/// A script may keep more results than a process can have open files.
Answer with_files_closed(Answer answer) {
  answer.grid.results.runs.hold_if_few();
  if (answer.fresh) answer.fresh->results.runs.hold_if_few();
  return answer;
}

}  // namespace

Catalog catalog_for(const Source& source, const Session& session) {
  Catalog catalog;
  for (const py::object& code : source.games) add_game(code, session, catalog);
  for (const py::object& code : source.methods) add_method(code, catalog);
  for (const py::object& code : source.measures) add_measure(code, catalog);
  return catalog;
}

Study study_from(const Source& source, const std::vector<std::string>& overrides, const Catalog& catalog,
                 Session& session, const Resources& resources) {
  const double memory = fitted_to_machine(resources, Cluster(), nobody()).memory;
  if (!source.json) return read_study(source.path, overrides, catalog, session, memory);
  require_room_to_parse(*source.json, source.path, memory);
  return read_study(parse_json(*source.json, source.path), source.path, overrides, catalog, session, memory,
                    source.is_saved);
}

Answer run(const Source& source, const std::vector<std::string>& overrides, const fs::path& out, bool temporary,
           bool report, const std::array<std::string, 3>& resources, const py::object& console) {
  Session session(console);
  const Catalog catalog = catalog_for(source, session);
  const SweepOptions options{
      .out = out,
      .resources = {read_threads(resources[0]), read_memory(resources[1]), read_checkpoint_every(resources[2])},
      .report = report,
      .temporary = temporary};
  const bool needs_python =
      source.json || !source.games.empty() || !source.methods.empty() || !source.measures.empty();
  Answer answer;
  session.perform([&] {
    Study study = study_from(source, overrides, catalog, session, options.resources);
    study.plan.command = needs_python ? kPythonCommand : run_command("nashlag", source.path, overrides);
    answer = with_files_closed(run_sweep(std::move(study), options, session));
  });
  return answer;
}

Answer load(const fs::path& folder, const py::object& console) {
  Session session(console);
  Answer answer;
  session.perform([&] { answer = with_files_closed(load_answer(folder, own_threads(), session)); });
  return answer;
}

std::string solve(const Source& source, const py::object& console) {
  Session session(console);
  const Catalog catalog = catalog_for(source, session);
  std::string answer;
  session.perform([&] {
    const Sources sources{"", catalog, session};
    const GameChoice choice =
        (source.json ? GameEntry(Input(parse_json(*source.json, source.path), source.path), sources)
                     : GameEntry(source.path, sources))
            .choice();
    const Reference reference = reference_for(choice, session);
    answer = to_json(solution_value(choice, reference.solution, session));
    require_equilibrium(choice, reference, source.path, session);
  });
  return answer;
}

std::vector<std::string> tables_in(const Answer& answer, const fs::path& folder) {
  const Ledger ledger = read_ledger(folder);
  std::vector<std::string> names = table_names(answer);
  std::erase_if(names, [&](const std::string& name) {
    return !ledger.contains(name) || !begins_like_ours(folder, name);
  });
  return names;
}

void rewrite_tables(const Answer& answer, const fs::path& folder, const py::object& console) {
  Session session(console);
  session.perform([&] {
    Folder scratch(folder, session);
    write_tables(scratch, answer, own_threads());
  });
}

py::str glance(const Answer& answer, const fs::path& folder, const py::object& console) {
  Session session(console);
  std::string html;
  session.perform([&] {
    Folder scratch(folder, session);
    html = glance_html(scratch, answer, session);
  });
  return as_text(html);
}

}  // namespace nashlag::python

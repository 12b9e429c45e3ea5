// nashlag._engine. Keep nashlag/_engine.pyi in step.
#include <pybind11/stl.h>
#include <pybind11/stl/filesystem.h>

#include "core/sets/set_types.h"
#include "experiments/common/json.h"
#include "experiments/common/limits.h"
#include "experiments/report/answer_text.h"
#include "experiments/summary/tables.h"
#include "nashlag/player.h"
#include "nashlag/program.h"
#include "python/binding/geometry.h"
#include "python/binding/own_code.h"
#include "python/binding/stepped_run.h"

namespace nashlag::python {
namespace {

void translate(std::exception_ptr thrown) {
  try {
    std::rethrow_exception(std::move(thrown));
  } catch (Raised& raised) {
    raised.error.restore();
  } catch (const InputError& fault) {
    PyErr_SetObject(PyExc_ValueError, as_text(fault.what()).ptr());
  } catch (const std::system_error& fault) {
    PyErr_SetObject(PyExc_OSError, py::make_tuple(fault.code().value(), as_text(fault.what())).ptr());
  }
}

Player make_player(const std::string& json, const std::vector<py::object>& methods) {
  constexpr std::size_t kMaxIndex = std::numeric_limits<std::uint32_t>::max();
  Catalog catalog;
  for (const py::object& code : methods) add_method(code, catalog);
  const Value root = parse_json(json, "Player");
  const Input input(root, "Player");
  auto [type, settings] = single_method(input["method"], catalog);
  PlayerOptions options{read_set(input["set"], "the player"), *type, std::move(settings),
                        input["seed"].whole(0, kMaxSeed),
                        static_cast<std::uint32_t>(input["index"].whole(0, kMaxIndex))};
  if (input.has("start")) options.start = input["start"].number_each(options.set->dimension());
  if (input.has("dimensions")) {
    for (const Input& entry : input["dimensions"].items())
      options.dimensions.push_back(entry.whole(1, kMaxSetDimension));
  }
  return Player(std::move(options));
}

void bind_player(py::module_& module) {
  py::class_<Player>(module, "Player", py::module_local())
      .def(py::init(&make_player))
      .def("ask",
           [](Player& player) {
             const Player::Action action = player.next_action();
             return py::make_tuple(action.ticket, array_of(action.point));
           })
      .def("tell", &Player::report)
      .def("abandon", &Player::abandon)
      .def("position", [](const Player& player) { return array_of(player.position()); })
      .def("save", &Player::save)
      .def("restore", &Player::restore);
  py::class_<Geometry>(module, "Geometry", py::module_local())
      .def("perturb", &Geometry::perturb)
      .def("project", &Geometry::project);
}

void bind_studies(py::module_& module) {
  using Codes = std::vector<py::object>;
  py::class_<Source>(module, "Source", py::module_local())
      .def(py::init<std::filesystem::path, std::optional<std::string>, Codes, Codes, Codes, bool>());
  py::class_<Answer>(module, "Answer", py::module_local())
      .def("unfinished",
           [](const Answer& answer) {
             return answer.awaits_second_stage() ||
                    !pending_runs(answer.grid.results.plan, answer.grid.results.runs).empty();
           })
      .def("table_names", &table_names)
      .def("tables_in", &tables_in)
      .def("rewrite_tables", &rewrite_tables)
      .def("text", [](const Answer& answer) { return as_text(glance_text(answer)); })
      .def("html", &glance);
  module.def("run", &run).def("load", &load).def("solve", &solve);
}

void bind_simulation(py::module_& module) {
  py::class_<SteppedRun>(module, "SteppedRun", py::module_local())
      .def(py::init<const Source&, const std::string&, const py::object&>())
      .def("resolved_study", &SteppedRun::resolved_study)
      .def("iterations", &SteppedRun::iterations)
      .def("dimensions", &SteppedRun::dimensions)
      .def("k", [](const SteppedRun& run) { return run.shown().k; })
      .def("actions", [](const SteppedRun& run) { return array_of(run.shown().x); })
      .def("played", [](const SteppedRun& run) { return array_of(run.shown().played); })
      .def("prices", [](const SteppedRun& run) { return array_of(run.shown().prices); })
      .def("costs", [](const SteppedRun& run) { return array_of(run.shown().cost); })
      .def("step", &SteppedRun::step)
      .def("measures", &SteppedRun::measures)
      .def("save", &SteppedRun::save)
      .def("load", &SteppedRun::load);
}

int run_command_line(const std::vector<std::string>& words) {
  std::vector<const char*> arguments(words.size());
  std::ranges::transform(words, arguments.begin(), [](const std::string& word) { return word.c_str(); });
  return run_program(static_cast<int>(arguments.size()), arguments.data());
}

}  // namespace
}  // namespace nashlag::python

PYBIND11_MODULE(_engine, module) {
  using namespace nashlag::python;
  empty_array = py::object(py::module_::import("numpy").attr("empty")).release();
  py::register_local_exception_translator(translate);
  module.def("version", &nashlag::version).def("main", &run_command_line);
  bind_studies(module);
  bind_player(module);
  bind_simulation(module);
}

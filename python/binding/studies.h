// What `run`, `load` and `solve` call. Python hands over JSON, so that all input meets the program's own rules.
#pragma once

#include <filesystem>
#include <optional>

#include "experiments/read/study.h"
#include "experiments/run/stage.h"
#include "experiments/summary/answer.h"
#include "python/binding/session.h"

namespace nashlag::python {

/// A study or a game: the file at `path`, or `json` under that name, and the Python code that it names.
struct Source {
  std::filesystem::path path;
  std::optional<std::string> json;
  std::vector<py::object> games;
  std::vector<py::object> methods;
  std::vector<py::object> measures;
  bool is_saved = false;  ///< As in `Sources`.
};

/// The session must outlive it.
Catalog catalog_for(const Source& source, const Session& session);
Study study_from(const Source& source, const std::vector<std::string>& overrides, const Catalog& catalog,
                 Session& session, const Resources& resources = {});

/// `overrides` and the `resources`, which are threads, memory and seconds between checkpoints, are as on the
/// command line.
Answer run(const Source& source, const std::vector<std::string>& overrides, const std::filesystem::path& out,
           bool temporary, bool report, const std::array<std::string, 3>& resources, const py::object& console);
Answer load(const std::filesystem::path& folder, const py::object& console);
/// As `nashlag solve` prints it.
std::string solve(const Source& source, const py::object& console);

/// Those of the answer's tables that nashlag has written into the folder.
std::vector<std::string> tables_in(const Answer& answer, const std::filesystem::path& folder);

// Both write into a folder of their own.
void rewrite_tables(const Answer& answer, const std::filesystem::path& folder, const py::object& console);
py::str glance(const Answer& answer, const std::filesystem::path& folder, const py::object& console);

}  // namespace nashlag::python

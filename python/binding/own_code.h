// Games, methods and measures that are written in Python, as the catalog takes them.
#pragma once

#include "nashlag/catalog.h"
#include "python/binding/session.h"

namespace nashlag::python {

/// `code` is a `GameCode`. The session must outlive the games.
void add_game(const py::object& code, const Session& session, Catalog& catalog);
/// `code` is a `MethodCode`.
void add_method(const py::object& code, Catalog& catalog);
/// `code` is a `MeasureCode`.
void add_measure(const py::object& code, Catalog& catalog);

/// Of a method entry that must hold no grid.
std::pair<const MethodType*, MethodSettings> single_method(const Input& entry, const Catalog& catalog);

}  // namespace nashlag::python

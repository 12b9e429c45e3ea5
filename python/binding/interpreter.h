// Calling Python from the engine's threads, which hold the interpreter's lock only while they do.
#pragma once

#include <pybind11/pybind11.h>

#include <memory>
#include <string_view>

namespace nashlag::python {

namespace py = pybind11;

/// A Python exception on its way through the engine. It is no `std::exception`, which would only fail one run,
/// or pass for a point that has no cost.
struct Raised {
  py::error_already_set error;
};

template <class Call>
auto in_python(const Call& call) {
  const py::gil_scoped_acquire lock;
  try {
    return call();
  } catch (const py::error_already_set& error) {
    throw Raised{error};
  }
}

/// Any thread may copy or drop it.
using Held = std::shared_ptr<const py::object>;

inline Held hold(py::object object) {
  return {new py::object(std::move(object)), [](const py::object* held) {
            const py::gil_scoped_acquire lock;
            delete held;
          }};
}

/// A message may quote a path that is not UTF-8.
inline py::str as_text(std::string_view bytes) {
  return py::bytes(bytes.data(), bytes.size()).attr("decode")("utf-8", "replace");
}

}  // namespace nashlag::python

// NumPy arrays, through the buffer protocol alone, so that one build serves every version of NumPy.
#pragma once

#include <span>

#include "core/math/lane_access.h"
#include "python/binding/interpreter.h"

namespace nashlag::python {

/// `numpy.empty`, from when the module is imported.
inline py::handle empty_array;

/// The doubles of a contiguous array. The Python side has checked and converted what a user's code returned.
class Numbers {
 public:
  Numbers(const py::handle& array, std::size_t count) {
    if (PyObject_GetBuffer(array.ptr(), &view_, PyBUF_C_CONTIGUOUS | PyBUF_FORMAT | PyBUF_WRITABLE) != 0)
      throw py::error_already_set();
    if (std::string_view(view_.format) == "d" && static_cast<std::size_t>(view_.len) == count * sizeof(double))
      return;
    PyBuffer_Release(&view_);
    throw std::invalid_argument("an array must hold " + std::to_string(count) + " doubles");
  }
  Numbers(const Numbers&) = delete;
  Numbers& operator=(const Numbers&) = delete;
  ~Numbers() { PyBuffer_Release(&view_); }

  double* data() const { return static_cast<double*>(view_.buf); }
  std::span<const double> all() const { return {data(), view_.len / sizeof(double)}; }
  py::handle array() const { return view_.obj; }

 private:
  Py_buffer view_ = {};
};

/// Never reused, so that a user's code may keep it or write to it.
template <class... Lengths>
Numbers new_array(Lengths... lengths) {
  return {empty_array(py::make_tuple(lengths...)), (lengths * ...)};
}

inline py::object array_of(std::span<const double> values) {
  const Numbers array = new_array(values.size());
  std::copy(values.begin(), values.end(), array.data());
  return py::reinterpret_borrow<py::object>(array.array());
}

/// A row for each of the first `runs` lanes. Returns the end of the rows.
inline double* write_rows(ConstLaneSpan from, std::size_t runs, double* rows) {
  for (std::size_t lane = 0; lane < runs; ++lane, rows += from.size()) read_lane(from, lane, rows);
  return rows;
}

/// The reverse. Spare lanes repeat the first.
inline const double* read_rows(const double* rows, std::size_t runs, LaneSpan to) {
  for (std::size_t lane = 0; lane < kLanes; ++lane)
    write_lane(rows + (lane < runs ? lane : 0) * to.size(), lane, to);
  return rows + runs * to.size();
}

}  // namespace nashlag::python

#include "core/game/oracle.h"
#include "core/measures/measure.h"
#include "python/binding/arrays.h"
#include "python/binding/own_code.h"

namespace nashlag::python {

void add_measure(const py::object& code, Catalog& catalog) {
  // As for a game, every call has the same number of rows, so that the batches change no bit.
  const auto value = [held = hold(code)](const Play& play) {
    Lanes values = kNone;
    std::vector<std::size_t> finite;
    for (std::size_t lane = 0; lane < play.runs; ++lane) {
      if (all_finite(lane_of(play.played, lane))) finite.push_back(lane);
    }
    if (finite.empty()) return values;
    in_python([&] {
      const Numbers x = new_array(kLanes, play.played.size());
      for (std::size_t row = 0; row < kLanes; ++row)
        read_lane(play.played, finite[row < finite.size() ? row : 0], x.data() + row * play.played.size());
      const Numbers found((*held)(x.array()), kLanes);
      for (std::size_t row = 0; row < finite.size(); ++row) values[finite[row]] = found.data()[row];
    });
    return values;
  };
  const auto name = code.attr("name").cast<std::string>();
  catalog.measure_functions[name] = std::make_shared<const MeasureType>(MeasureType{
      .name = name, .label = name, .value = value, .definition = code.attr("version").cast<std::string>()});
}

}  // namespace nashlag::python

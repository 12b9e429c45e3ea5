#include "core/methods/orthogonal/demodulator.h"

#include <cmath>

namespace nashlag::orthogonal {
namespace {

/// Takes one of the costs from all, since a large level would swallow their differences in a sum.
void centre_and_count(LaneSpan costs, Reading& reading) {
  Lanes reference = 0;
  for (const Lanes& cost : costs) set_where(came(cost), reference, cost);
  Lanes count = 0;
  Lanes sum = 0;
  Lanes squares = 0;
  for (Lanes& cost : costs) {
    cost = cost - reference;
    const Lanes known = where(came(cost), cost, 0);
    count += came(cost);
    sum += known;
    squares += known * known;
  }
  reading.count = count;
  reading.level = reference;
  reading.variance = (squares - sum * sum / count) / (count - 1);
}

}  // namespace

Demodulator::Demodulator(const Space& space, const Codes& codes, const Remember& remember)
    : space_(space),
      codes_(codes),
      signs_(codes.layout().period),
      patterns_(remember(space.players().size() * codes.layout().period)),
      spares_(remember(space.players().size() * codes.layout().spares)),
      ages_(remember(space.players().size())) {}

void Demodulator::renew(LaneSpan pattern, const Lanes& radius, const Reading& reading, LaneSpan costs) const {
  const Lanes inverse = where(reading.used, 1 / radius, NAN);
  Lanes sum = 0;
  for (std::size_t t = 0; t < costs.size(); ++t) {
    costs[t] = costs[t] * inverse - signs_[t] * pattern[t];
    sum += where(came(costs[t]), costs[t], 0);
  }
  const Lanes level = sum / reading.count;
  for (std::size_t t = 0; t < costs.size(); ++t) {
    pattern[t] += where(came(costs[t]), signs_[t] * (costs[t] - level), 0);
    costs[t] = pattern[t];
  }
}

void Demodulator::measure_noise(const Slice& player, const Lanes& radius, ConstLaneSpan columns,
                                Reading& reading) {
  const std::size_t spares = codes_.layout().spares;
  Lanes squares = 0;
  Lanes paired = 0;
  for (std::size_t s = 0; s < spares; ++s) {
    const Lanes& measured = columns[columns.size() - 1 - s];
    Lanes& before = spares_[player.index * spares + s];
    // Second-order terms change sign from one period to the next.
    const Lanes sum = measured * radius + before;
    squares += measured * measured;
    paired += sum * sum;
    set_where(reading.used, before, measured * radius);
  }
  const double per_column =
      static_cast<double>(space_.intrinsic_dimension(player)) / static_cast<double>(columns.size());
  reading.noise = paired / (2 * spares * columns.size());
  reading.scatter = squares * (per_column * per_column / static_cast<double>(spares));
}

Reading Demodulator::read(const Slice& player, const Lanes& number, const Lanes& radius, const Lanes& unfit,
                          LaneSpan costs, LaneSpan gradient) {
  const std::size_t intrinsic_dimension = space_.intrinsic_dimension(player);
  const double unit = std::sqrt(static_cast<double>(intrinsic_dimension)) / static_cast<double>(costs.size());
  codes_.write_signs(player, number, signs_);
  Reading reading;
  vectorized([&] {
    centre_and_count(costs, reading);
    // One cost alone only tells the level.
    reading.used = where(unfit, 0, where(reading.count - 1, reading.count / costs.size(), 0));
    renew(patterns_.subspan(player.index * costs.size(), costs.size()), radius, reading, costs);
    hadamard_transform(costs);
    reading.size = 0;
    for (std::size_t j = 0; j < intrinsic_dimension; ++j) {
      const Lanes derivative = unit * costs[codes_.first_column(player) + j];
      gradient[player.first + j] = derivative;
      reading.size += derivative * derivative;
    }
    measure_noise(player, radius, costs, reading);
    Lanes& age = ages_[player.index];
    set_where(reading.used, age, (age + 1) * (1 - reading.used));
    reading.age = age;
  });
  return reading;
}

}  // namespace nashlag::orthogonal

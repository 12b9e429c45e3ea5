// Strongly monotone quadratic games of a chosen condition and rotation, drawn from a seed.
#include <cmath>
#include <numeric>

#include "core/games/game_types.h"
#include "core/input/value.h"
#include "core/random/streams.h"

namespace nashlag {
namespace {

using MatrixRow = std::vector<double>;
using Rows = std::vector<MatrixRow>;

constexpr std::size_t kMaxCoordinates = 400;
const std::vector<std::string> kSetNames = {"box", "ball", "simplex"};

double dot(const MatrixRow& a, const MatrixRow& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

MatrixRow draw_row(Sequence& random, std::size_t size, double low, double high) {
  MatrixRow row(size);
  for (double& entry : row) entry = random.uniform(low, high);
  return row;
}

/// Its eigenvalues fall geometrically from 1 to 1 / condition, along random orthogonal axes.
Rows draw_symmetric(Sequence& random, std::size_t size, double condition) {
  Rows matrix(size, MatrixRow(size));
  Rows axes;
  while (axes.size() < size) {
    MatrixRow axis = draw_row(random, size, -1, 1);
    for (const MatrixRow& earlier : axes) {
      const double share = dot(axis, earlier) / dot(earlier, earlier);
      for (std::size_t j = 0; j < size; ++j) axis[j] -= share * earlier[j];
    }
    const double place = static_cast<double>(axes.size()) / std::max(1.0, static_cast<double>(size) - 1);
    const double weight = exp(Lanes(-place * log(Lanes(condition))))[0] / dot(axis, axis);
    for (std::size_t i = 0; i < size; ++i) {
      for (std::size_t j = 0; j < size; ++j) matrix[i][j] += weight * (axis[i] * axis[j]);
    }
    axes.push_back(std::move(axis));
  }
  return matrix;
}

/// Between different players only. The entries of a row have a mean square sum of rotation^2.
void add_rotation(Sequence& random, std::size_t dimension, double rotation, Rows& matrix) {
  const auto others = static_cast<double>(matrix.size() - dimension);
  for (std::size_t i = 0; i < matrix.size(); ++i) {
    for (std::size_t j = (i / dimension + 1) * dimension; j < matrix.size(); ++j) {
      const double entry = rotation * std::sqrt(3 / others) * random.uniform(-1, 1);
      matrix[i][j] += entry;
      matrix[j][i] -= entry;
    }
  }
}

Value unit_set(const std::string& type, std::size_t dimension) {
  Value set = Value::object();
  set.set("type", Value::of(type));
  if (type == "box") {
    set.set("lower", Value::of(MatrixRow(dimension, -1)));
    set.set("upper", Value::of(MatrixRow(dimension, 1)));
  } else if (type == "ball") {
    set.set("centre", Value::of(MatrixRow(dimension, 0)));
    set.set("radius", Value::of(1.0));
  } else {
    set.set("dimension", Value::of(static_cast<double>(dimension)));
  }
  return set;
}

std::unique_ptr<Game> make_random_quadratic(const Input& input) {
  const std::size_t dimension = input["dimension"].whole(1, kMaxCoordinates);
  const std::size_t players = input["players"].whole(1, kMaxCoordinates / dimension);
  const std::string& type = kSetNames[input.has("set") ? input["set"].choice(kSetNames) : 0];
  Sequence random(input.has("seed") ? input["seed"].whole(0, (1ULL << 53) - 1) : 0, Purpose::kInstance);
  Rows matrix =
      draw_symmetric(random, players * dimension, input.number_or("condition", 10, {.low = 1, .high = 1e9}));
  add_rotation(random, dimension, input.number_or("rotation", 0, {.low = 0, .high = 1e6}), matrix);
  const double reach = type == "simplex" ? 1.6 / static_cast<double>(dimension) : 1.2;
  const MatrixRow rest = draw_row(random, matrix.size(), type == "simplex" ? -0.2 * reach : -reach, reach);

  Value game = Value::object();
  Value& rows = game.set("matrix", Value::list());
  MatrixRow offset;
  for (const MatrixRow& row : matrix) {
    rows.items.push_back(Value::of(row));
    offset.push_back(-dot(row, rest));
  }
  game.set("offset", Value::of(offset));
  game.set("sets", Value::list()).items.assign(players, unit_set(type, dimension));
  return quadratic_type().make(input.with_value(game));
}

}  // namespace

GameType quadratic_random_type() {
  return {"quadratic-random",
          "a strongly monotone quadratic game, drawn from a seed",
          {{"players", "how many"},
           {"dimension", "of each; at most 400 coordinates in all"},
           {"seed", "selects the instance", "0"},
           {"condition", "the symmetric part has eigenvalues from 1 / condition to 1", "10"},
           {"rotation", "the size of the skew part", "0"},
           {"set", "box, ball or simplex", "box"}},
          make_random_quadratic};
}

}  // namespace nashlag

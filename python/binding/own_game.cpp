#include "core/game/bulk_game.h"
#include "core/game/oracle.h"
#include "core/game/refusal.h"
#include "core/sets/set_types.h"
#include "core/solver/audit.h"
#include "experiments/common/json.h"
#include "python/binding/arrays.h"
#include "python/binding/own_code.h"

namespace nashlag::python {
namespace {

/// In each call for differences during play.
constexpr std::size_t kDifferenceRows = 64;
/// For the regret, which asks for the costs of many iterations at once.
constexpr std::size_t kMostLongRows = 512;

/// By more than rounding.
bool strictly_inside(const Space& space, std::span<const double> x) {
  return std::ranges::all_of(space.players(), [&](const Slice& i) {
    const Set& set = *space.sets()[i.index];
    return set.depth(x.subspan(i.first, i.size())) > 1e-11 * magnitude_of(set.inner_ball());
  });
}

class OwnGame final : public BulkGame {
 public:
  OwnGame(const Input& input, Held code, const Session& session)
      : BulkGame(read_sets(input["sets"]),
                 static_cast<SearchDepth>(input["search"].choice({"full", "quick", "thorough"}))),
        session_(session),
        code_(std::move(code)) {
    input["constants"].allow_only(input["constants"].value().keys);
    in_python([&] { code_->attr("expect_search")(); });
    bind(input["constants"].value());
  }

  std::unique_ptr<Game> remade(const Input& keys) const override {
    auto game = std::make_unique<OwnGame>(*this);
    game->bind(keys["constants"].value());
    return game;
  }

  const BulkGame& for_long_calls() const override { return for_long_calls_ ? *for_long_calls_ : *this; }

  std::vector<double> bulk_costs(std::span<const double> points) const override {
    return evaluate(*costs_, points, space().players().size(), search_rows_, true);
  }
  void costs(ConstLaneSpan x, std::size_t lanes, LaneSpan by_player) const override {
    evaluate_lanes(costs_, x, lanes, by_player);
  }
  bool gradients(ConstLaneSpan x, std::size_t lanes, LaneSpan out) const override {
    return evaluate_lanes(gradient_, x, lanes, out);
  }
  bool potentials(ConstLaneSpan x, std::size_t lanes, Lanes& out) const override {
    return evaluate_lanes(potential_, x, lanes, {&out, 1});
  }

 private:
  void bind(const Value& given) {
    const std::string constants = to_json(given);
    for_long_calls_.reset();
    in_python([&] {
      const py::cpp_function inside([space = space()](const py::handle& x) {
        return strictly_inside(space, Numbers(x, space.dimension()).all());
      });
      const py::tuple functions = code_->attr("bind")(constants, space().players().size(), inside);
      const auto held = [](const py::object& function) {
        return function.is_none() ? nullptr : hold(function);
      };
      costs_ = held(functions[0]);
      gradient_ = held(functions[1]);
      potential_ = held(functions[2]);
    });
    auto twin = std::make_shared<OwnGame>(*this);
    twin->search_rows_ = std::clamp(16 * kMostLongRows / space().dimension(), kDifferenceRows, kMostLongRows);
    for_long_calls_ = std::move(twin);
  }

  /// A row of `width` numbers for each point. The user's code is spared those of runs that have diverged.
  ///
  /// The rounding of a matrix product depends on its shape, and how many runs share a batch depends on the
  /// seeds and threads. So during play every call has `rows_in_play` rows, filled up with copies of its first.
  std::vector<double> evaluate(const py::object& function, std::span<const double> points, std::size_t width,
                               std::size_t rows_in_play, bool searching) const {
    const std::size_t n = space().dimension();
    std::vector<double> values(points.size() / n * width, std::nan(""));
    std::vector<std::size_t> finite;
    for (std::size_t row = 0; row < points.size() / n; ++row) {
      if (all_finite(points.subspan(row * n, n))) finite.push_back(row);
    }
    const std::size_t rows = session_.playing() ? rows_in_play : finite.size();
    for (std::size_t first = 0; first < finite.size(); first += rows) {
      const auto asked = std::span(finite).subspan(first, std::min(rows, finite.size() - first));
      in_python([&] {
        const Numbers x = new_array(rows, n);
        for (std::size_t r = 0; r < rows; ++r)
          std::copy_n(&points[asked[r < asked.size() ? r : 0] * n], n, x.data() + r * n);
        const Numbers found(function(x.array(), searching), rows * width);
        for (std::size_t r = 0; r < asked.size(); ++r)
          std::copy_n(found.data() + r * width, width, &values[asked[r] * width]);
      });
    }
    return values;
  }

  bool evaluate_lanes(const Held& function, ConstLaneSpan x, std::size_t lanes, LaneSpan out) const {
    if (!function) return false;
    std::vector<double> points(lanes * x.size());
    write_rows(x, lanes, points.data());
    read_rows(evaluate(*function, points, out.size(), kLanes, is_searching || !session_.playing()).data(),
              lanes, out);
    return true;
  }

  const Session& session_;
  Held code_, costs_, gradient_, potential_;
  std::size_t search_rows_ = kDifferenceRows;
  std::shared_ptr<const OwnGame> for_long_calls_;
};

}  // namespace

void add_game(const py::object& code, const Session& session, Catalog& catalog) {
  const auto make = [&session, held = hold(code)](const Input& input) {
    auto game = std::make_unique<OwnGame>(input, held, session);
    // The search takes long to give up on code that disagrees with itself.
    try {
      audit_game(*game, {});
    } catch (const std::invalid_argument& fault) {
      input["type"].reject(fault.what());
    }
    return game;
  };
  const std::vector<Key> keys = {{"sets", ""}, {"constants", ""}, {"search", ""}};
  catalog.add(GameType{code.attr("name").cast<std::string>(), "", keys, make},
              code.attr("version").cast<std::string>());
}

}  // namespace nashlag::python

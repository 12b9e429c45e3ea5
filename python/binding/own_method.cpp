#include <pybind11/stl.h>

#include "core/archive/archive.h"
#include "experiments/common/json.h"
#include "experiments/read/entries.h"
#include "python/binding/geometry.h"
#include "python/binding/own_code.h"

namespace nashlag::python {
namespace {

const std::vector<std::string> kSignalNames = {"cost", "residual", "two-point", "gradient"};

/// Hands a `Driver` a stack of arrays, each with a row per run and a column per coordinate.
class OwnLearner final : public Learner {
 public:
  OwnLearner(const LearnerSetup& setup, const py::object& code)
      : Learner(setup), runs_(setup.runs), size_(runs_ * space().dimension()), moved_(players().size()) {
    in_python([&] {
      py::dict parameters;
      for (const auto& [name, value] : setup.settings[0]->parameters)
        parameters[name.c_str()] = array_of({setup.parameter(name).data(), runs_});
      py::list players;
      for (const Slice& i : space().players()) {
        players.append(py::make_tuple(number_of(i), i.size(), space().intrinsic_dimension(i),
                                      space().sets()[i.index]->inner_ball().radius));
      }
      const Numbers start = new_array(runs_, space().dimension());
      write_rows(position(), runs_, start.data());
      const py::object driver = code.attr("start")(
          std::make_unique<Geometry>(space(), runs_), start.array(), array_of(space().centre()), players,
          parameters, std::vector(setup.seeds.begin(), setup.seeds.begin() + runs_),
          std::vector(setup.dimensions.begin(), setup.dimensions.end()));
      keeps_note_ = code.attr("keeps_note").cast<bool>();
      driver_ = hold(driver);
      estimate_ = hold(driver.attr("estimate"));
      if (code.attr("plays").cast<bool>()) play_ = hold(driver.attr("play"));
      if (code.attr("updates").cast<bool>()) update_ = hold(driver.attr("update"));
    });
  }

  void play(const Round& round, const Query& query) override {
    if (!play_) return Learner::play(round, query);
    in_python([&] {
      const Numbers given = new_stack(4);
      write_rows(query.direction, runs_, write_round(round, given.data()));
      const LaneSpan note = keeps_note_ ? LaneSpan(query.note) : LaneSpan();
      const Numbers found((*play_)(static_cast<std::uint64_t>(round.k), given.array()),
                          runs_ * (query.played.size() + query.anchor.size() + note.size()));
      const double* rows = found.data();
      for (const LaneSpan part : {query.played, LaneSpan(query.anchor), note})
        rows = read_rows(rows, runs_, part);
    });
  }

  /// Where nothing came, stale numbers give way to ones that are harmless in a formula.
  void estimate(const Feedback& feedback, LaneSpan gradient) override {
    in_python([&] {
      const Numbers given = new_stack(5);
      const ConstLaneSpan came = feedback.origin;
      double* rows = write_by_player(came, came, 0, given.data());
      rows = write_by_player(feedback.cost, came, 0, rows);
      rows = write_by_player(feedback.radius, came, 1, rows);
      write_by_coordinate(feedback.note, came, write_by_coordinate(feedback.direction, came, rows));
      read_rows(Numbers((*estimate_)(given.array()), size_).data(), runs_, gradient);
    });
  }

  void update(const Round& round, LaneSpan gradient, ConstLaneSpan moving) override {
    if (!update_) return Learner::update(round, gradient, moving);
    const LaneSpan target = gradient;
    in_python([&] {
      const Numbers given = new_stack(5);
      write_by_player(moving, moving, 0,
                      write_by_coordinate(gradient, moving, write_round(round, given.data())));
      const Numbers found((*update_)(static_cast<std::uint64_t>(round.k), given.array()), size_);
      read_rows(found.data(), runs_, target);
    });
    // A projection could shift a point that rests on a face by rounding.
    for (const Slice& i : players()) {
      moved_[i.index] = 0;
      for (std::size_t j = i.first; j < i.last; ++j) {
        for (std::size_t lane = 0; lane < runs_; ++lane)
          moved_[i.index][lane] += target[j][lane] == position()[j][lane] ? 0 : 1;
      }
    }
    space().project(target, moved_, point().x);
  }

  void transfer_state(Archive& archive) override {
    Learner::transfer_state(archive);
    std::string pickled =
        archive.loading() ? "" : pickling([&] { return driver_->attr("save")().cast<std::string>(); });
    archive(pickled);
    if (archive.loading()) pickling([&] { return driver_->attr("load")(py::bytes(pickled)), std::string(); });
  }

 private:
  template <class Call>
  static std::string pickling(const Call& call) {
    return in_python([&] {
      try {
        return call();
      } catch (const py::error_already_set& error) {
        if (!error.matches(PyExc_Exception)) throw;
        throw ArchiveError("the method's object does not pickle: " +
                           py::str(error.value()).cast<std::string>());
      }
    });
  }

  Numbers new_stack(std::size_t count) const { return new_array(count, runs_, space().dimension()); }

  // Each returns the end of what it wrote.
  double* write_round(const Round& round, double* rows) const {
    for (const Lanes* schedule : {&round.step, &round.radius}) {
      for (std::size_t lane = 0; lane < runs_; ++lane)
        rows = std::fill_n(rows, space().dimension(), (*schedule)[lane]);
    }
    return write_rows(position(), runs_, rows);
  }

  double* write_by_player(ConstLaneSpan values, ConstLaneSpan came, double otherwise, double* rows) const {
    for (std::size_t lane = 0; lane < runs_; ++lane) {
      for (const Slice& i : players())
        rows = std::fill_n(rows, i.size(), came[i.index][lane] > 0 ? values[i.index][lane] : otherwise);
    }
    return rows;
  }

  /// Zeros stand for values that are empty.
  double* write_by_coordinate(ConstLaneSpan values, ConstLaneSpan came, double* rows) const {
    if (values.empty()) return std::fill_n(rows, size_, 0);
    for (std::size_t lane = 0; lane < runs_; ++lane) {
      for (const Slice& i : players()) {
        const bool known = came[i.index][lane] > 0;
        for (std::size_t j = i.first; j < i.last; ++j) *rows++ = known ? values[j][lane] : 0;
      }
    }
    return rows;
  }

  std::size_t runs_;
  std::size_t size_;  ///< Of one array.
  bool keeps_note_ = false;
  LaneVector moved_;
  Held driver_, play_, estimate_, update_;
};

/// A scale keeps the unit that it has by default.
std::vector<Tunable> read_search_space(const Input& space, const MethodType& type) {
  Value entry = Value::object();
  entry.set("type", Value::of(type.name));
  const Catalog catalog = Catalog().add(type, "any");
  const MethodEntry method(Input(entry, ""), {"", catalog});
  std::vector<std::string> keys;
  for (const MethodNumber& number : method.numbers()) keys.push_back(number.key);
  space.allow_only(keys);
  std::vector<Tunable> declared;
  for (const MethodNumber& number : method.numbers()) {
    if (!space.has(number.key)) continue;
    space[number.key].allow_only({"search", "scale"});
    const auto usual = std::ranges::find(type.tunable, number.key, &Tunable::key);
    declared.push_back(read_search_limits(
        space[number.key], usual != type.tunable.end() ? *usual : Tunable{number.key}, number.range));
  }
  return declared;
}

}  // namespace

std::pair<const MethodType*, MethodSettings> single_method(const Input& entry, const Catalog& catalog) {
  const MethodEntry method(entry, {"", catalog});
  if (method.size() > 1) entry.reject("must have one value for each number, and no grid");
  const PlayerMethod own = method.with_values(method.values_at(0)).second.mix.methods[0];
  if (entry["type"].text() != own.type->name || own.type->conduct != Conduct::kLearns)
    entry["type"].reject("runs only in a study; a Player is one player who learns");
  if (own.clock.skips_iterations())
    entry.reject(R"(takes no "every" or "awake" here: a Player acts whenever it is asked to)");
  return {own.type, own.settings};
}

void add_method(const py::object& code, Catalog& catalog) {
  const auto text = [&](const char* name) { return code.attr(name).cast<std::string>(); };
  const auto flag = [&](const char* name) { return code.attr(name).cast<bool>(); };
  const auto make = [held = hold(code)](const LearnerSetup& setup) {
    return std::make_unique<OwnLearner>(setup, *held);
  };
  const std::size_t signal = Input(Value::of(text("signal")), text("label"), "signal").choice(kSignalNames);
  MethodType type{.name = text("name"),
                  .summary = "",
                  .make = make,
                  .signal = static_cast<Signal>(signal),
                  .takes_mirror = !flag("updates"),
                  .keeps_note = flag("keeps_note"),
                  .reads_start = false,
                  .takes_step = flag("takes_step"),
                  .caveat = text("caveat"),
                  .resumable = true,
                  .allows_gaps = true};
  if (!flag("takes_radius")) type.radius.reset();
  for (const py::handle name : code.attr("parameters"))
    type.parameters.push_back({name.cast<std::string>(), "", 0});

  // The class's defaults are read as a study's entry would be.
  const MethodSettings defaults =
      single_method(Input(parse_json(text("defaults"), type.name), text("label")), Catalog().add(type, "any"))
          .second;
  type.step = defaults.step;
  if (type.radius) type.radius = defaults.radius;
  for (Parameter& parameter : type.parameters) parameter.fallback = defaults.parameters.at(parameter.name);
  if (!text("search_space").empty())
    type.tunable = read_search_space(
        Input(parse_json(text("search_space"), type.name), text("label"))["search_space"], type);
  type.bibtex = text("bibtex");
  catalog.add(std::move(type), text("version"));
}

}  // namespace nashlag::python

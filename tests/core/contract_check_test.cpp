#include "core/learning/contract_check.h"

#include <numeric>

#include "baselines/baselines.h"
#include "nashlag/player.h"
#include "tests/support/own_method.h"
#include "tests/support/studies.h"

namespace nashlag::test {
namespace {

constexpr const char* kFiftyFirms = R"({"game": {"type": "thermal-random", "buildings": 50, "slots": 2},
  "iterations": 200, "methods": [{"type": "rpg"}]})";

RunResult first_run_with(const MethodType& type, const Study& study) {
  return run_batch(with_method(type, study).batch_of(std::vector<std::size_t>{0}))[0];
}

std::string fault_of(const MethodType& type) {
  const Study study = study_of(kFiftyFirms);
  return message_of<RuleBroken>([&] { first_run_with(type, study); });
}

TEST_CASE("a learner knows each player's number in the game, and the game's size") {
  std::vector<std::size_t> numbers;
  const MethodType type = method_with([&](const Meddler& learner, const Round& round, const Query& /*query*/) {
    for (const auto& [index, first, last] : learner.players()) {
      if (round.k == 1) numbers.push_back(learner.number_of({index, first, last}));
    }
    const std::span<const std::size_t> dimensions = learner.game_dimensions();
    if (std::count(dimensions.begin(), dimensions.end(), 2) != 50) throw std::logic_error("wrong dimensions");
  });
  CHECK(fault_of(type).empty());
  std::vector<std::size_t> all(50);
  std::iota(all.begin(), all.end(), 0);
  CHECK(numbers == all);

  PlayerOptions options{.set = make_box({0, 0}, {1, 1}), .method = type, .index = 37};
  check_holds(message_of<std::invalid_argument>([&] { Player(options).next_action(); }),
              {"PlayerOptions::dimensions"});
  options.dimensions.assign(50, 2);
  Player(options).next_action();
  CHECK(numbers.back() == 37);
  options.dimensions.resize(37);
  check_holds(message_of<std::invalid_argument>([&] { Player{options}; }), {"dimensions must have an entry"});
}

TEST_CASE("writing a note or an anchor that the method lacks is an error, not a crash") {
  const MethodType noting = method_with([](const Meddler&, const Round& round, const Query& query) {
    if (round.k == 77) query.note[1] = 1;
  });
  check_holds(fault_of(noting), {"meddler", "Query::note", "keeps_note"});
  check_holds(
      fault_of(method_with([](const Meddler&, const Round&, const Query& query) { *query.anchor.data() = 1; })),
      {"Query::anchor", "kTwoPoint"});
  CHECK(fault_of(method_with([](const Meddler&, const Round&, const Query& query) {
          for (Lanes& note : query.note) note = 1;
        })).empty());

  Player player({.set = make_box({0, 0}, {1, 1}), .method = noting});
  for (int k = 1; k < 77; ++k) player.report(player.next_action().ticket, 1);
  check_holds(message_of<std::invalid_argument>([&] { player.next_action(); }), {"keeps_note"});
  CHECK(player.next_action().ticket == 78);
}

TEST_CASE("play that leaves the set once is an error that names the player and the iteration") {
  MethodType type = builtins().method("rpg");
  type.make = method_with([](const Meddler& learner, const Round& round, const Query& query) {
                for (const Slice& i : learner.players()) {
                  if (round.k == 123 && learner.number_of(i) == 40) query.played[i.first] = -1e-6;
                }
              }).make;
  check_holds(fault_of(type), {"left the set", "iteration 123", "player 40"});
  Player player({.set = make_box({0}, {1}), .method = type, .index = 40});
  for (int k = 1; k < 123; ++k) player.next_action();
  check_holds(message_of<std::invalid_argument>([&] { player.next_action(); }), {"player 40", "1e-06 outside"});
}

TEST_CASE("the shipped methods keep the rules when they are held to them") {
  std::set<std::string> held;
  on_every_jumping_study(kFiftyFirms, [&](const Study& study, const MethodType& shipped) {
    held.insert(shipped.name);
    MethodType watched = shipped;
    watched.make = [&](const LearnerSetup& setup) { return shipped.make(setup); };
    const RunResult plain = run_batch(study.batch_of(std::vector<std::size_t>{0}))[0];
    CHECK((bytes_of(first_run_with(watched, study)) == bytes_of(plain)));
  });
  CHECK(std::ranges::includes(held, kVettedMethods));
}

TEST_CASE("a player whose method may have hidden state is not saved") {
  MethodType type = method_with([](const Meddler&, const Round&, const Query&) {});
  check_holds(
      message_of<std::invalid_argument>([&] { Player({.set = make_box({0}, {1}), .method = type}).save(); }),
      {"meddler", "resumable"});
  type.resumable = true;
  CHECK_FALSE(Player({.set = make_box({0}, {1}), .method = type}).save().empty());
}

}  // namespace
}  // namespace nashlag::test

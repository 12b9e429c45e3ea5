// The readers of .nfg and TNTP files.
#include "experiments/common/files.h"
#include "tests/support/field_games.h"
#include "tests/support/game_texts.h"
#include "tests/support/sandbox.h"

namespace nashlag::test {
namespace {

std::string seed_text(const std::string& name) {
  return read_bytes(NASHLAG_SOURCE "/tests/fuzz/seeds/" + name);
}

std::string with_replaced(std::string text, const std::string& part, const std::string& by) {
  return text.replace(text.find(part), part.size(), by);
}

/// The first player's strategy varies fastest.
std::string nfg_of(const Value& tables, const std::vector<std::size_t>& shape, bool has_outcomes) {
  std::string names;
  std::size_t profiles = 1;
  for (const std::size_t strategies : shape) {
    names += R"( "someone")";
    profiles *= strategies;
  }
  std::string body;
  std::string numbers;
  for (std::size_t profile = 0; profile < profiles; ++profile) {
    Numbers payoffs;
    for (const Value& table : tables.items) {
      const Value* entry = &table;
      for (std::size_t rest = profile; entry->is(Value::Kind::kList);) {
        const std::size_t strategies = entry->items.size();
        entry = &entry->items[rest % strategies];
        rest /= strategies;
      }
      payoffs.push_back(entry->number);
    }
    body += has_outcomes ? fmt::format("{{ \"\" {} }}\r\n", fmt::join(payoffs, ", "))
                         : fmt::format("{}\t", fmt::join(payoffs, " "));
    numbers += fmt::format(" {}", std::ranges::max(payoffs) == 0 ? 0 : profile + 1);
  }
  return fmt::format("NFG 1 R \"\" {{{} }} {{ {} }}\n{}", names, fmt::join(shape, " "),
                     has_outcomes ? "{" + body + "}" + numbers : body);
}

TEST_CASE("an .nfg file gives its names, and its payoffs exactly") {
  CHECK(to_json(read_nfg(seed_text("outcomes.nfg"), "")) ==
        R"({"players": ["Row", "Column"], "strategies": [["Up", "Down"], ["Left", "Right"]], )"
        R"("payoffs": [[["1/3", 100], [0, "1/3"]], [[-2.5, 4], [0, -2.5]]]})");
}

TEST_CASE("random games come back from both forms of an .nfg file") {
  Sequence random(26, Purpose::kInstance);
  for (int trial = 0; trial < 100; ++trial) {
    std::vector<std::size_t> shape(1 + random.below(4));
    for (std::size_t& strategies : shape) strategies = 1 + random.below(3);
    const Value tables = random_tables(shape, 3, random);
    const std::string text = nfg_of(tables, shape, trial % 2 == 0);
    CAPTURE(text);
    CHECK(to_json(*read_nfg(text, "").find("payoffs")) == to_json(tables));
  }
}

TEST_CASE("a faulty .nfg file is refused with its line and the cause") {
  const auto refusal = [](const std::string& part, const std::string& by) {
    return message_of<InputError>(
        [&] { make_finite_game(with_replaced(seed_text("outcomes.nfg"), part, by)); });
  };
  check_holds(refusal("NFG", "EFG"), {"file: line 1", "extensive form"});
  check_holds(refusal("1/3", "1/0"), {"line 4", "not a payoff"});
  check_holds(refusal("1e2 4", "1e2"), {"line 4", "the payoff of \"Column\""});
  check_holds(refusal("1 0 2 1", "1 0 3 1"), {"line 5", "from 0 to 2"});
  check_holds(refusal("1 0 2 1", "1 0 2"), {"profile 4 of 4"});
  check_holds(refusal("1 0 2 1", "1 0 2 1 1"), {"line 5", "goes on"});
  check_holds(refusal(R"({ { "Up" "Down" } { "Left" "Right" } })", "{ 1000 1000 }"),
              {"line 2", "limit of 1000000"});
}

TEST_CASE("TNTP files give their columns and their metadata") {
  const std::string text = seed_text("network.tntp");
  const std::size_t trips = text.find('#') + 1;
  CHECK(to_json(read_tntp_network(text.substr(0, trips - 1), "")) ==
        R"({"network": {"from": [1, 2, 1, 4], "to": [2, 3, 4, 3], "capacity": [10, 10, 20, 5], )"
        R"("length": [1, 1, 1, 1], "free_flow_time": [1, 1, 2, 0], "b": [0.15, 0.15, 1, 0], )"
        R"("power": [4, 1.5, 1, 0], "toll": [0, 2, 0, 0], "first_thru_node": 2}, "toll_weight": 0.5})");
  CHECK(to_json(read_tntp_trips(text.substr(trips, text.rfind('#') - trips), "")) ==
        R"({"trips": {"origin": [1, 1, 2], "destination": [2, 3, 3], "demand": [5, 20, 10]}})");
}

TEST_CASE("a faulty TNTP file is refused with its line and the cause") {
  const auto refusal = [](const std::string& part, const std::string& by) {
    return message_of<InputError>(
        [&] { make_traffic_game(with_replaced(seed_text("network.tntp"), part, by)); });
  };
  check_holds(refusal("LINKS> 4", "LINKS> 5"), {"line 1", "the file has 4"});
  check_holds(refusal("LINKS> 4", "LINKS> 10001"), {"line 1", "limit of 10000"});
  check_holds(refusal("2e1", "2,5"), {"line 8", "capacity"});
  check_holds(refusal("2e1", "0"), {"line 8", "must be above 0"});
  check_holds(refusal("2e1", ""), {"line 8", "columns"});
  check_holds(refusal("3:10;", ""), {"line 1", "sum to 25"});
  check_holds(refusal("3:10;", "1:10;"), {"line 5", "from 2 to 1 has no path"});
  check_holds(refusal("3:10;", "3:5; 3:5;"), {"line 5", "twice"});
  check_holds(refusal("4 1 -1 ;", ""), {"lacks the node 4"});
}

TEST_CASE("a damaged file gives a game, or an error that names it") {
  const std::array<const char*, 14> parts = {"",  "",  "0", "-", "9",  "e300", "\"",
                                             "{", "}", ";", ":", "\n", "~",    "\xff"};
  Sequence random(27, Purpose::kInstance);
  for (const std::string name : {"outcomes.nfg", "payoffs.nfg", "network.tntp"}) {
    int refused = 0;
    for (int trial = 0; trial < 500; ++trial) {
      std::string text = seed_text(name);
      for (std::size_t edits = 1 + random.below(2); edits > 0; --edits) {
        const std::size_t place = random.below(text.size());
        const std::size_t length = random.below(3);
        text.replace(place, length, parts[random.below(parts.size())]);
      }
      const std::string message = message_of<InputError>(
          [&] { name.ends_with("nfg") ? make_finite_game(text) : make_traffic_game(text); });
      CAPTURE(text, message);
      REQUIRE((message.empty() || message.starts_with("file: ")));
      refused += message.empty() ? 0 : 1;
    }
    CHECK((refused > 100 && refused < 480));
  }
}

/// One road with that toll, or two in a row, where each takes its free time plus its flow.
Numbers flows_for(const std::string& metadata, const std::string& trips, double toll = 0,
                  Listener& listener = nobody()) {
  const Sandbox box;
  box.write("net.tntp",
            fmt::format("<NUMBER OF LINKS> 3\n<TOLL FACTOR> 1\n<END OF METADATA>\n1 2 10 3 10 1 1 0 {} 1 ;\n"
                        "1 3 7 0 7 1 1 0 0 1 ;\n3 2 7 0 7 1 1 0 0 1 ;\n",
                        toll));
  box.write("trips.tntp", metadata + "\n<END OF METADATA>\nOrigin 1\n" + trips);
  const Study study = read_study(box.path("study.json"),
                                 {R"(game={"type": "traffic", "network": "net.tntp", "trips": "trips.tntp"})"},
                                 builtins(), listener);
  return study.plan.games[0].roads.link_flows<double>(study.games[0].solution.equilibria.at(0).point);
}

TEST_CASE("trips are read as other programs write them") {
  for (const auto& [metadata, trips] : {std::pair("<TOTAL OD FLOW> 40\n<DEMAND MULTIPLIER> 0.25", "2 : 40;"),
                                        {"<TOTAL OD FLOW> 10\n<DEMAND MULTIPLIER> 0.25", "2 : 40;"},
                                        {"<TOTAL OD FLOW> 0.0", "2 : 10;"},
                                        {"", "1 : 0.0 2 : 10.0 "},
                                        {"", "1 : 0.0, 2 : 10.0,"},
                                        {"", "1:0,2:10"}}) {
    CAPTURE(metadata, trips);
    CHECK(largest_gap(flows_for(metadata, trips), {8, 2, 2}) < 1e-9);
  }
  check_holds(message_of<InputError>([] { flows_for("", "2 : 10,5;"); }), {"trips.tntp", "line 4", "10,5"});
}

TEST_CASE("the factors of the trips count, and so does a subsidy") {
  CHECK(largest_gap(flows_for("<TOLL FACTOR> 2", "2 : 10;", 3), {6, 4, 4}) < 1e-9);
  CHECK(largest_gap(flows_for("<DISTANCE FACTOR> 2", "2 : 10;"), {6, 4, 4}) < 1e-9);
  CHECK(largest_gap(flows_for("", "2 : 10;", -3), {9, 1, 1}) < 1e-9);
  check_holds(message_of<InputError>([] { flows_for("", "2 : 10;", -11); }), {"net.tntp", "line 4", "subsidy"});
}

TEST_CASE("metadata that is not used is named") {
  HeardWarnings heard;
  flows_for("<NUMBER OF ZONES> 2\n<ORIGINAL HEADER> any text", "2 : 10;", 0, heard);
  CHECK(heard.text.empty());
  flows_for("<Value of Time> 3\n<TOLL FACTOR> 2\n<NUMBER OF ZONES> 1", "2 : 10;", 0, heard);
  check_holds(heard.text, {"trips.tntp: line 1", "<Value of Time>",
                           "net.tntp, line 2: this toll_weight gives way", "has 2 zones"});
}

TEST_CASE("repeated labels get names of their own") {
  const Value keys =
      read_nfg(R"nfg(NFG 1 R "" { "P" "P" } { { "A" "A" "A (2)" } { "A" } } 1 1 2 2 3 3)nfg", "");
  const GameNames names = finite_type().make(Input(keys, ""))->solver_capabilities().names();
  CHECK(names.players == Words{"P", "P (2)"});
  CHECK(names.strategies == Words{"A", "A (3)", "A (2)", "A"});
}

}  // namespace
}  // namespace nashlag::test

#include "experiments/store/ledger.h"

#include "tests/support/sandbox.h"

namespace nashlag::test {
namespace {

constexpr const char* kLedgerFile = "out/nashlag-store/written.txt";

TEST_CASE("a damaged or missing ledger is recovered whole") {
  const Sandbox box;
  const Words run = {"run",   "study.json",
                     "--out", "out",
                     "--set", "tune.seeds=5",
                     "--set", R"(vary={"game.slope": [1, 2]})",
                     "--set", R"(claims=[{"says": "so", "measure": "distance", "above": 0}])"};
  REQUIRE(box.call(run).status == 0);
  const std::string text = box.read(kLedgerFile);
  const Ledger whole = read_ledger(box.path("out"));
  REQUIRE(whole.contains("claims_by_game.csv"));
  std::string flipped = text;
  flipped[text.find("players.csv")] ^= 1;
  const std::size_t first_entry = text.find('\n') + 1;
  for (const std::string& damaged :
       {std::string(), std::string(300, '\0'), flipped, text.substr(0, text.find("runs.csv")),
        text.substr(first_entry, text.find("runs.csv") - first_entry)}) {
    box.write(kLedgerFile, damaged);
    CHECK(read_ledger(box.path("out")) == whole);
  }
  const std::string tables = box.tables("out");
  std::filesystem::remove(box.path(kLedgerFile));
  const Outcome resumed = box.call(run);
  CHECK(resumed.status == 0);
  CHECK(resumed.err.find("not written by nashlag") == std::string::npos);
  CHECK(box.manifest("out", "runs_computed") == 0);
  CHECK((box.tables("out") == tables));
  CHECK(box.read(kLedgerFile) == text);
}

TEST_CASE("a user's files outlive the loss of the ledger") {
  const Sandbox box;
  box.write("out/actions.csv", "mine");
  box.write("out/figures/distance.png", "mine");
  const Words run = {"run", "study.json", "--out", "out"};
  REQUIRE(box.call(run).status == 0);
  const std::string style = box.read("out/figures/style.gp") + "# edited\n";
  box.write("out/figures/style.gp", style);
  std::filesystem::remove(box.path(kLedgerFile));
  REQUIRE(box.call(run).status == 0);
  CHECK(Words{box.read("out/actions.csv"), box.read("out/figures/distance.png"),
              box.read("out/figures/style.gp")} == Words{"mine", "mine", style});

  box.write("out/report.html", "<!DOCTYPE html>\n<html lang=\"en\"><head>mine");
  std::filesystem::remove(box.path(kLedgerFile));
  CHECK(box.call(run).status == 2);
  CHECK(box.read("out/report.html").ends_with("mine"));
}

TEST_CASE("a copy of one of our tables that the user brought is not ours") {
  const Sandbox box;
  REQUIRE(box.run("first").status == 0);
  box.write("out/actions.csv", box.read("first/actions.csv"));
  for (int turn = 0; turn < 2; ++turn) REQUIRE(box.run("out", {"--set", "seeds=2"}).status == 0);
  CHECK((box.read("out/actions.csv") == box.read("first/actions.csv")));
}

}  // namespace
}  // namespace nashlag::test

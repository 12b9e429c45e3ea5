#include "experiments/common/json.h"
#include "experiments/report/gnuplot.h"
#include "experiments/report/picture.h"
#include "tests/support/sandbox.h"
#include "tests/support/studies.h"

namespace nashlag::test {
namespace {

const Words kWithReport = {"run", "study.json", "--out", "my out"};

TEST_CASE("a study's shape chooses its figures") {
  const Sandbox box;
  const Outcome outcome = box.call(kWithReport + Words{"--set", "methods.0.radius.scale=[0.5,1]", "--set",
                                                       "methods.1.step.scale=[1,2,3,4]"});
  CHECK(outcome.err.find("warning") == std::string::npos);
  for (const std::string name :
       {"distance", "potential_gap", "residual", "estimate_norm", "reach", "heatmap-1", "grid-2"}) {
    check_holds(box.read("my out/figures/" + name + ".svg"), {"</svg>"});
    CHECK(box.read("my out/figures/" + name + ".pdf").starts_with("%PDF"));
    CHECK(box.read("my out/figures/" + name + ".png").starts_with("\x89PNG"));
  }
  const std::string page = box.read("my out/report.html");
  check_holds(page, {"data:image/svg+xml", "nashlag run study.json --set 'methods.0.radius.scale=[0.5,1]'",
                     "simd_target"});
  CHECK(page.find("src=\"http") == std::string::npos);
  check_holds(page, {"A 95% interval needs 6 seeds"});
  std::filesystem::remove(box.path("my out/report.html"));
  std::filesystem::remove(box.path("study.json"));
  REQUIRE(box.call({"report", "my out"}).status == 0);
  CHECK((box.read("my out/report.html") == page));
}

TEST_CASE(
    "a report opens with the ranking, the verdicts and the warnings, and its figures name their grid point") {
  const Sandbox box;
  REQUIRE(box.call(kWithReport + Words{"--set", "tune={}", "--set", R"(about="`<i>` and `a` `")", "--set",
                                       R"(claims=[{"says": "<i>so", "measure": "distance", "above": 0}])"})
              .status == 0);
  const std::string page = box.read("my out/report.html");
  std::size_t at = 0;
  for (const char* part :
       {"<h2>Ranking", "step.scale=", "<h2>Verdicts", "&lt;i&gt;so", "<h2>Warnings", "<h2>Figures"}) {
    CAPTURE(part);
    REQUIRE((at = page.find(part, at)) != std::string::npos);
  }
  CHECK(page.find("<i>") == std::string::npos);
  check_holds(page, {"<code>&lt;i&gt;</code> and <code>a</code> `</p>"});
  check_holds(box.read("my out/figures/distance.svg"),
              {"uniform 20: rpg step.scale=" + box.csv("my out/tuned.csv")[0]["step.scale"]});
  REQUIRE(box.call({"report", "my out"}).status == 0);
  CHECK((box.read("my out/report.html") == page));
}

TEST_CASE("a game without a potential leaves the gap empty") {
  const Sandbox box;
  REQUIRE(
      box.call(kWithReport + Words{"--set", "game=" NASHLAG_SOURCE "/experiments/games/skew.json"}).status ==
      0);
  CHECK(box.csv("my out/runs.csv")[0]["potential_gap"].empty());
  CHECK_FALSE(box.csv("my out/runs.csv")[0]["residual"].empty());
  CHECK_FALSE(box.has("my out/figures/potential_gap.svg"));
}

TEST_CASE("zeros on a logarithmic axis are counted under the figure") {
  const Sandbox box;
  const Outcome outcome = box.call(kWithReport + Words{"--set", "game.intercept=9", "--set", "start=1", "--set",
                                                       R"(methods=[{"type": "first-order"}])"});
  CHECK(outcome.err.find("warning") == std::string::npos);
  check_holds(box.read("my out/figures/distance.svg"), {"Not drawn: 192 values of zero or less"});
}

TEST_CASE("labels stay text in gnuplot, HTML and CSV") {
  const Sandbox box;
  const std::string label = R"(=é_1^2 "a"7 'b' `touch made` <i>&@x\n %s;)";
  const std::string json = to_json(Value::of(label));
  const Outcome outcome = box.call(kWithReport + Words{"--set", "methods.1.label=" + json, "--set",
                                                       "delays.0.label=" + json, "--set", "name=" + json});
  CHECK(outcome.err.find("warning") == std::string::npos);
  CHECK(box.csv("my out/runs.csv").back()["method"] == "'" + label);
  check_holds(box.read("my out/figures/distance.svg"), {R"(=é_1^2 "a"7 'b' `touch made` &lt;i>&amp;@x\n %s;)"});
  check_holds(box.read("my out/report.html"), {"&lt;i&gt;&amp;@x"});
  CHECK(box.read("my out/report.html").find("<i>") == std::string::npos);
  check_holds(box.read("my out/figures/distance.tex"),
              {R"(=é\_1\textasciicircum{}2 )", R"(\&@x\textbackslash{}n \%s;)"});
  CHECK_FALSE(box.has("my out/figures/made"));
}

TEST_CASE("labels that look like XML stay text, and scripts hold no escape on which gnuplots differ") {
  const Sandbox box;
  REQUIRE(box.call(kWithReport + Words{"--set", R"(methods.1.label="a\" #b &#x41; &#xZ ]]> \\U+221E \\\"")"})
              .status == 0);
  check_holds(box.read("my out/figures/distance.svg"), {R"(a" #b &amp;#x41; &amp;#xZ ]]&gt; \U+221E \")"});
  CHECK(box.read("my out/figures/distance.gp").find("\\0") == std::string::npos);
  CHECK(box.read("my out/figures/distance.gp").find("\\134U+") == std::string::npos);
}

TEST_CASE("a gnuplot without cairo still gives the report its figures") {
  const Sandbox box;
  REQUIRE(box.call(kWithReport).status == 0);
  const std::string style = box.read("my out/figures/style.gp");
  // A terminal that is not listed is passed over. One that is listed and then fails ends the script.
  for (const auto& [terminal, has_png] : {std::pair("pdfabsent size", true), {"pdfcairo broken size", false}}) {
    box.write("my out/figures/style.gp", std::string(style).replace(style.find("pdfcairo size"), 13, terminal));
    check_holds(box.call({"report", "my out"}).err, {"lack their .pdf"});
    CHECK(box.read("my out/report.html").find("Not drawn: gnuplot") == std::string::npos);
    CHECK_FALSE(box.has("my out/figures/distance.pdf"));
    CHECK(box.has("my out/figures/distance.png") == has_png);
  }
}

TEST_CASE("a picture holds no date, and one that is cut short is not kept") {
  const Sandbox box;
  REQUIRE(box.call(kWithReport).status == 0);
  for (const std::string kind : kPictureKinds) {
    const std::string picture = box.read("my out/figures/distance" + kind);
    CHECK(picture.find("CreationDate") == std::string::npos);
    CHECK((finished_picture(picture, kind) == picture));
    CHECK_FALSE(finished_picture(picture.substr(0, picture.size() / 2), kind));
  }
}

TEST_CASE("without gnuplot the tables are written, with a message") {
  const Sandbox box;
  const Outcome outcome = box.call(kWithReport, {"env", "PATH=/nowhere"});
  CHECK(outcome.status == 0);
  check_holds(outcome.err, {"gnuplot was not found"});
  CHECK(box.csv("my out/runs.csv").size() == 40);
  check_holds(box.read("my out/report.html"), {"Not drawn"});
  REQUIRE(box.call({"report", "my out"}).status == 0);
  REQUIRE(box.call({"report", "my out"}, {"env", "PATH=/nowhere"}).status == 0);
  CHECK(box.has("my out/figures/distance.svg"));
}

TEST_CASE("figures are drawn where the exit of a child is ignored") {
  const Sandbox box;
  const Outcome outcome = box.call(kWithReport, {"env", "--ignore-signal=CHLD"});
  CHECK(outcome.err.find("warning") == std::string::npos);
  check_holds(box.read("my out/figures/distance.svg"), {"</svg>"});
}

TEST_CASE("labels of the greatest length leave a heat map its tiles") {
  const Sandbox box;
  const std::string label = std::string(190, 'n') + " ends here";
  const Outcome outcome = box.call(
      kWithReport +
      Words{
          "--set", "methods.1.label=" + label, "--set", "delays.0.label=" + label, "--set",
          fmt::format(
              R"(figures=[{{"name": "map", "x": "{{delay}}", "y": "{{method}}", "y_label": "{}", "columns": 3}}])",
              label)});
  CHECK(outcome.err.find("warning") == std::string::npos);
  check_holds(box.read("my out/figures/map.svg"), {"<polygon", "ends here"});
}

TEST_CASE("labels stand on an axis of any range, and gnuplot says nothing") {
  const Sandbox box;
  box.write(
      "study.json",
      R"json({"iterations": 700, "seeds": 2, "methods": [{"type": "first-order", "step": {"scale": [0.1, 0.3], "exponent": 0}}],
    "game": {"type": "formula", "players": 2, "sets": {"type": "box", "lower": [-1], "upper": [2]}, "cost": "x[i]**2 + 0.5 * x[0] * x[1]"},
    "measures": [{"name": "vast", "formula": "exp(700 - 2 * k)"}, {"name": "signed", "formula": "4e305 * (k - 350)"},
                 {"name": "tiny", "formula": "1e-312 * (k - 300)"}, {"name": "flat", "formula": "1e20 + 1e2 * k"}]})json");
  const Outcome outcome = box.call(kWithReport);
  CHECK(outcome.err.find("gnuplot") == std::string::npos);
  for (const std::string name :
       {"distance", "measure-vast", "measure-signed", "measure-tiny", "measure-flat"}) {
    const std::string picture = box.read("my out/figures/" + name + ".svg");
    std::size_t labels = 0;
    for (std::size_t at = 0; (at = picture.find("text-anchor=\"end\"", at + 1)) != std::string::npos;) ++labels;
    CAPTURE(name);
    CHECK(labels >= 2);
  }
}

TEST_CASE("a gnuplot that does not end is stopped") {
  HeardWarnings heard;
  const Sandbox box;
  Folder folder(box.path("out"), heard);
  Figure endless;
  endless.name = "endless";
  endless.script = "while (1) { pause 1 }\n";
  CHECK(draw_figures(folder, {endless}, 1, heard, std::chrono::seconds(1)) == Words{""});
  check_holds(heard.text, {"endless.gp within 1 s"});
}

TEST_CASE("the tables and the report say what rests on a search") {
  const Sandbox box;
  const auto certainty = [&](const std::string& game) {
    REQUIRE(box.call(kWithReport + Words{"--set", "game=" + game, "--set", R"(measures=["nash_gap"])", "--set",
                                         "iterations=20"})
                .status == 0);
    const CsvRecord cell = box.csv("my out/cells.csv").at(0);
    const std::string page = box.read("my out/report.html");
    CHECK((page.find("The equilibria are searched for") != std::string::npos) ==
          (cell.at("equilibria") == "searched"));
    CHECK((page.find("Best responses are searched for") != std::string::npos) ==
          (cell.at("best_responses") == "searched"));
    return cell.at("equilibria") + " " + cell.at("best_responses");
  };
  const std::string formula =
      R"({"type": "formula", "players": 2, "sets": {"type": "box", "lower": [0], "upper": [1]}, "cost": )";
  CHECK(certainty(NASHLAG_SOURCE "/experiments/games/cournot10.json") == "proven proven");
  CHECK(certainty(formula + R"json("x[i] * (sum(x) - 2)"})json") == "searched proven");
  CHECK(certainty(formula + R"json("-exp(-9 * (x[i] - 0.3)**2)"})json") == "searched searched");
}

}  // namespace
}  // namespace nashlag::test

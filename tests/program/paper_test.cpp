// What a study writes for a paper.
#include <regex>

#include "experiments/common/tex.h"
#include "experiments/report/booktabs.h"
#include "tests/support/sandbox.h"
#include "tests/support/studies.h"

namespace nashlag::test {
namespace {

TEST_CASE("any text is escaped for TeX, and reads back as it was") {
  CHECK(tex_text(R"(50% of $a_1 & \input{b} #2 ~ ^)") ==
        R"(50\% of \$a\_1 \& \textbackslash{}input\{b\} \#2 \textasciitilde{} \textasciicircum{})");
  CHECK(tex_text("a--b λ é") == R"(a-{}-b \ensuremath{\lambda} é)");
  for (const std::string letter : {"ę", "«", "Þ"}) {
    check_holds(tex_text(letter), {R"(\fontencoding{T1}\selectfont )" + letter});
    CHECK(plain_text(tex_text(letter)) == letter);
  }
  for (const std::string text : {R"(5k^0.5 <"a"|b> `c` \\ {{}_-1)", "価格 ≤ α… 😀 x₁ −2"})
    CHECK(plain_text(tex_text(text)) == text);
}

TEST_CASE("TeX has a plain form, and breaks only outside its groups") {
  CHECK(plain_text(R"($\|x_k - x^*\|$)") == "‖xₖ − x*‖");
  CHECK(plain_text(R"(\emph{step}~$\gamma_{ab} k^{-2} \frac{1}{N}$)") == "step γ_ab k⁻² 1/N");
  CHECK(plain_text("}{\\").empty());
  CHECK(tex_words(R"(a $b + c$ \textbf{d e} \$ f)") == Words{"a", "$b + c$", R"(\textbf{d e})", R"(\$)", "f"});
}

TEST_CASE("a booktabs table typesets its numbers, and escapes the rest") {
  check_holds(as_booktabs({"a\nb_", {{"x_1", "y"}, {{"[a]", "-2e-08 [-infinite, ?]"}}}}),
              {"% \\caption{a b\\_}\n", "\\toprule\nx\\_1 & y \\\\\n\\midrule\n{}[a] & $-2{\\times}10^{-8}$",
               R"([-\infty, ?])", "\\bottomrule"});
}

TEST_CASE("a figure takes its size and limits, and its words are TeX only if it says so") {
  const Sandbox box;
  const std::string figure =
      R"("width": 3.4, "height": 2.5, "font_size": 7, "x_range": [10, 1000], "y_range": [0.01, null], "slopes": [-0.5],
    "of": {"delay.type": "power"}, "panel": "$d$ is {delay}", "y_label": "$\\|x_k\\|$")";
  const Outcome outcome =
      box.call({"run", "study.json", "--out", "out", "--set", R"(methods.1.label="$\\alpha$ 1")", "--set",
                R"(figures=[{"name": "plain", )" + figure +
                    R"(}, {"name": "marked", "tex": true, "note": false, )" + figure + "}]"});
  REQUIRE(outcome.status == 0);
  CHECK(outcome.err.find("gnuplot") == std::string::npos);
  check_holds(box.read("out/figures/plain.tex"),
              {R"(\$\textbackslash{}\textbar{}x\_k)", R"(\$\textbackslash{}alpha\$ 1)", R"(\fontsize{7})",
               "plain.art.pdf", "step.scale"});
  const std::string marked = box.read("out/figures/marked.tex");
  check_holds(marked, {R"($\|x_k\|$)", R"($\alpha$ 1)", R"($d$ is 2k\textasciicircum{}0.5)", "$10^{3}$"});
  CHECK(marked.find("step.scale") == std::string::npos);
  check_holds(box.read("out/figures/marked.svg"), {R"(viewBox="0 0 340 250")", "‖xₖ‖", "α 1", "slope −0.5"});
  CHECK(box.read("out/figures/marked.art.pdf").starts_with("%PDF"));
  CHECK_FALSE(box.has("out/figures/marked.art.tex"));
  std::vector<CsvRecord> line = box.csv("out/figures/marked.csv");
  std::erase_if(line, [](const CsvRecord& point) { return point.at("curve") != "3"; });
  const auto rise = [&](const char* axis) {
    return std::log(std::stod(line.back()[axis]) / std::stod(line.at(0)[axis]));
  };
  CHECK(std::abs(rise("y") / rise("x") + 0.5) < 1e-9);
  CHECK(line.back()["x"] == "1000");
}

TEST_CASE("a bad size, range or scale is refused by its key") {
  const std::vector<std::pair<std::string, Words>> cases = {
      {R"("width": 340)", {"figures.0.width", "30"}},
      {R"("width": 2, "font_size": 20)", {"figures.0.font_size", "for each inch"}},
      {R"("x_range": [5, 1])", {"figures.0.x_range", "lowest below the highest"}},
      {R"("y_range": [0, 1], "y_scale": "log")", {"figures.0.y_range", "above 0"}},
      {R"("y_scale": "logarithmic")", {"figures.0.y_scale", "\"log\""}},
      {R"("slopes": ["a"])", {"figures.0.slopes.0"}},
      {R"("x": "{delay}", "y": "{method}", "slopes": [1])", {"slopes"}}};
  for (const auto& [keys, parts] : cases)
    check_holds(refusal_of(kSmallStudy, {R"(figures=[{"name": "a", )" + keys + "}]"}), parts);
}

TEST_CASE(
    "run writes the ranking, the verdicts and a study's own tables, and removes those of an earlier study") {
  const Sandbox box;
  box.write("out/tables/mine.tex", "mine");
  REQUIRE(
      box.run("out", {"--set", R"(claims=[{"says": "100% sure", "measure": "distance", "above": 0}])", "--set",
                      R"(tables=[{"caption": "c", "columns": {"$x$": "{delay}"}},
                                     {"caption": "c", "file": "named", "tex": true, "columns": {"$x$": "$2^{step.scale}$ {delay}"}}])"})
          .status == 0);
  check_holds(box.read("out/tables/claims.tex"), {"100\\% sure", "inconclusive", "needs 6 seeds"});
  check_holds(box.read("out/tables/ranking.tex"), {"\\toprule", "tied with", "gold"});
  check_holds(box.read("out/tables/table-1.tex"), {R"(\$x\$)"});
  check_holds(box.read("out/tables/named.tex"), {"\n$x$ \\\\", R"($2^{3}$ 2k\textasciicircum{}0.5)"});
  CHECK(box.csv("out/tables/table-1.csv").back().at("$x$") == "2k^0.5");
  std::filesystem::remove(box.path("out/nashlag-store/written.txt"));
  REQUIRE(box.run("out").status == 0);
  CHECK_FALSE((box.has("out/tables/claims.tex") || box.has("out/tables/named.csv")));
  CHECK(box.read("out/tables/mine.tex") == "mine");
}

TEST_CASE("a report ends with its methods, and has an entry for all that they cite") {
  const Sandbox box;
  Words methods = {"--set", R"(methods=[{"type": "by-player", "each": [{"type": "fixed"}, {"type": "omd"}]}])"};
  for (const MethodType& type : builtins().methods())
    methods = methods + Words{"--set", "methods.+.type=" + type.name};
  REQUIRE(box.call(Words{"run", "study.json", "--out", "out", "--set", "iterations=20", "--set",
                         R"(tune={"budget": 1, "seeds": 7})"} +
                   methods)
              .status == 0);
  const std::string page = box.read("out/report.html");
  check_holds(page.substr(page.rfind("<h2>")),
              {"Methods", "budget of 1 point", "5 seeds (0 to 4)", "7 fresh seeds (5 to 11)", "95% intervals",
               "nashlag " + std::string(version()), "@inproceedings{heliou2020gradient"});
  const std::string paragraph = box.read("out/methods.tex");
  for (const MethodType& type : builtins().methods()) {
    std::smatch cited;
    CAPTURE(type.name);
    REQUIRE(std::regex_search(paragraph, cited, std::regex(" " + type.name + R"(~\\cite\{(?:\w+,)*(\w+)\})")));
    check_holds(box.read("out/methods.bib"), {"{" + cited.str(1) + ",\n"});
  }
}

}  // namespace
}  // namespace nashlag::test

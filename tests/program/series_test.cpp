#include "experiments/read/series/series.h"
#include "experiments/read/json.h"
#include "tests/support/sandbox.h"

namespace nashlag::test {
namespace {

Numbers read_column(const std::string& file, const std::string& keys = R"("column": "Price")") {
  const Sandbox box;
  box.write("my prices.csv", file);
  const Value series = parse_json(R"({"csv": "my prices.csv", )" + keys + "}", "game.json");
  const Value read = resolve_series(Input(series, "game.json", "energy_price"), box.path());
  return Input(read, "").numbers();
}

TEST_CASE("a series is read as people save it") {
  std::string wide = "\xFF\xFE";
  for (const char c : std::string_view("hour\tprice\r\n1\t1,5\r\n2\t-2,25\r\n")) wide += {c, '\0'};
  for (const std::string& file :
       Words{"hour,price\n1,1.5\n2,-2.25", "hour;PRICE\r\n1;1,5\r\n2;-2,25\r\n", wide,
             "\xEF\xBB\xBF\"price\",\"a, b\"\n\"1,5\",x\n\"-2,25\",y\n",
             "Tariff 2024\n\nhour;price\n\n1;1,5\n;\n2;-2,25\n\n", "price\n1,5\n-2,25\n",
             "sep=;\nhour; price \n1; 1.5\n2; -2.25\n", "hour,price\r1,15e-1\r2,-2.25\r"}) {
    CAPTURE(file);
    CHECK(read_column(file) == Numbers{1.5, -2.25});
  }
  CHECK(read_column("h;PRIX \xC9T\xC9 \x80\n1;1.234,5\n", R"("column": "prix été €")") == Numbers{1234.5});
}

TEST_CASE("a series takes a column by number, and skips, counts and scales") {
  CHECK(read_column("a,b\n1,10\n2,20\n3,30\n4,\n", R"("column": 2, "skip": 1, "count": 2, "scale": 0.5)") ==
        Numbers{10, 15});
  CHECK(read_column("1;10\n2;20\n", R"("column": 2)") == Numbers{10, 20});
}

TEST_CASE("a missing or ambiguous value is refused by its row") {
  const auto fault = [](const std::string& file, const std::string& keys = R"("column": "price")") {
    return message_of<InputError>([&] { read_column(file, keys); });
  };
  check_holds(fault("hour,price\n1,2\n\n2,\n"),
              {"game.json", "energy_price", "my prices.csv", "row 4", "missing"});
  check_holds(fault("hour,price\n1,2\n2,cheap\n"), {"row 3", "not a number"});
  check_holds(fault("hour;price\n1;1,234\n"), {"row 2", "ambiguous"});
  check_holds(fault("hour;price\n1;1,5\n2;2.5\n"), {"row 3", "ambiguous"});
  check_holds(fault("hour,price\n1,2,5\n"), {"row 2", "ambiguous"});
  check_holds(fault("hour,prize\n1,2\n"), {"did you mean \"prize\""});
  check_holds(fault("price\n1\n", R"("column": 1, "count": 2)"), {"too few"});
  CHECK(read_column("hour;price\n1;1,234\n", R"("column": "price", "decimal": ",")") == Numbers{1.234});
}

}  // namespace
}  // namespace nashlag::test

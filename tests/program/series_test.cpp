#include "experiments/read/series/series.h"
#include "experiments/common/json.h"
#include "tests/support/sandbox.h"
#include "tests/support/studies.h"

namespace nashlag::test {
namespace {

Numbers read_column(const std::string& file, const std::string& keys = R"("column": "Price")") {
  const Sandbox box;
  box.write("my prices.csv", file);
  const Value series = parse_json(R"({"csv": "my prices.csv", )" + keys + "}", "game.json");
  const Value read = resolve_series(Input(series, "game.json", "energy_price"), box.path());
  return Input(read, "").numbers();
}

std::string fault(const std::string& file, const std::string& keys = R"("column": "price")") {
  return message_of<InputError>([&] { read_column(file, keys); });
}

/// The series of a study among the faulty inputs.
Numbers series_of(const std::string& name, const Words& overrides = {}) {
  const Value study = read_study(kFaults / (name + ".json"), overrides, builtins()).plan.study;
  const Input game = Input(study, "")["game"].items()[0];
  return (game.has("energy_price") ? game["energy_price"] : Input(study, "")["delays"].items()[0]["values"])
      .numbers();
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
  CHECK(read_column("day,\nMon,5\n", R"("column": "")") == Numbers{5});
  CHECK(read_column("1;10\n2;20\n", R"("column": 2)") == Numbers{10, 20});
}

TEST_CASE("a missing or ambiguous value is refused by its row") {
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

TEST_CASE("exports that were misread or refused give their right values") {
  CHECK(series_of("01-leading-ne") == Numbers{27, 40.5});
  CHECK(series_of("02a-heading-zero-by-name") == Numbers{31.5, 28.25, 27});
  CHECK(series_of("02b-heading-zero-by-number", {"game.energy_price.header=1"}) == Numbers{31.5, 28.25, 27});
  CHECK(series_of("02c-year-heading", {"game.energy_price.header=1"}) == Numbers{31.5, 28.25, 27});
  CHECK(series_of("03-comma-in-heading") == Numbers{21.4, 19.7, 18.3});
  CHECK(series_of("06a-interleaved-zones", {"game.energy_price.where.Zone=EAST"}) == Numbers{30, 32});
  CHECK(series_of("07-quoted-semicolon") == Numbers{120, 95, 101, 99, 97});
  CHECK(series_of("08-space-thousands") == Numbers{987.5, 1012.25});
  CHECK(series_of("09a-space-separated") == Numbers{0.21, 0.35});
  CHECK(series_of("10a-star-footer") == Numbers{50.5, 48.25});
}

TEST_CASE("exports that cannot be read are refused by their file, their row and the cause") {
  const std::map<std::string, Words> cases = {{"02b-heading-zero-by-number", {"row 1", "\"header\": 1"}},
                                              {"02c-year-heading", {"row 1", "\"header\": 1"}},
                                              {"04-one-column-gap", {"row 3", "missing"}},
                                              {"09b-units", {"row 2", "10:00:01,12ms"}},
                                              {"10b-hours-across", {"row 3", "a series must be a column"}},
                                              {"10c-lost-ping", {"row 3", "at least 0"}}};
  for (const auto& refusal : cases) {
    check_holds(message_of<InputError>([&] { series_of(refusal.first); }),
                refusal.second + Words{refusal.first + ".csv"});
  }
  check_holds(message_of<InputError>([] { series_of("10a-star-footer", {"game.slots=3"}); }),
              {"10a-star-footer.csv, rows 2 to 3", "must have length 3"});
}

TEST_CASE("gaps above the first number are rows of data") {
  for (const std::string file : {"t,p\n00:00,pending\n01:00,5\n02:00,6\n", "00:00,n/e\n01:00,5\n02:00,6\n",
                                 "t,p\n00:00\n01:00,5\n02:00,6\n", "day,p\nMon,\nTue,5\nWed,6\n",
                                 "Title\nt,p\nh,EUR\n1,-\n2,5\n3,6\n"}) {
    CAPTURE(file);
    CHECK(read_column(file, R"("column": 2, "skip": 1)") == Numbers{5, 6});
  }
  check_holds(fault("price\n\"\"\n5\n", R"("column": 1)"), {"row 2", "missing"});
}

TEST_CASE("footers are passed over, and a last row that may be data is not") {
  for (const std::string footer : {"Total,11", "\nSource: the grid, 2024\nAll rights reserved", "End of report",
                                   "(2 rows)", "*", "Max,6"}) {
    CAPTURE(footer);
    CHECK(read_column("t,price\n1,5\n2,6\n" + footer) == Numbers{5, 6});
  }
  CHECK(read_column("name,price\nAnn,5\nMax,6\n") == Numbers{5, 6});
  check_holds(fault("t,price\n1,5\n2,6\n3\n"), {"row 4", "missing"});
  check_holds(fault("price\n5\n6\nRequest timed out\n"), {"row 4", "Request timed out", "\"count\""});
}

TEST_CASE("thousands may be grouped by any space or an apostrophe") {
  for (const std::string blank : {" ", "\u00A0", "\u202F", "\u2009", "'"}) {
    CHECK(read_column("t;price\n1;1" + blank + "012,25\n2;5\n") == Numbers{1012.25, 5});
  }
  check_holds(fault("t;price\n1;10 12\n"), {"row 2", "not a number"});
}

TEST_CASE("a file with two readings is refused, and the key that is named settles it") {
  struct Doubt {
    std::string file, column, key, value;
    Numbers values;
  };
  for (const Doubt& doubt :
       std::vector<Doubt>{{"0\n31.5\n28.25\n", "1", "header", "0", {0, 31.5, 28.25}},
                          {"rtt\n<1\n5\n", "1", "header", "2", {5}},
                          {"2024\n31.5\n", "1", "header", "1", {31.5}},
                          {"Prices,EUR\nhour,2023\n1,5\n2,6\n", "2", "header", "2", {5, 6}},
                          {";1;2;3\nnorth;5;4;3\nsouth;6;5;4\n", "2", "header", "1", {5, 6}},
                          {"day,p\nMon,EUR\nTue,5\n", "2", "header", "2", {5}},
                          {"Preis, ct/kWh\n21,4\n19,7\n", "1", "separator", R"("none")", {21.4, 19.7}},
                          {"Preis,ct/kWh\n21,4\n19,7\n", "1", "separator", R"(",")", {21, 19}},
                          {"10:00 0,21\n10:01 0,35\n", "2", "separator", R"(" ")", {0.21, 0.35}},
                          {"1 012\n2 095\n", "1", "separator", R"("none")", {1012, 2095}},
                          {"t,p\n1,5\n2,6\nJahr,11\n", "2", "count", "2", {5, 6}}}) {
    CAPTURE(doubt.file);
    const std::string keys = "\"column\": " + doubt.column;
    check_holds(fault(doubt.file, keys), {"my prices.csv: row ", "ambiguous", '"' + doubt.key + '"'});
    CHECK(read_column(doubt.file, fmt::format(R"({}, "{}": {})", keys, doubt.key, doubt.value)) ==
          doubt.values);
  }
}

TEST_CASE("a number in quotes is a heading, never a value further down") {
  CHECK(read_column("Prices,EUR,EUR\nhour,2023,2024\n1,5,2024\n2,6,7\n", R"("column": "2024")") ==
        Numbers{2024, 7});
  check_holds(fault("hour,price\n1,5\n2,7\n3,9\n", R"("column": "2")"),
              {"no column is headed", "without quotes"});
}

TEST_CASE("where chooses rows before skip and count do") {
  const std::string zones = "T,Zone,Price\n0,EAST,30\n0,WEST,11\n1,EAST,32\n1,WEST,n/e\n2,EAST,34\n";
  CHECK(read_column(zones, R"("column": 3, "where": {"zone": "EAST"}, "skip": 1)") == Numbers{32, 34});
  CHECK(read_column("0,7,30\n0,8,11\n1,7,32\n", R"("column": 3, "where": {"2": 7})") == Numbers{30, 32});
  check_holds(fault(zones, R"("column": 3, "where": {"Zone": "east"})"),
              {"rows 2 to 6", "did you mean \"EAST\""});
  check_holds(fault(zones, R"("column": 3, "where": {"Zon": "EAST"})"), {"row 1", "did you mean \"Zone\""});
}

TEST_CASE("where warns of a row that it leaves out for its spelling") {
  const Sandbox box;
  box.write("d.csv", "zone,lag\nEAST,1\nEast.,2\n");
  check_holds(
      box.run(
             "out",
             {"--dry-run", "--set",
              R"(delays=[{"type": "measured", "values": {"csv": "d.csv", "column": 2, "where": {"zone": "EAST"}}}])"})
          .err,
      {"d.csv: row 3 is left out", "East."});
}

TEST_CASE("a dry run shows what was read, and warns of mixed zones") {
  const Outcome outcome = Sandbox().call({"run", kFaults / "06a-interleaved-zones.json", "--dry-run"});
  check_holds(outcome.out, {"energy_price: 2 values from", "zones.csv, rows 2 to 3: [30, 11]"});
  check_holds(outcome.err, {R"("where": {"Zone": "EAST"})"});
}

/// A sheet in which the rows with those times have the prices 1, 2, and so on, but stand in that order.
std::string sheet_of(const std::string& heading, const Words& times, const std::vector<std::size_t>& order) {
  std::string text = heading + ";Price\n";
  for (const std::size_t row : order) text += fmt::format("{};{}\n", times[row], row + 1);
  return text;
}

TEST_CASE("rows with plain times are read in the order of those") {
  for (const auto& [heading, times] : std::vector<std::pair<std::string, Words>>{
           {"Time", {"2031-05-04 22:00", "2031-05-04 23:00", "2031-05-05 00:00", "2031-05-05 01:00"}},
           {"Start",
            {"2031-10-26T01:00:00+02:00", "2031-10-26T02:00:00+02:00", "2031-10-26T02:00:00+01:00",
             "2031-10-26T03:00:00+01:00"}},
           {"Datum;Von", {"31.12.2030;22:00", "31.12.2030;23:00", "01.01.2031;00:00", "01.01.2031;01:00"}},
           {"Date", {"1/31/2031 11:00 AM", "1/31/2031 12:00 PM", "1/31/2031 1:00 PM", "2/1/2031 12:00 AM"}},
           {"Date;Hour", {"2031/04/01;9", "2031/04/01;10", "2031/04/01;24", "2031/04/02;1"}},
           {"Date;Hour", {"47982;9", "47982;24", "47983;1", "47990;2"}},
           {"Year;Month;Day;Hour", {"2030;12;31;9", "2030;12;31;23", "2031;1;1;0", "2031;2;1;0"}},
           {"Start", {"20310514T2200Z", "20310514T2230Z", "20310515T0000Z", "20310515T0100Z"}},
           {"Sent",
            {"Wed, 14 May 2031 22h", "Wed, 14 May 2031 23h", "Thu, 15 May 2031 00h", "Thu, 15 May 2031 01h"}},
           {"Day", {"30 Jan 2031", "31 Jan 2031", "1 Feb 2031", "2 Feb 2031"}},
           {"timestamp", {"1930000000", "1930000900", "1930001800", "1930002700"}}}) {
    for (const std::vector<std::size_t>& order :
         {std::vector<std::size_t>{0, 1, 2, 3}, {3, 2, 1, 0}, {1, 3, 0, 2}}) {
      CAPTURE(sheet_of(heading, times, order));
      CHECK(read_column(sheet_of(heading, times, order)) == Numbers{1, 2, 3, 4});
    }
  }
  CHECK(read_column(sheet_of("Zeit", {"14. Mai 22:00", "14. Mai 23:00", "15. Mai 00:00", "15. Mai 01:00"},
                             {3, 2, 1, 0})) == Numbers{1, 2, 3, 4});
  const std::string newest_first = sheet_of("Hour", {"1", "2", "3", "4"}, {3, 2, 1, 0});
  CHECK(read_column(newest_first, R"("column": 2, "skip": 1, "count": 2)") == Numbers{2, 3});
  CHECK(read_column(newest_first, R"("column": 2, "order": "file")") == Numbers{4, 3, 2, 1});
}

TEST_CASE("clocks that come round again leave the rows in their order") {
  for (const Words& times :
       {Words{"22:00", "23:00", "00:00", "01:00"},
        {"10.0.0.9:80", "10.0.0.7:80", "10.0.0.3:80", "10.0.0.1:80"},
        {"14/May/2031:22:59:00", "14/May/2031:23:00:00", "14/May/2031:23:01:00", "14/May/2031:23:02:00"},
        {"00:00", "12:00", "00:00", "12:00"},
        {"2031-10-26 02:00", "2031-10-26 02:30", "2031-10-26 02:00", "2031-10-26 02:30"},
        {"2031-03-01 22:00", "2031-03-01 23:00", "2031-03-01 00:00", "2031-03-02 01:00"}}) {
    CAPTURE(times);
    CHECK(read_column(sheet_of("Time", times, {0, 1, 2, 3})) == Numbers{1, 2, 3, 4});
  }
}

TEST_CASE("rows whose order is in doubt are refused") {
  for (const Words& times : {Words{"01:00", "02:00", "05:00", "09:00"},
                             {"01/02/2031", "02/01/2031", "03/04/2031", "04/03/2031"},
                             {"2031-01-01", "2031-01-01", "2031-01-02", "2031-01-02"}}) {
    check_holds(fault(sheet_of("Time", times, {2, 0, 3, 1})),
                {"my prices.csv: row 3", "earlier than row 2", R"("order": "file")"});
  }
}

TEST_CASE("zones in blocks are not joined silently") {
  const Sandbox box;
  box.write("d.csv",
            "time,zone,lag\n2031-03-10 00:00,North,1\n2031-03-10 01:00,North,2\n2031-03-10 "
            "00:00,South,7\n2031-03-10 01:00,South,8\n");
  check_holds(box.run("out", {"--dry-run", "--set",
                              R"(delays=[{"type": "measured", "values": {"csv": "d.csv", "column": "lag"}}])"})
                  .err,
              {"rows 2 and 4 are for the same time", R"("where": {"zone": "North"})"});
}

TEST_CASE("mixed zones are noticed also if their times cannot be read, or are not followed") {
  const Sandbox box;
  const auto warnings = [&](const std::string& sheet, const std::string& order) {
    box.write("d.csv", sheet);
    const Value series = parse_json(R"({"csv": "d.csv", "column": "Price", "order": ")" + order + R"("})", "");
    HeardWarnings heard;
    resolve_series(Input(series, ""), box.path(), heard);
    return heard.text;
  };
  check_holds(warnings("T,Zone,Price\n0,EAST,30\n0,WEST,11\n1,EAST,32\n1,WEST,12\n", "time"),
              {"rows 2 and 3", "EAST"});
  check_holds(warnings("T,Zone,Price\n1 Mai,EAST,3\n2 Mai,EAST,1\n1 Mai,WEST,2\n2 Mai,WEST,4\n", "time"),
              {"rows 2 and 4"});
  check_holds(warnings("T,Zone,Price\n00:00,EAST,30\n00:00,WEST,11\n", "file"), {"rows 2 and 3"});
  CHECK(warnings("T,Tariff,Price\n0,night,30\n1,day,11\n", "time").empty());
}

TEST_CASE("a heading that cannot be found in another encoding is blamed on that") {
  const std::string shift_jis = "\x93\xFA\x95t,\x92P\x89\xBF\n2031/04/01,12.5\n2031/04/02,14.25\n";
  check_holds(fault(shift_jis, R"("column": "単価")"), {"encoding", "save it as UTF-8"});
  CHECK(read_column(shift_jis, R"("column": 2)") == Numbers{12.5, 14.25});
}

}  // namespace
}  // namespace nashlag::test

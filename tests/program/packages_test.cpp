// scripts/install-packages, with stand-ins for apt on a system that has nothing installed.
#include "tests/support/sandbox.h"

namespace nashlag::test {
namespace {

Outcome install_where_fmt_is(const Sandbox& box, const std::string& version) {
  const std::map<std::string, std::string> programs = {
      {"id", "echo 0"},
      {"dpkg-query", "exit 1"},
      {"apt-get", R"(echo "$@" >> asked)"},
      {"apt-cache", R"(case $2 in libfmt-dev) echo "  Candidate: )" + version +
                        R"(" ;; *) echo "  Candidate: 4:99" ;; esac)"}};
  for (const auto& [name, text] : programs) {
    box.write("bin/" + name, "#!/bin/sh\n" + text + "\n");
    std::filesystem::permissions(box.path("bin/" + name), std::filesystem::perms::owner_all);
  }
  return box.call(
      {}, {"sh", "-c", R"(PATH="$PWD/bin:$PATH" exec "$0" build)", NASHLAG_SOURCE "/scripts/install-packages"});
}

TEST_CASE("nothing is installed on a system whose packages are too old") {
  if (!std::filesystem::exists("/usr/bin/dpkg")) {
    WARN("dpkg compares the versions, and is not here");
    return;
  }
  const Sandbox box;
  for (const auto& [offered, shown] :
       {std::pair("8.1.1+ds1-2", "has 8.1.1"), {"1:8.1", "has 1:8.1"}, {"(none)", "has none"}}) {
    const Outcome outcome = install_where_fmt_is(box, offered);
    CHECK(outcome.status == 1);
    check_holds(outcome.err, {"Nothing was installed", "libfmt-dev>=9", shown, "PACKAGES=0"});
    CHECK(box.read("asked").find("install") == std::string::npos);
  }
  CHECK(install_where_fmt_is(box, "11.2.0-1").status == 0);
  check_holds(box.read("asked"), {"install", " libfmt-dev libhwy-dev "});
}

}  // namespace
}  // namespace nashlag::test

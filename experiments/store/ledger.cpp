#include "experiments/store/ledger.h"

#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <sstream>

#include "experiments/common/digest.h"
#include "experiments/common/files.h"
#include "experiments/common/shipped.h"

namespace nashlag {
namespace {

namespace fs = std::filesystem;

/// It has the form of an entry, so that earlier releases can read the rest.
constexpr std::string_view kChecksumEntry = "#checksum";

struct Beginning {
  const char* name;
  std::string_view bytes;
  std::string_view further_on = {};  ///< For a beginning that others' files may have too.
};

/// Columns keep their places, so these hold for every release.
constexpr std::array<Beginning, 19> kBeginnings = {{
    {"runs.csv", "cell,game,method,delay,seed,status,"},
    {"tuned_runs.csv", "cell,game,method,delay,seed,status,"},
    {"cells.csv", "cell,game,method,delay,"},
    {"tuned.csv", "cell,game,method,delay,"},
    {"curves.csv", "cell,metric,iteration,runs,"},
    {"tuned_curves.csv", "cell,metric,iteration,runs,"},
    {"actions.csv", "cell,seed,player,coordinate,action,"},
    {"tuned_actions.csv", "cell,seed,player,coordinate,action,"},
    {"players.csv", "cell,seed,player,cost,equilibrium_cost,"},
    {"tuned_players.csv", "cell,seed,player,cost,equilibrium_cost,"},
    {"links.csv", "cell,seed,link,from,to,flow,"},
    {"tuned_links.csv", "cell,seed,link,from,to,flow,"},
    {"comparisons.csv", "game,delay,cell_a,method_a,"},
    {"claims.csv", "claim,value,low,high,verdict,"},
    {"claims_by_game.csv", "claim,game,game.type,"},
    {"methods.tex", kTexMark},
    {"methods.bib", kTexMark},
    {"manifest.json", "{\n  \"format_version\": "},
    {"report.html", "<!DOCTYPE html>\n<html lang=\"en\"><head>", "nashlag_version"},
}};

bool begins_with(const fs::path& file, std::string_view bytes) {
  return fs::is_regular_file(file) && File(file, O_RDONLY).read(bytes.size()) == bytes;
}

Ledger entries_of(const std::string& text) {
  Ledger ledger;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    const std::size_t tab = line.find('\t');
    const std::string name = line.substr(0, tab);
    const bool is_inside = name.find("..") == std::string::npos && !name.starts_with('/');
    if (tab != std::string::npos && is_inside && name != kChecksumEntry) ledger[name] = line.substr(tab + 1);
  }
  return ledger;
}

/// Earlier releases wrote no checksum, so damage to their ledgers shows only by what is not listed.
bool is_sound(const std::string& text, const Ledger& ledger, const fs::path& folder) {
  if (text.starts_with(kChecksumEntry)) return text == encode_ledger(ledger);
  return !ledger.empty() && std::ranges::none_of(kBeginnings, [&](const Beginning& file) {
    return !ledger.contains(file.name) && begins_like_ours(folder, file.name);
  });
}

Ledger recognized_files(const fs::path& folder) {
  Ledger ledger;
  for (const Beginning& file : kBeginnings) {
    if (begins_like_ours(folder, file.name)) ledger[file.name];
  }
  std::error_code ignored;
  for (const fs::directory_entry& file : fs::directory_iterator(folder / "figures", ignored)) {
    const std::string stem = "figures/" + file.path().stem().string();
    if (!begins_like_ours(folder, stem + ".gp")) continue;
    for (const char* kind : {".gp", ".csv", ".svg", ".pdf", ".png", ".art.pdf", ".art.tex", ".tex"})
      ledger[stem + kind];
  }
  for (const fs::directory_entry& file : fs::directory_iterator(folder / "tables", ignored)) {
    const std::string stem = "tables/" + file.path().stem().string();
    if (begins_with(folder / (stem + ".tex"), kTexMark)) ledger["tables/" + file.path().filename().string()];
  }
  for (const auto& [name, text] : shipped_files()) {
    const std::string script = "figures/" + fs::path(name).filename().string();
    // With the digest of our own text, a plot script that differs from it counts as edited, and is kept.
    if (name.starts_with("plots/") && fs::exists(folder / script)) ledger[script] = digest_of(text).hex();
    if (begins_with(folder / name, text)) ledger[std::string(name)];
  }
  return ledger;
}

}  // namespace

std::string encode_ledger(const Ledger& ledger) {
  std::string entries;
  for (const auto& [name, digest] : ledger) entries += fmt::format("{}\t{}\n", name, digest);
  return fmt::format("{}\t{}\n{}", kChecksumEntry, digest_of(entries).hex(), entries);
}

Ledger read_ledger(const fs::path& folder) {
  const fs::path file = folder / kStoreName / kLedgerName;
  const std::string text = fs::is_regular_file(file) ? read_bytes(file) : "";
  Ledger listed = entries_of(text);
  if (is_sound(text, listed, folder)) return listed;
  return recognized_files(folder);
}

bool begins_like_ours(const fs::path& folder, const std::string& name) {
  if (name.ends_with(".gp")) return begins_with(folder / name, "# Redraw with `gnuplot ");
  return std::ranges::any_of(kBeginnings, [&](const Beginning& file) {
    return name == file.name && begins_with(folder / name, file.bytes) &&
           (file.further_on.empty() || read_bytes(folder / name).find(file.further_on) != std::string::npos);
  });
}

}  // namespace nashlag

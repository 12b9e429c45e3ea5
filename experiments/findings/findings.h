// Runs a list of studies, and writes their verdicts, figures and tables as one page.
#pragma once

#include <filesystem>

#include "experiments/read/study.h"
#include "experiments/sweep/sweep.h"

namespace nashlag {

/// Each is a command, the name of a list in pages/, and the file that it writes.
inline constexpr std::array<std::pair<const char*, const char*>, 3> kPages = {
    {{"reproduce", "README.md"}, {"studies", "studies.md"}, {"hard-league", "hard-league.md"}}};

struct FindingsOptions {
  std::filesystem::path studies;  ///< Empty for studies/ if it is there, and otherwise the shipped files.
  std::filesystem::path runs;
  std::filesystem::path pages;
  bool quick;
  Resources resources;
};

/// `page` is a position in `kPages`. `answered` is called after each study. The folder of the pages changes
/// only once all studies are done.
void write_findings(std::size_t page, const FindingsOptions& options, const Catalog& catalog,
                    Listener& listener, const std::function<void(const Answer&)>& answered);

}  // namespace nashlag

// The commands that print something. Results go to standard output.
#pragma once

#include <filesystem>

#include "experiments/read/study.h"

namespace nashlag {

void print_catalog(const Catalog& catalog);
void print_equilibrium(const std::filesystem::path& game, const Catalog& catalog);
void print_trace(const Study& study);

/// Times the phases of one batch of each of the first cells, and draws them into `out`.
void print_profile(const Study& study, const std::filesystem::path& out);

/// Copies the shipped games and studies. Throws `InputError`, with nothing written, rather than replace a file.
void copy_shipped_studies(const std::filesystem::path& folder);

}  // namespace nashlag

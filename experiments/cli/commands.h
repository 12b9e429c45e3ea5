// The commands that print something. Results go to standard output.
#pragma once

#include <filesystem>

#include "experiments/read/study.h"
#include "experiments/run/stage.h"
#include "experiments/summary/answer.h"

namespace nashlag {

void print_catalog(const Catalog& catalog);
void print_equilibrium(const std::filesystem::path& game, const Catalog& catalog, Listener& listener);
void print_trace(const Study& study, std::uint32_t every);

/// The ranking of a study that has "tune" or "rank_by", and then the verdicts.
void print_answer(const Answer& answer);
void print_verdicts(const Answer& answer);

/// Times the phases of one batch of each of the first cells, and draws them into `out`.
void print_profile(const Study& study, const std::filesystem::path& out, Listener& listener);

/// Prints the cells and what a run would cost, and changes nothing.
void dry_run(const Study& study, const std::filesystem::path& out, const Resources& resources,
             Listener& listener);

/// Copies the shipped games, studies and pages. Throws `InputError`, with nothing written, rather than replace
/// a file.
void copy_shipped_studies(const std::filesystem::path& folder);

}  // namespace nashlag

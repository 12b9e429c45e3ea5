#pragma once

#include "experiments/store/folder.h"
#include "experiments/summary/answer.h"

namespace nashlag {

/// Throws `InputError` if a table that the question calls for would replace a file that is not ours.
void require_room_for_tables(const Folder& folder, const Question& question);

/// The CSV files of an output folder. docs/output.md lists them and their columns.
void write_tables(Folder& folder, const Answer& answer, std::size_t threads);
/// Of the files that it writes.
std::vector<std::string> table_names(const Answer& answer);

}  // namespace nashlag

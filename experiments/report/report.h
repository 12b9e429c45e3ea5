#pragma once

#include "experiments/store/folder.h"
#include "experiments/summary/answer.h"

namespace nashlag {

/// Draws the figures, and writes report.html, which needs no other file.
void write_report(Folder& folder, const Answer& answer, const Value& manifest, std::size_t threads,
                  Listener& listener);

/// For when it would describe another study.
void remove_report(Folder& folder);

}  // namespace nashlag

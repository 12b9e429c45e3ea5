#pragma once

#include "experiments/store/folder.h"
#include "experiments/summary/answer.h"

namespace nashlag {

/// Draws the figures, and writes report.html, which needs no other file.
void write_report(Folder& folder, const Answer& answer, const Value& manifest, std::size_t threads,
                  Listener& listener);

/// The head of the report and its first figure, as a part of another page. It draws in the folder.
std::string glance_html(Folder& folder, const Answer& answer, Listener& listener);

/// For when it would describe another study.
void remove_report(Folder& folder);

}  // namespace nashlag
